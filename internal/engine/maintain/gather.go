package maintain

import (
	"slices"

	"github.com/c5/c5/internal/compile/pcn"
	"github.com/c5/c5/internal/engine/datalog"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/rete"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/wm"
)

// A gatherer matches the rules that are not plain. Each instantiation supports the tuples that its
// actions make, for as long as it lasts.
//
// It has a matcher of its own, since a higher stratum must see the tuples of a lower one before
// working memory does. That matcher is shown copies: shadows of the elements that are not derived,
// and the tuples of a private memory.
type gatherer struct {
	rhs.Host // of the engine; the gatherer stands in for it, and takes note of what is made
	space    *workspace.Workspace
	machine  *rhs.Machine
	store    *datalog.Store
	matcher  *rete.Matcher

	reads     wm.Lookup[bool]
	readsAll  bool
	recursive []*stratum
	shadows   shadows
	memory    wm.Memory
	tuples    wm.TupleSet

	serial   int64
	supports []support // of each instantiation, by its note
	vacant   []int32
	frame    rhs.Frame
	made     tuples // by the instantiation in frame
}

// A support is the tuples that one instantiation makes.
type support struct {
	tuples
	serial int64 // in the order in which they began
}

// A gathering is a rule that is not plain.
type gathering struct {
	*pcn.Transition
	recursive bool
	follower  *rete.Follower
}

// firstPrivateTag puts the tuples of the private memory after every element.
const firstPrivateTag = 3 << 61

// newGatherer returns nil if every rule is plain.
func (m *Maintainer) newGatherer() *gatherer {
	g := &gatherer{Host: m.cycle.Machine.Host, space: m.space, machine: &m.cycle.Machine, store: m.store}
	network := rete.NewNetwork()
	var rules []*gathering
	for _, s := range m.strata {
		if rules = append(rules, s.gathering...); s.recursive {
			g.recursive, s.reads = append(g.recursive, s), s.sources()
		}
	}
	if rules == nil {
		return nil
	}
	for _, rule := range rules {
		network.Add(rule.ID, rule.Rule, true)
		for _, arc := range rule.Inputs {
			if arc.Place.Class.IsNil() {
				g.readsAll = true
			} else {
				g.reads.Set(arc.Place.Class, true)
			}
		}
	}
	network.Seal()
	g.matcher = rete.NewMatcher(network, m.space.Symbols, m.cycle.MatcherHost())
	for _, rule := range rules {
		rule.follower = g.matcher.Follow(rule.ID, g.end)
	}
	g.memory.Advance(firstPrivateTag)
	return g
}

// notice tells the recursive strata of a change to a class, and reports whether the matcher reads it.
func (g *gatherer) notice(class wm.Value, entered bool) bool {
	for _, s := range g.recursive {
		s.notice(class, entered)
	}
	return g.readsAll || g.reads.Get(class)
}

// show tells the matcher of an element that is not derived, and reports whether it is of any concern.
func (g *gatherer) show(e *wm.Element, entered bool) bool {
	switch {
	case !g.notice(e.Class(), entered):
		return false
	case entered:
		g.matcher.Add(g.shadows.add(e))
	default:
		g.matcher.Remove(g.shadows.take(e.Tag))
	}
	return true
}

// showTuple tells the matcher of a derived tuple.
func (g *gatherer) showTuple(fields []wm.Value, added bool) {
	if !g.notice(fields[0], added) {
		return
	}
	hash := wm.HashTuple(fields)
	if added {
		tuple := g.memory.Add(fields)
		g.tuples.Add(hash, tuple)
		g.matcher.Add(tuple)
		return
	}
	tuple := g.tuples.Find(&g.memory, hash, fields)
	g.memory.Remove(tuple)
	g.tuples.Remove(hash, tuple)
	g.matcher.Remove(tuple)
	g.memory.Recycle(tuple)
}

// update brings the supports of a rule up to date, and reports whether it has given any.
func (g *gatherer) update(rule *gathering) (began bool, err error) {
	err = rule.follower.Update(func(in *rete.Instantiation) (int32, error) {
		g.made = g.made[:0]
		g.frame.Bind(rule.Rule, in.Row, &in.Sets)
		if err := g.machine.Rehearse(&g.frame, g); err != nil {
			return 0, err
		}
		began = true
		return g.begin(), nil
	})
	return began, err
}

// Make is the only action that reaches the host.
func (g *gatherer) Make(fields []wm.Value) (*wm.Element, error) {
	fields, err := g.space.Conform(fields)
	if err == nil {
		g.made.add(fields)
	}
	return nil, err
}

func (g *gatherer) begin() (note int32) {
	if n := len(g.vacant); n > 0 {
		note, g.vacant = g.vacant[n-1], g.vacant[:n-1]
	} else {
		note, g.supports = int32(len(g.supports)), append(g.supports, support{})
	}
	g.serial++
	g.supports[note] = support{slices.Clone(g.made), g.serial}
	for fields := range g.made.all {
		g.store.Support(fields, +1)
	}
	return note
}

func (g *gatherer) end(note int32) {
	for fields := range g.supports[note].all {
		g.store.Support(fields, -1)
	}
	g.supports[note], g.vacant = support{}, append(g.vacant, note)
}

func (g *gatherer) mark(symbols *wm.Symbols) {
	g.matcher.Mark()
	for tuple := range g.memory.All() {
		symbols.Mark(tuple.Fields)
	}
	for _, supported := range g.supports {
		symbols.Mark(supported.tuples)
	}
}

// shadows finds the copy of an element by its tag. Tags mostly come in runs, so they are kept in pages.
type shadows struct {
	pages  map[wm.Tag]*page
	latest *page
}

const pageSize = 16

type page struct {
	number   wm.Tag
	count    int
	elements [pageSize]*wm.Element
}

func (s *shadows) pageOf(tag wm.Tag) *page {
	number := tag / pageSize
	if s.latest != nil && s.latest.number == number {
		return s.latest
	}
	if s.latest = s.pages[number]; s.latest == nil {
		if s.latest = (&page{number: number}); s.pages == nil {
			s.pages = map[wm.Tag]*page{}
		}
		s.pages[number] = s.latest
	}
	return s.latest
}

func (s *shadows) add(e *wm.Element) *wm.Element {
	p, shadow := s.pageOf(e.Tag), e.Shadow()
	p.elements[e.Tag%pageSize] = shadow
	p.count++
	return shadow
}

func (s *shadows) take(tag wm.Tag) (shadow *wm.Element) {
	p := s.pageOf(tag)
	shadow, p.elements[tag%pageSize] = p.elements[tag%pageSize], nil
	if p.count--; p.count == 0 {
		delete(s.pages, p.number)
		s.latest = nil
	}
	return shadow
}
