package observe

import (
	"cmp"
	"fmt"

	"github.com/c5/c5/internal/compile/expect"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/cycle"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/wm"
)

// Misfits warns of data that rules would pass over in silence: text where they order or sum, a date
// where they order numbers, and values that miss a test or a join only by their spelling.
//
// It looks at values as they enter working memory, never at the matcher, so its warnings do not
// depend on which comparisons are made. A value that fits costs a few tests of bits; where a value
// came from is worked out only for a warning.
type Misfits struct {
	space *workspace.Workspace
	warn  func(*diag.Error)

	plan      expect.Plan
	classes   map[wm.Value]*watchedClass
	latest    *watchedClass // data comes in runs of one class
	fields    map[*expect.Field]*watchedField
	orderings map[*expect.Ordering]*watchedOrdering
	joins     map[*expect.Join]*watchedJoin
	unsettled []*watchedJoin // those that have changed since the last match
	remote    []*remoteClass // nil until the first match under this plan

	origin  *Origin // of the changes that are being made; nil for those of the program
	origins map[wm.Value][]Origin
	told    map[cause]bool
}

// A cause is what gets one warning.
type cause struct {
	class wm.Value
	field int
	kind  causeKind
	word  wm.Value // that was missed, or the class of the other side of a join
}

type causeKind uint8

const (
	skippedText causeKind = iota
	mixedKinds
	missedWord
	missedJoin
	missedTruth
	sortedText
)

type watchedClass struct {
	name      wm.Value
	fields    []*watchedField
	hasOrigin bool // one has been noted for it
}

type watchedField struct {
	*expect.Field
	orderings       []*watchedOrdering
	joins           []*watchedJoin
	words           map[uint64][]expect.Word // by foldedHash
	calls           []expect.Word            // those that are tested through a function
	fits            expect.Kinds             // the kinds of which the orderings need to hear no more
	truths          map[bool][]expect.Site   // the tests against true and against false
	width           int                      // of the latest text of digits that is to be sorted
	sortable        symbolSet                // those that look like no date or amount
	spellings       spellings
	spelled, worded symbolSet         // those that are in spellings; those that are like none of the words
	native          map[wm.Value]bool // words that are known to be in none of the data files
	upstream        []*expect.Field   // nil until needed
}

// A symbolSet has a bit for each symbol of the program and its data files, so that a text which many
// rows share is read once. It cannot hold other symbols.
type symbolSet []uint64

func (s symbolSet) has(symbols *wm.Symbols, v wm.Value) bool {
	id, ok := symbols.BaseID(v)
	return ok && int(id/64) < len(s) && s[id/64]>>(id%64)&1 != 0
}

func (s *symbolSet) add(symbols *wm.Symbols, v wm.Value) {
	if id, ok := symbols.BaseID(v); ok {
		*s = append(*s, make([]uint64, max(int(id/64)+1-len(*s), 0))...)
		(*s)[id/64] |= 1 << (id % 64)
	}
}

type watchedOrdering struct {
	*expect.Ordering
	seen expect.Kinds
}

// WatchMisfits starts to check the changes to working memory against a plan.
func WatchMisfits(c *cycle.Cycle, plan expect.Plan) *Misfits {
	m := &Misfits{space: c.Space, warn: c.Warn, origins: map[wm.Value][]Origin{}, told: map[cause]bool{}}
	m.Follow(plan)
	c.Space.Listen(m.changed)
	c.Listen(cycle.Listener{AfterMatch: func() error { return cmp.Or(m.sampleRemote(), m.settleJoins()) }})
	return m
}

// Follow takes the plan of changed rules, and holds the elements that exist against it.
func (m *Misfits) Follow(plan expect.Plan) {
	m.plan, m.classes, m.latest, m.unsettled = plan, map[wm.Value]*watchedClass{}, &watchedClass{}, nil
	m.fields, m.orderings = map[*expect.Field]*watchedField{}, map[*expect.Ordering]*watchedOrdering{}
	m.joins, m.remote = map[*expect.Join]*watchedJoin{}, nil
	for e := range m.space.Memory.All() {
		m.changed(wm.Change{New: e}, workspace.Requested)
	}
}

// Forget lets each cause have another warning.
func (m *Misfits) Forget() { clear(m.told) }

func (m *Misfits) changed(c wm.Change, why workspace.Cause) {
	class := c.Element().Class()
	origin := m.origin
	if why == workspace.Loaded || why == workspace.Fetched || why == workspace.Mirrored {
		origin = &Origin{Table: true}
	}
	if origin != nil && (class != m.latest.name || !m.latest.hasOrigin) {
		m.noteOrigin(class, *origin)
	}
	if class != m.latest.name {
		m.latest = m.class(class)
	}
	m.latest.hasOrigin = m.latest.hasOrigin || origin != nil
	for _, f := range m.latest.fields {
		var was, v wm.Value
		if c.Old != nil {
			was = c.Old.Field(f.Index)
		}
		if c.New != nil {
			v = c.New.Field(f.Index)
		}
		if f.joins != nil && v != was {
			m.joinChanged(f, was, v)
		}
		if v.IsNil() || why == workspace.RolledBack || why == workspace.Undone {
			continue
		}
		if f.orderings != nil && expect.KindOf(v)&f.fits == 0 {
			m.checkOrder(f, c.New, origin != nil)
		}
		if f.truths != nil && v != was {
			m.checkTruth(f, v, origin != nil)
		}
		if f.Sorts != nil && v != was && expect.KindOf(v) == 0 && !f.sortable.has(m.space.Symbols, v) {
			m.checkSort(f, v, origin != nil)
		}
		if f.Words != nil && v != was && !v.IsNumber() && !f.worded.has(m.space.Symbols, v) {
			m.checkWords(f, v, origin != nil)
		}
	}
}

func (m *Misfits) class(name wm.Value) *watchedClass {
	class := m.classes[name]
	if class == nil {
		class = &watchedClass{name: name}
		for _, f := range m.plan[name] {
			if f.Orderings != nil || f.Words != nil || f.Joins != nil || f.Sorts != nil || f.Truths != nil {
				class.fields = append(class.fields, m.field(f))
			}
		}
		m.classes[name] = class
	}
	return class
}

func (m *Misfits) field(planned *expect.Field) *watchedField {
	if f := m.fields[planned]; f != nil {
		return f
	}
	f := &watchedField{Field: planned}
	m.fields[planned] = f
	for _, o := range planned.Orderings {
		if !planned.Mixed {
			m.orderings[o] = &watchedOrdering{Ordering: o}
			f.orderings = append(f.orderings, m.orderings[o])
		}
	}
	for _, j := range planned.Joins {
		if m.joins[j] == nil {
			m.joins[j] = &watchedJoin{Join: j}
		}
		f.joins = append(f.joins, m.joins[j])
	}
	f.indexWords(m.space.Symbols)
	f.indexTruths(m.space.Symbols)
	return f
}

// checkOrder checks a value that some ordering of its field may not take, or has not yet seen the like of.
func (m *Misfits) checkOrder(f *watchedField, e *wm.Element, isData bool) {
	v := e.Field(f.Index)
	kind := expect.KindOf(v)
	why := cause{class: f.Class, field: f.Index, kind: mixedKinds}
	if kind == 0 {
		if why.kind = skippedText; m.told[why] || f.Named[v] || m.space.Symbols.Text(v) == "" {
			return
		}
	}
	fits := kind
	for _, o := range f.orderings {
		if o.Takes&kind != 0 && (o.Against == nil || o.seen&kind != 0) {
			continue
		}
		if fits = 0; !o.Concerns(m.space.Symbols, e) {
			continue
		}
		other := m.orderings[o.Against]
		clashes := other != nil && other.seen != 0 && other.seen&kind == 0
		if o.Takes&kind != 0 && !clashes {
			o.seen |= kind
		} else if !m.told[why] && (isData || m.isFromData(f, v) || kind != 0 && clashes && m.hasData(m.field(other.Field))) {
			m.tell(why, f, v, o.Site, describeMisfit(o.Ordering, kind))
		}
	}
	f.fits |= fits
}

func describeMisfit(o *expect.Ordering, kind expect.Kinds) string {
	switch {
	case kind == 0 && o.Aggregate:
		return "is text, which the aggregate skips"
	case kind == 0:
		return "is text, which fails every comparison by size"
	case o.Aggregate && o.Takes == expect.Numbers:
		return "is a date, which the aggregate skips"
	case o.Aggregate:
		return "mixes numbers with dates, which the aggregate then skips"
	case kind == expect.Dates:
		return "is a date, which has no order against a number"
	}
	return "is a number, which has no order against a date"
}

// tell warns of a value at its cell, or else at the rule, unless the loader has warned of that cell.
func (m *Misfits) tell(why cause, f *watchedField, v wm.Value, site expect.Site, complaint string) {
	m.told[why] = true
	switch p := m.place(f, v); {
	case p.warned:
	case p.pos.File != nil:
		m.warn(diag.Errorf(p.pos, "%s in %s %s in rule %s at %s", m.show(v), p.column, complaint, site.Rule, site.Pos))
	default:
		m.warn(&diag.Error{Pos: site.Pos, Rule: site.Rule, Err: fmt.Errorf("%s in %s %s", m.show(v), p.column, complaint)})
	}
}
