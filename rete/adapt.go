package rete

import (
	"encoding/binary"
	"errors"
	"slices"

	"github.com/c5/c5/wm"
)

// A factor starts with joins, which build all its rows. That is the cheapest way while rows are few,
// or while most of them fire. When the joins cost much more than the elements and the firings account
// for, the queue changes to a seek node, and back again if that turns out worse. Each way may spend on
// an event, which is an element or a firing, what the other was seen to spend, and on top of that a part
// of what the other has spent in all. So turns get longer, and the worse way takes a bounded share.

// Tuning says when a factor changes its way of matching. Only tests need another than the default.
type Tuning struct {
	// Patience is the cost that joins may have before any event accounts for it.
	Patience int64
	// Few is the number of candidates that are scanned and not indexed.
	Few int
	// Turn, if it is not nil, decides in place of the costs. It is asked before each update.
	Turn func(seeking bool) bool
}

func defaultTuning() Tuning { return Tuning{Patience: 1 << 18, Few: 16} }

// Tune sets the tuning, before anything is matched.
func (m *Matcher) Tune(t Tuning) { m.tuning = t }

// Costs are counted in tests.
const (
	tokenCost = 12
	// An event always allows this much to joins, and this much to a seek node, but never more than mostRate.
	joiningRate, seekingRate, mostRate = 64, 256, 4096
)

func (m *Matcher) cost() int64 { return m.work + tokenCost*int64(m.ages) }

// An account is what one way of matching a factor has cost.
type account struct {
	plan  *factorPlan // nil until it is needed
	spent int64       // in all its turns
	rate  int64       // for an event, in the latest
}

// pacing is the two ways of a queue.
type pacing struct {
	joined, sought account
	current, other *account // nil if the factor cannot change

	spent  int64 // in this turn, before the update that is under way
	safe   int64 // it may spend this much without counting the events again
	start  int64 // Matcher.cost at the start of that update
	events int64 // before this turn
}

var errOverspent = errors.New("this way of matching costs too much")

// countEvents returns the number of elements that the factor has been shown, and of the rule's firings.
func (q *queue) countEvents() int64 {
	r := q.rule
	events := r.firings
	for i, in := range r.plan.inputs {
		if in.factor == q.number {
			events += r.inputs[i].memory.made
		}
	}
	if r.plan.rule.FireAll { // every row will fire
		events += q.last.made
	}
	return events
}

// overspent reports whether a way that has cost so much in its turn should end it.
func (q *queue) overspent(spent int64) bool {
	p := &q.pace
	if spent <= p.safe || p.other == nil || q.m.tuning.Turn != nil {
		return false
	}
	credit, least := p.other.spent/4, int64(joiningRate)
	if p.other == &p.joined { // it has to make its indexes, and joins are the greater risk
		credit, least = p.other.spent*4, seekingRate
	}
	p.safe = q.m.tuning.Patience + credit + (q.countEvents()-p.events)*min(max(p.other.rate, least), mostRate)
	return spent > p.safe
}

// A need is how much of a factor an update must find.
type need uint8

const (
	needNone need = iota // it only has to end the rows that are blocked
	needBest
	needAll
)

// update brings a factor up to date, and reports false if it was stopped.
func (q *queue) update(n need) bool {
	m, p := q.m, &q.pace
	if p.current == nil {
		return m.update(q.last)
	}
	turn := q.seeking != nil && q.seeking.Failed() || m.tuning.Turn != nil && p.other != nil && m.tuning.Turn(q.seeking != nil)
	for {
		if turn && q.changeWay() != nil {
			return false
		}
		p.start, m.paced = m.cost(), q
		done := m.update(q.last) && (n == needNone || q.seeking == nil || q.pull(n == needAll))
		p.spent, m.paced = p.spent+m.cost()-p.start, nil
		switch {
		case done && !q.overspent(p.spent):
			return true
		case !done && m.err != errOverspent && m.err != errCannotSeek: //nolint:errorlint // they are never wrapped
			return false
		}
		turn = true
	}
}

// changeWay starts a turn of the other way, unless that overspends before it has caught up.
func (q *queue) changeWay() error {
	m, p := q.m, &q.pace
	if p.other.plan == nil {
		m.ownNetwork()
		p.other.plan = m.net.compileSeeking(q.rule.plan.rule, p.joined.plan)
		m.grow()
		m.startSeeking(p.other.plan)
	}
	failed := q.seeking != nil && q.seeking.Failed()
	q.endTurn()
	if m.err = nil; !failed {
		p.start, m.paced = m.cost(), q
	}
	done := q.adopt(p.current.plan)
	p.spent, m.paced = m.cost()-p.start, nil
	switch {
	case done && failed:
		p.other = nil
	case done:
	case m.err == errCannotSeek: //nolint:errorlint // it is never wrapped
		q.endTurn()
		p.other, m.err = nil, nil
	case m.err == errOverspent: //nolint:errorlint // likewise
		q.endTurn()
		m.err = nil
	default:
		q.endTurn()
	}
	return m.err
}

func (q *queue) endTurn() {
	p, events := &q.pace, q.countEvents()
	p.current.spent, p.current.rate = p.current.spent+p.spent, p.spent/max(events-p.events, 1)
	p.current, p.other, p.spent, p.safe, p.events = p.other, p.current, 0, 0, events
}

// adopt makes the queue read another plan of its factor. If it is stopped, the queue stays as it was.
//
// The rows that have fired keep their entries, and with them their firings, and only get the tokens that
// the new plan has for them. The others are dropped, and come again from that plan.
func (q *queue) adopt(plan *factorPlan) bool {
	m := q.m
	q.closeGap()
	rows := slices.Concat([]row(q.rows), q.parked)
	var fired [][]wm.Tag
	for _, r := range rows {
		if q.hasFired(r) {
			fired = append(fired, wm.TagsOf(m.rowOf(0, r.token, &q.plan.layout)))
		}
	}
	last, seeking := m.memory(plan.last), (*seekState)(nil)
	if plan.seeking != nil {
		seeking = m.memory(plan.seeking).seeking
	}
	if !m.update(last) || !m.restore(last, seeking, fired) {
		return false
	}
	tokens := map[string]ref{}
	for _, tags := range fired {
		tokens[tagsKey(tags)] = 0
	}
	for r := last.oldest; r != 0 && len(fired) > 0; r = m.token(r).newer {
		key := tagsKey(wm.TagsOf(m.rowOf(0, r, &plan.layout)))
		if _, wanted := tokens[key]; wanted {
			tokens[key] = r
		}
	}
	q.rows, q.parked, q.rule.frontier = nil, nil, nil
	for _, r := range rows {
		var successor ref
		if q.hasFired(r) {
			successor = tokens[tagsKey(wm.TagsOf(m.rowOf(0, r.token, &q.plan.layout)))]
		}
		if successor == 0 {
			q.forget(r.entry, m.entries.at(r.entry))
			m.leave(r.entry)
			continue
		}
		m.moveEntry(r.entry, successor)
		q.rows = append(q.rows, row{r.key, r.entry, successor})
	}
	q.plan, q.last, q.seeking, q.seen, q.inherited = plan, last, seeking, 0, len(q.rows) > 0
	q.rows.Init(q)
	return true
}

// restore makes sure that a memory has the rows with these tags, where those match. If there is a seek
// node above it, they may not have been asked for.
func (m *Matcher) restore(last *memory, seeking *seekState, rows [][]wm.Tag) bool {
	if seeking == nil {
		return true
	}
	for _, tags := range rows {
		if !seeking.outcome(seeking.Restore(tags)) {
			return false
		}
	}
	return m.updateAfterSeeking(last, seeking)
}

func tagsKey(tags []wm.Tag) string {
	var key []byte
	for _, tag := range tags {
		key = binary.AppendVarint(key, int64(tag))
	}
	return string(key)
}
