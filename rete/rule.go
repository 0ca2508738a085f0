package rete

import (
	"slices"

	"github.com/c5/c5/conflict"
)

// A ruleState is what a matcher knows of a rule that it has woken at least once.
type ruleState struct {
	plan    *rulePlan
	inputs  []inputState
	factors []queue       // made when all the required inputs first have elements
	best    Instantiation // the buffer that Best returns

	changed, unsettled, retired bool
	firings                     int64

	// Refraction. Most firings remove or modify an element that they matched, which ends their
	// instantiation. So Fire only notes the rows in latest and sets justFired, and refresh makes a
	// firing record of them if they are all still there.
	latest    []ref
	justFired bool
	fired     int                // the number of firings that have not ended
	byRows    map[string]*firing // those firings by rowsKey; nil until Matcher.hasFired needs it
	parked    bool               // some row has been parked
	frontier  *frontier

	direct      bool      // see direct.go
	firedDirect directRow // takes the place of latest
}

type inputState struct {
	memory    *memory
	listening bool
}

func (r *ruleState) hasFired() bool { return r.justFired || r.fired > 0 }

// rule returns the state of a rule, making it on first use.
func (m *Matcher) rule(id int) *ruleState {
	if r := m.rules[id]; r != nil {
		return r
	}
	return m.newRule(id)
}

func (m *Matcher) newRule(id int) *ruleState {
	plan := m.net.rules[id]
	r := &ruleState{plan: plan, inputs: make([]inputState, len(plan.inputs)), retired: plan.factors == nil && !plan.omitted}
	for i, in := range plan.inputs {
		r.inputs[i].memory = m.memory(in.node)
	}
	m.rules[id] = r
	return r
}

const allFactors = -1

// listen asks to hear of changes to the inputs of one factor, or of all.
func (r *ruleState) listen(factor int) {
	for i := range r.inputs {
		if !r.inputs[i].listening && (factor == allFactors || r.plan.inputs[i].factor == factor) {
			r.listenTo(i)
		}
	}
}

func (r *ruleState) listenTo(input int) {
	if in := &r.inputs[input]; !in.listening {
		in.listening, in.memory.listeners = true, append(in.memory.listeners, listener{r, input})
	}
}

// refresh brings a rule's queues up to date and reports whether each has a row. It gives up at
// the first sign that the rule cannot match, and listens only to what could change that.
func (m *Matcher) refresh(r *ruleState, n need) (matches bool, err error) {
	if r.firedDirect.age != 0 {
		m.queueFired(r)
	}
	for i := range r.inputs {
		if r.inputs[i].memory.size == 0 && r.plan.inputs[i].required {
			r.listenTo(i)
			return false, nil
		}
	}
	if r.factors == nil {
		r.factors = make([]queue, len(r.plan.factors))
		for i, plan := range r.plan.factors {
			q := &r.factors[i]
			if *q = (queue{m: m, rule: r, plan: plan, number: i, last: m.memory(plan.last), sink: -1}); plan.conditions != nil {
				q.pace.joined.plan, q.pace.current, q.pace.other = plan, &q.pace.joined, &q.pace.sought
			}
		}
		r.direct = r.plan.goesDirect()
		r.best.reset(r.plan)
	}
	m.matching, m.err = r.plan.id, nil
	for i := range r.factors {
		if q := &r.factors[i]; !m.demandAll(q) || !q.update(n) {
			return false, m.interrupt(r)
		} else if q.last.size == 0 {
			r.listen(i)
			return false, nil
		}
	}
	for i := range r.factors {
		q := &r.factors[i]
		if q.seen < q.last.youngest && !q.catchUp() {
			return false, m.interrupt(r)
		}
		if q.closeGap(); q.size() == 0 {
			r.listen(i)
			return false, nil
		}
	}
	r.listen(allFactors)
	r.unsettled = false // nor may settle touch it now: a change of way would void what Best returns
	if r.justFired {
		r.justFired = false
		m.keepFiring(r, r.latest)
	}
	return true, nil
}

// interrupt returns the reason why a refresh was stopped, and wakes the rule to be tried again.
func (m *Matcher) interrupt(r *ruleState) error {
	m.wake(r)
	return m.err
}

// Best returns the instantiation of a rule that would fire first, or nil. The result is overwritten
// when the rule is next matched.
func (m *Matcher) Best(rule int) (*Instantiation, error) { return m.best(rule, needBest) }

func (m *Matcher) best(rule int, n need) (*Instantiation, error) {
	r := m.rule(rule)
	if r.retired {
		return nil, nil
	}
	if r.direct && n == needBest {
		if best := m.bestDirect(r); best != nil {
			return best, nil
		}
	}
	if matches, err := m.refresh(r, n); !matches {
		return nil, err
	}
	if r.fired > 0 {
		return m.bestUnfired(r), nil
	}
	return r.compose(&r.best, nil), nil
}

// compose fills in the instantiation that has the rows at the given positions of the heaps, or
// with no positions their first rows.
func (r *ruleState) compose(in *Instantiation, positions []int32) *Instantiation {
	in.reset(r.plan)
	for i := range r.factors {
		q, position := &r.factors[i], int32(0)
		if positions != nil {
			position = positions[i]
		}
		in.rows = append(in.rows, q.rows[position].entry)
		q.copyRow(in, q.rows[position].token)
	}
	return in
}

// All returns the instantiations of a rule that have not fired, in the order in which they would.
func (m *Matcher) All(rule int) ([]*Instantiation, error) {
	if best, err := m.best(rule, needAll); best == nil {
		return nil, err
	}
	type ranked struct {
		key conflict.Key
		*Instantiation
	}
	r := m.rules[rule]
	var found []ranked
	for positions := make([]int32, len(r.factors)); positions != nil; positions = r.advance(positions) {
		if in := r.compose(&Instantiation{}, positions); !m.hasFired(r, in.rows) {
			found = append(found, ranked{conflict.KeyOf(in.Row, m.mea), in})
		}
		if m.stopped() {
			return nil, m.err
		}
	}
	m.comparer.Leads = m.mea
	slices.SortFunc(found, func(a, b ranked) int {
		switch {
		case a.key == b.key:
			return m.comparer.Compare(a.Row, b.Row)
		case a.key.Before(b.key):
			return -1
		}
		return 1
	})
	all := make([]*Instantiation, len(found))
	for i := range found {
		all[i] = found[i].Instantiation
	}
	return all, nil
}

// advance steps to the next combination of positions in the heaps, as an odometer does, and returns
// nil after the last.
func (r *ruleState) advance(positions []int32) []int32 {
	for i := range positions {
		if positions[i]++; int(positions[i]) < len(r.factors[i].rows) {
			return positions
		}
		positions[i] = 0
	}
	return nil
}

// Forget lets every instantiation of a rule fire again, including those fired or dismissed.
func (m *Matcher) Forget(rule int) {
	r := m.rule(rule)
	r.firedDirect = directRow{}
	for i := range r.factors {
		r.factors[i].empty()
	}
	m.wake(r)
}
