package deduce

import (
	"errors"
	"slices"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/deduce/derive"
	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/wm"
)

// streams is what the rules that are matched without the network share.
type streams struct {
	tables  *derive.Tables // nil until the first is opened
	limits  derive.Limits
	off     bool
	stratum int // of the rule that was last at the top of the agenda
}

// A ruleStream is the stream of a rule, and that stream's host.
type ruleStream struct {
	*derive.Stream
	head
	rule    *rule
	best    rete.Instantiation
	bounded bool // the agenda has only a bound on the best row
}

func (s *ruleStream) Wake()       { s.deducer.space.Matcher.Wake(s.rule.ID) }
func (s *ruleStream) Poll() error { return s.deducer.Cycle.MatcherHost().Poll(s.rule.ID) }

// UseNetwork has the network match every rule from now on.
func (d *Deducer) UseNetwork() {
	d.streams.off = true
	d.base.Postpone(false)
	for _, r := range d.rules {
		if r != nil && r.stream != nil {
			d.handOver(r)
		}
	}
}

// SetLimits sets those of the streams that are yet to be opened. It is for tests.
func (d *Deducer) SetLimits(limits derive.Limits) { d.streams.limits = limits }

// Tests returns the number of elements that streams have tried.
func (d *Deducer) Tests() int64 {
	if d.streams.tables == nil {
		return 0
	}
	return d.streams.tables.Tests
}

// mayStream reports whether a stream would give the same firings as the network. Under precedes it
// would not, as there even an instantiation that is not enabled holds other rules back until it is tried.
func (d *Deducer) mayStream(r *rule) bool {
	return !d.streams.off && d.space.Backing() == nil && !d.base.Catalog.Order.Paired(r.ID) &&
		(r.control == nil || !slices.ContainsFunc(r.control.uses[r.ID], func(use *ir.ControlExpr) bool { return len(use.Where) > 0 }))
}

// streamOf returns the stream of a rule, or nil once it has made sure that the network has the rule.
func (d *Deducer) streamOf(r *rule) *ruleStream {
	if r.unmatched && d.mayStream(r) {
		d.open(r)
	}
	if r.unmatched || r.stream != nil && d.base.Agenda.Strategy() == conflict.MEA {
		d.handOver(r)
	}
	return r.stream
}

func (d *Deducer) open(r *rule) {
	if d.streams.tables == nil {
		d.streams.tables = &derive.Tables{Symbols: d.space.Symbols, Memory: &d.space.Memory}
		d.space.Listen(d.feed)
	}
	s := &ruleStream{rule: r, head: d.headOf(r)}
	if s.Stream = d.streams.tables.Open(r.Rule.Rule, s, d.streams.limits); s.Stream != nil {
		r.stream, r.unmatched = s, false
	}
}

// feed shows the streams a change, and hands over the rules whose streams cannot follow it.
func (d *Deducer) feed(c wm.Change, _ workspace.Cause) {
	if c.Old != nil {
		d.handOverAll(d.streams.tables.Remove(c.Old))
	}
	if c.New != nil {
		d.handOverAll(d.streams.tables.Add(c.New))
	}
}

func (d *Deducer) handOverAll(broken []*derive.Stream) {
	for _, stream := range broken {
		if s, ok := stream.Host.(*ruleStream); ok && s.rule.stream != nil {
			d.handOver(s.rule)
		}
	}
}

// handOver gives a rule to the network for good. Deductive rules have no refraction, so nothing
// need be carried over.
func (d *Deducer) handOver(r *rule) {
	if r.stream != nil {
		r.stream.Close()
	}
	r.stream, r.unmatched = nil, false
	d.space.Matcher.AddRule(r.ID, r.Rule.Rule, true, d.space.Memory.All())
}

func (d *Deducer) retire(id int) {
	if id < len(d.rules) && d.rules[id] != nil && d.rules[id].stream != nil {
		d.rules[id].stream.Close()
		d.rules[id].stream = nil
	}
}

// Best returns the row of a rule's best instantiation. A stream in a later stratum gives only a bound,
// since whatever it joined now might be overtaken or blocked before its turn.
func (d *Deducer) Best(asked *rulebase.Rule) ([]*wm.Element, error) {
	r := d.rules[asked.ID]
	if s := d.streamOf(r); s != nil {
		if s.bounded = r.Stratum > d.streams.stratum; s.bounded {
			return s.Bound(), nil
		}
	}
	best, err := d.best(r)
	if best == nil {
		return nil, err
	}
	r.Best = best
	return best.Row, nil
}

// best and all are Matcher.Best and Matcher.All for a rule that may have a stream.
func (d *Deducer) best(r *rule) (_ *rete.Instantiation, err error) {
	if s := d.streamOf(r); s != nil {
		if s.best.Row, err = s.Best(); s.best.Row != nil {
			return &s.best, nil
		} else if !errors.Is(err, derive.ErrWasteful) {
			return nil, err
		}
		d.handOver(r)
	}
	return d.space.Matcher.Best(r.ID)
}

func (d *Deducer) all(r *rule) ([]*rete.Instantiation, error) {
	if s := d.streamOf(r); s != nil {
		rows, err := s.All()
		if !errors.Is(err, derive.ErrWasteful) {
			all := make([]*rete.Instantiation, len(rows))
			for i, row := range rows {
				all[i] = &rete.Instantiation{Row: row}
			}
			return all, err
		}
		d.handOver(r)
	}
	return d.space.Matcher.All(r.ID)
}
