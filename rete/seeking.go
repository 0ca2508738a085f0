package rete

import (
	"errors"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/rete/internal/seek"
	"github.com/c5/c5/wm"
)

// A seek node takes the place of all the joins and plain negations of a factor. It reads their
// α-memories, and makes a token for a row only when the queue asks for more, best first; see package
// seek. Such a token has the ancestors that joins in the written order would have given it, though in no
// memory. So it dies with its elements as any other does, and negated conjunctions can follow the node.

// canSeek reports whether a factor may be matched by a seek node.
func canSeek(conditions []*ir.Condition) bool {
	positives := 0
	for _, c := range conditions {
		for pattern := range c.Patterns() {
			if pattern.Set || pattern.Virtual {
				return false
			}
		}
		if c.Index >= 0 {
			positives++
		}
	}
	return positives > 0 && len(conditions) > 1 && len(conditions) <= seek.MostInputs
}

// compileSeeking returns another plan for the rows of a factor. It adds no α-node.
func (n *Network) compileSeeking(rule *ir.Rule, joined *factorPlan) *factorPlan {
	var positives, negated, conjunctions []*ir.Condition
	for _, c := range joined.conditions {
		switch {
		case c.Parts != nil:
			conjunctions = append(conjunctions, c)
		case c.Index < 0:
			negated = append(negated, c)
		default:
			positives = append(positives, c)
		}
	}
	fresh := &node{kind: seekNode, seek: seek.NewPlan(rule, positives, negated, joined.tests)}
	for _, c := range slices.Concat(positives, negated) {
		fresh.sources = append(fresh.sources, n.alpha(c))
	}
	fresh.left = fresh.sources[0]
	ch := n.newChain(&rulePlan{rule: rule}) // the rule's own plan has these inputs already
	ch.last, _ = n.share(nil, fresh)
	for _, c := range positives {
		ch.place(c)
	}
	for _, c := range conjunctions {
		ch.extend(c)
	}
	f := &factorPlan{last: ch.last, layout: joined.layout, slots: joined.slots, seeking: fresh}
	f.layout.positions = slices.Repeat([]int{-1}, int(ch.depth)-len(positives))
	for position := range slices.Backward(positives) {
		f.layout.positions = append(f.layout.positions, position)
	}
	return f
}

// A seekState connects a seek node to its seeker. It is the seeker's host, and the sink of the node's
// own tokens, whose entries have in next a ref into Matcher.givenRows.
type seekState struct {
	*seek.Seeker
	m       *Matcher
	memory  *memory
	width   int // the number of positive conditions
	sources []*memory
	seen    []uint64 // beside sources

	memberSink, rowSink int32
	// leftovers are the first ancestors of rows that have died. Each is dead too, or of no further use.
	leftovers []leftover
}

type leftover struct {
	token ref
	age   uint64 // tells it from a later token that reuses its ref
}

// A memberSink holds the α-tokens that a seeker has as members. Their entries have in next a ref into
// Matcher.seekMembers.
type memberSink struct{ *seek.Seeker }

func (s memberSink) drop(m *Matcher, _ ref, e *entry) { s.Remove(m.seekMembers.take(e.next)) }

// startSeeking makes the state of a plan's seek node.
func (m *Matcher) startSeeking(plan *factorPlan) {
	n := plan.seeking
	s := &seekState{m: m, memory: m.memory(n), width: len(plan.slots), seen: make([]uint64, len(n.sources))}
	for _, source := range n.sources {
		s.sources = append(s.sources, m.memory(source))
	}
	s.Seeker = seek.New(n.seek, s, seek.Options{Symbols: m.symbols, Work: &m.work, Few: m.tuning.Few, MEA: m.mea})
	s.memberSink, s.rowSink, s.memory.seeking = m.addSink(memberSink{s.Seeker}), m.addSink(s), s
}

// errCannotSeek says that a seeker has failed, so the joins must decide whether that is an error.
var errCannotSeek = errors.New("an expression has failed in a search")

// outcome returns whether a step of the seeker succeeded, and leaves in Matcher.err why not.
func (s *seekState) outcome(finished bool) bool {
	if s.Failed() {
		s.m.err = errCannotSeek
		return false
	}
	return finished
}

// update shows the seeker the new elements. That ends the rows which they block, and makes no new ones.
func (s *seekState) update() bool {
	m := s.m
	for input, source := range s.sources {
		for r := m.unseen(source, s.seen[input]); r != 0; r = m.token(r).newer {
			if member := s.Add(input, m.token(r).element); member != nil {
				_, e := m.enter(s.memberSink, r, m.token(r))
				member.Token, e.next = int32(r), m.seekMembers.put(member)
			}
		}
		s.seen[input] = source.youngest
	}
	s.Admit()
	for _, l := range s.leftovers {
		if m.token(l.token).age == l.age {
			m.kill(l.token)
		}
	}
	s.leftovers = s.leftovers[:0]
	return s.outcome(true)
}

// Give implements seek.Host.
func (s *seekState) Give(row *seek.Row) {
	m := s.m
	var r ref
	var t *token
	for _, member := range row.Members {
		r, t = m.newToken(member.Element(), r, ref(member.Token))
		m.ages++
		t.age = m.ages
	}
	m.list(s.memory, r, t)
	_, e := m.enter(s.rowSink, r, t)
	row.Token, e.next = int32(r), m.givenRows.put(row)
}

// Retract implements seek.Host.
func (s *seekState) Retract(row *seek.Row) { s.m.kill(ref(row.Token)) }

func (s *seekState) drop(m *Matcher, _ ref, e *entry) {
	if s.Drop(m.givenRows.take(e.next)); s.width > 1 {
		first := m.ancestor(e.token, int32(s.width-1))
		s.leftovers = append(s.leftovers, leftover{first, m.token(first).age})
	}
}

// Evaluate implements seek.Host.
func (s *seekState) Evaluate(f *ir.Formula, values []wm.Value) (wm.Value, error) {
	return s.m.host.Evaluate(f, values)
}

// Filter implements seek.Host.
func (s *seekState) Filter(f *ir.Filter, values []wm.Value) (bool, error) {
	return s.m.host.Filter(f, values)
}

// Stopped implements seek.Host.
func (s *seekState) Stopped() bool { return s.m.stopped() }

// pull asks a seek node for rows until the queue has all of them or, unless all is set, enough to find
// the rule's best instantiation: one row that has never fired and is ahead of those still to come. Any
// instantiation with one of those would be better with that row, and would not have fired.
func (q *queue) pull(all bool) bool {
	m, s := q.m, q.seeking
	var fresh ref
	for made := int64(-1); ; {
		if made != s.memory.made {
			if made = s.memory.made; !q.takeGiven() {
				return false
			}
			fresh = q.bestFresh(0).token
		}
		if s.Done() || !all && fresh != 0 && s.Ahead(m.rowOf(0, fresh, &q.plan.layout)) {
			return true
		}
		if !s.outcome(s.Advance(all)) {
			return false
		}
	}
}

// takeGiven brings into the queue the rows that its seek node has made since the last update.
func (q *queue) takeGiven() bool {
	if !q.m.updateAfterSeeking(q.last, q.seeking) || !q.catchUp() {
		return false
	}
	q.closeGap()
	return true
}

func (m *Matcher) updateAfterSeeking(last *memory, s *seekState) bool {
	if last == s.memory {
		return true
	}
	m.epoch++ // the nodes in between would take themselves to be up to date
	return m.update(last)
}

// bestFresh returns the best row that has never fired among those at and below a position of the heap,
// or one without a token.
func (q *queue) bestFresh(position int) row {
	if position >= len(q.rows) {
		return row{}
	}
	if r := q.rows[position]; !q.hasFired(r) {
		return r
	}
	left, right := q.bestFresh(2*position+1), q.bestFresh(2*position+2)
	if left.token == 0 || right.token != 0 && q.Before(right, left) {
		return right
	}
	return left
}

// hasFired reports whether a row is a part of an instantiation that has fired.
func (q *queue) hasFired(r row) bool {
	return q.m.timesFired(r.entry) > 0 || q.rule.justFired && q.rule.latest[q.number] == r.entry
}
