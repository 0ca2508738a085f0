package rete

import (
	"fmt"
	"iter"
	"slices"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/rete/internal/seek"
	"github.com/c5/c5/rete/internal/table"
	"github.com/c5/c5/snode"
	"github.com/c5/c5/wm"
)

// A Host is what a Matcher needs of its engine.
type Host interface {
	// Test evaluates a :test of a rule. The row has the elements that the test reads.
	Test(rule int, test *ir.Test, row []*wm.Element, sets *snode.Sets) (bool, error)
	// Evaluate and Filter are given the values of the variables that a formula or a filter reads.
	Evaluate(f *ir.Formula, values []wm.Value) (wm.Value, error)
	Filter(f *ir.Filter, values []wm.Value) (bool, error)
	// Poll is called now and then while a rule is being matched. An error stops the matching.
	Poll(rule int) error
	// Demand asks for the elements of a virtual condition that have one of the keys in the given
	// fields. The host passes them to AddFetched before it returns.
	Demand(c *ir.Condition, fields []int, keys [][]wm.Value) error
}

// A Matcher keeps the matches of a Network's rules in one working memory.
type Matcher struct {
	net     *Network
	ownsNet bool // it is a clone of the one that other matchers share
	tuning  Tuning
	host    Host
	symbols *wm.Symbols
	mea     bool

	memories []*memory    // by node id; an item is nil until first used, here and in the next two
	indexes  []*index     // by index id
	rules    []*ruleState // by rule number
	sinks    []sink       // by the number that entries hold

	tokens      slab[token]
	entries     slab[entry]
	rows        slab[*snode.Row]
	firingLists slab[firingList]
	seekMembers slab[*seek.Member]
	givenRows   slab[*seek.Row]
	sorted      slab[*table.Entry[ref]]

	ages      uint64       // the age of the youngest token
	epoch     uint64       // advances with each change of working memory
	changed   []int        // rules whose best instantiation may have changed
	unsettled []*ruleState // the rules that the next settle must update
	journal   *Journal     // nil until the first Checkpoint

	work     int64 // tests made so far
	nextPoll int64
	paced    *queue // the factor whose costs the next poll must check, if any
	matching int    // the rule that is being brought up to date
	err      error  // why matching was stopped: an error from the host, or too many tokens
	failing  bool   // an evaluation has just set err; see failed

	// Scratch space.
	routed    []int32
	found     []ref
	values    []wm.Value
	arguments []wm.Value // of a formula or a filter
	scratch   [2][]*wm.Element
	comparer  conflict.Comparer
	warmed    wm.Value // never read; the compiler would drop the loads of warmRight without it
}

// A listener is a rule that wants to hear of the next change to one of its inputs. It is told once
// and must then register again, so further changes cost nothing until the rule is updated.
type listener struct {
	rule  *ruleState
	input int
}

// NewMatcher returns a matcher for an empty working memory.
func NewMatcher(net *Network, symbols *wm.Symbols, host Host) *Matcher {
	m := &Matcher{net: net, tuning: defaultTuning(), symbols: symbols, host: host, epoch: 1, nextPoll: pollInterval, memories: make([]*memory, len(net.nodes)),
		indexes: make([]*index, len(net.indexes)), rules: make([]*ruleState, len(net.rules))}
	for _, id := range net.awake {
		m.Wake(id)
	}
	return m
}

// ownNetwork must precede any change to the network, and grow must follow it.
func (m *Matcher) ownNetwork() {
	if !m.ownsNet {
		m.net, m.ownsNet = m.net.clone(), true
	}
}

func (m *Matcher) grow() {
	m.memories = append(m.memories, make([]*memory, len(m.net.nodes)-len(m.memories))...)
	m.indexes = append(m.indexes, make([]*index, len(m.net.indexes)-len(m.indexes))...)
	m.rules = append(m.rules, make([]*ruleState, len(m.net.rules)-len(m.rules))...)
}

// AddRule is Network.Add for this matcher alone. The new α-memories are filled from the given elements.
func (m *Matcher) AddRule(id int, rule *ir.Rule, whole bool, elements iter.Seq[*wm.Element]) {
	m.ownNetwork()
	m.net.Add(id, rule, whole)
	fresh := m.net.nodes[len(m.memories):]
	m.grow()
	m.rules[id] = nil // it has a state if it was omitted
	defer m.Wake(id)
	for _, n := range fresh {
		if n.kind != alphaNode || n.condition != nil {
			continue
		}
		for e := range elements {
			if m.passes(e, n.constants, n.pairs) {
				m.store(n.id, e)
			}
		}
	}
	m.epoch++
}

// SkipRule is Network.Skip for this matcher alone.
func (m *Matcher) SkipRule(id int, rule *ir.Rule) {
	m.ownNetwork()
	m.net.Skip(id, rule)
	m.grow()
}

// Add matches a new element of working memory.
func (m *Matcher) Add(e *wm.Element) {
	m.routed = m.routed[:0]
	m.route(m.net.root, e)
	m.addRouted(e)
}

// AddEvent shows an element to one event condition alone. The matcher links an element to its
// tokens through Element.Hook, so e must be a copy made for this call by Element.Shadow.
func (m *Matcher) AddEvent(c *ir.Condition, e *wm.Element) {
	if n := m.net.eventNodes[c]; m.passes(e, n.constants, n.pairs) {
		m.routed = append(m.routed[:0], n.id)
		m.addRouted(e)
	}
}

func (m *Matcher) addRouted(e *wm.Element) {
	if len(m.unsettled) > 0 && slices.ContainsFunc(m.routed, m.delicate) {
		m.settle()
	}
	for _, id := range m.routed {
		m.store(id, e)
	}
	m.epoch++
}

func (m *Matcher) delicate(id int32) bool { return m.net.usage[id].delicate }

// store puts an element into an α-memory, and wakes the rules that wait for a change there.
func (m *Matcher) store(id int32, e *wm.Element) {
	in := m.memories[id]
	if in == nil {
		in = m.newMemory(m.net.nodes[id])
	}
	if in.node.feeds != nil {
		m.feed(in, e)
	} else {
		r, t := m.newToken(e, 0, 0)
		t.parent, e.Hook = firstToken(e), e.Hook&fedBit|int32(r)
		m.list(in, r, t)
		in.noteTag(e.Tag)
	}
	if !in.woken {
		in.woken = true
		for _, rule := range m.net.usage[id].sleepers {
			m.Wake(rule)
		}
	}
	if len(in.listeners) > 0 {
		m.notify(in)
	}
}

// Remove forgets an element or an event.
func (m *Matcher) Remove(e *wm.Element) {
	for r := firstToken(e); r != 0 && len(m.unsettled) > 0; r = m.token(r).parent {
		if m.delicate(m.token(r).home) {
			m.settle()
		}
	}
	if e.Hook&fedBit != 0 {
		m.unfeed(e)
	}
	for r := firstToken(e); r != 0; {
		t := m.token(r)
		in, next := m.memories[t.home], t.parent
		if m.kill(r); len(in.listeners) > 0 {
			m.notify(in)
		}
		r = next
	}
	e.Hook = 0
	m.epoch++
}

// Replace is Remove and then Add. If the new element belongs in the same α-memories as the old, and
// none is delicate, it takes over the tokens.
func (m *Matcher) Replace(old, e *wm.Element) {
	m.routed = m.routed[:0]
	if m.route(m.net.root, e); !m.canPassOn(old) {
		m.Remove(old)
		m.addRouted(e)
		return
	}
	for r := ref(old.Hook); r != 0; {
		t := m.token(r)
		in := m.memories[t.home]
		if t.children != 0 || t.entries != 0 || t.newer != 0 {
			m.retract(t)
			m.list(in, r, t)
		} else { // nothing is built on it, and it is in its place already
			m.ages++
			t.age, in.youngest = m.ages, m.ages
			in.made++
		}
		t.element = e
		if in.noteTag(e.Tag); len(in.listeners) > 0 {
			m.notify(in)
		}
		r = t.parent
	}
	old.Hook, e.Hook = 0, old.Hook
	m.epoch++
}

// canPassOn reports whether the tokens of an element are in the routed memories, and none is delicate.
func (m *Matcher) canPassOn(e *wm.Element) bool {
	if e.Hook&fedBit != 0 {
		return false
	}
	r := ref(e.Hook)
	for i := len(m.routed) - 1; i >= 0; i-- { // an element lists its tokens from the last to the first
		if r == 0 {
			return false
		}
		t := m.token(r)
		if t.home != m.routed[i] || m.delicate(t.home) {
			return false
		}
		r = t.parent
	}
	return r == 0
}

// notify tells the listeners of an α-memory that it has changed, and forgets them.
func (m *Matcher) notify(in *memory) {
	for _, l := range in.listeners {
		r := l.rule
		r.inputs[l.input].listening = false
		m.wake(r)
		if !r.unsettled && r.plan.inputs[l.input].delicate && r.hasFired() {
			r.unsettled, m.unsettled = true, append(m.unsettled, r)
		}
	}
	in.listeners = in.listeners[:0]
}

// settle updates the rules that have a fired instantiation and an unread change to a delicate
// input: one under a negation, or in a factor with sets.
//
// If an element blocks a fired instantiation and is then removed, the instantiation is new and must
// fire again. A lazy rule would never see that element. So settle runs before each change to a
// delicate input, and these rules see every state of their negations and sets.
func (m *Matcher) settle() {
	for len(m.unsettled) > 0 { // an update that fetches virtual elements may unsettle more rules
		r := m.unsettled[len(m.unsettled)-1]
		m.unsettled = m.unsettled[:len(m.unsettled)-1]
		if !r.unsettled {
			continue
		}
		if r.unsettled = false; r.hasFired() && !r.retired {
			m.matching = r.plan.id
			for i := range r.factors {
				r.factors[i].update(needNone) // if stopped, the next poll will stop the run
			}
			r.listen(allFactors)
		}
	}
}

// Wake puts a rule among those that Changed returns.
func (m *Matcher) Wake(rule int) { m.wake(m.rule(rule)) }

func (m *Matcher) wake(r *ruleState) {
	if !r.changed && !r.retired {
		r.changed, m.changed = true, append(m.changed, r.plan.id)
	}
}

// Changed returns the next rule whose best instantiation may differ from what Best last said, or
// false if there is none. The caller must then call Best, which is what makes the rule listen for
// further changes.
func (m *Matcher) Changed() (rule int, ok bool) {
	last := len(m.changed) - 1
	if last < 0 {
		return 0, false
	}
	rule, m.changed = m.changed[last], m.changed[:last]
	m.rules[rule].changed = false
	return rule, true
}

// Retire ends the matching of a rule for good.
func (m *Matcher) Retire(rule int) {
	r := m.rule(rule)
	m.Forget(rule)
	r.retired = true
}

// SetMEA says whether instantiations are ranked first by the element of their first condition, as
// under the MEA strategy, and reorders the queues if that is a change.
func (m *Matcher) SetMEA(mea bool) {
	if m.mea == mea {
		return
	}
	m.mea = mea
	for _, in := range m.memories {
		if in != nil && in.node.kind == groupNode {
			m.reorderGroups(in)
		}
		if in != nil && in.seeking != nil {
			in.seeking.SetMEA(mea)
		}
	}
	for _, r := range m.rules {
		if r != nil {
			for i := range r.factors {
				r.factors[i].reorder()
			}
			m.wake(r)
		}
	}
}

// leads reports whether rows of this layout are ranked first by their first element.
func (m *Matcher) leads(l *layout) bool { return m.mea && l.first }

const (
	pollInterval = 1 << 14 // units of work between two calls of Host.Poll
	mostTokens   = 1 << 29 // half of what a link can hold, to leave room until the next poll
)

// stopped counts a unit of work and reports whether matching must stop, with the reason in m.err.
// It asks the host only once in a while.
func (m *Matcher) stopped() bool {
	if m.work++; m.work < m.nextPoll {
		return false
	}
	return m.poll()
}

func (m *Matcher) poll() bool {
	m.nextPoll, m.err = m.work+pollInterval, m.host.Poll(m.matching)
	if m.err == nil && max(m.tokens.top, m.entries.top) > mostTokens {
		m.err = fmt.Errorf("rule %s needs over %d partial matches, which is more than can be numbered", m.net.rules[m.matching].rule.Name.Text, mostTokens)
	}
	if q := m.paced; m.err == nil && q != nil && q.overspent(q.pace.spent+m.cost()-q.pace.start) {
		m.err = errOverspent
	}
	return m.err != nil
}

// Work returns the number of tests made and of tokens made so far.
func (m *Matcher) Work() (tests, tokens int64) { return m.work, int64(m.ages) }

// Joins visits each condition of a rule that is joined to earlier ones, with the number of tokens
// that its join has made so far.
func (m *Matcher) Joins(rule int) iter.Seq2[*ir.Condition, int64] {
	return func(yield func(*ir.Condition, int64) bool) {
		for _, f := range m.net.rules[rule].factors {
			for _, s := range f.steps[1:] {
				if in := m.memories[s.node.id]; in != nil && !yield(s.condition, in.made) {
					return
				}
			}
		}
	}
}

// rowOf returns the row of a token in one of two scratch buffers.
func (m *Matcher) rowOf(buffer int, r ref, l *layout) []*wm.Element {
	if cap(m.scratch[buffer]) < l.width {
		m.scratch[buffer] = make([]*wm.Element, l.width)
	}
	row := m.scratch[buffer][:l.width]
	m.fill(row, r, l)
	return row
}
