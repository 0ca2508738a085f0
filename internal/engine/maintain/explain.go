package maintain

import (
	"slices"

	"github.com/c5/c5/internal/engine/datalog"
	"github.com/c5/c5/internal/inspect/record"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/wm"
)

// mostMembers is how many members of a set a derivation names.
const mostMembers = 20

// Derivation returns an instantiation that supports an element now, in the form of a firing without a
// number. It returns nil unless the element is a derived tuple in memory. It follows an Update.
func (m *Maintainer) Derivation(e *wm.Element) (*record.Firing, error) {
	if m.plan == nil || m.plan.Derived[e.Class()] == nil || !m.space.Memory.Holds(e) {
		return nil, nil
	}
	plain, err := m.store.Explain(e.Fields, m.cycle.Context.Err)
	if plain == nil {
		if err != nil {
			return nil, err
		}
		return m.gathered(e.Fields), nil
	}
	f := &record.Firing{Rule: plain.Rule}
	for _, premise := range plain.Premises {
		f.Matched = append(f.Matched, m.tagOf(premise))
	}
	return f, nil
}

// tagOf returns the tag of the oldest element that can stand for a premise.
func (m *Maintainer) tagOf(premise datalog.Premise) (oldest wm.Tag) {
	if m.plan.Derived[premise.Fields[0]] != nil {
		return m.tagOfTuple(premise.Fields)
	}
	for e := range m.space.Memory.All() {
		if (oldest == 0 || e.Tag < oldest) && premise.Matches(e) {
			oldest = e.Tag
		}
	}
	return oldest
}

func (m *Maintainer) tagOfTuple(fields []wm.Value) wm.Tag {
	return wm.TagOf(append(m.space.Tuples(fields), nil)[0])
}

// gathered is Derivation for the rules that are not plain. Of their instantiations it takes the one
// that began first, which cannot rest on the tuple itself.
func (m *Maintainer) gathered(fields []wm.Value) (f *record.Firing) {
	g, earliest := m.gatherer, int64(0)
	for _, s := range m.strata {
		for _, rule := range s.gathering {
			in := rule.follower.Last(func(note int32) bool {
				support := &g.supports[note]
				if earliest != 0 && support.serial > earliest {
					return false
				}
				for made := range support.all {
					if wm.SameTuple(made, fields) {
						earliest = support.serial
						return true
					}
				}
				return false
			})
			if in == nil {
				continue
			}
			var frame rhs.Frame
			frame.Bind(rule.Rule, in.Row, &in.Sets)
			frame.KeepRows(&in.Sets)
			f = m.describe(&frame)
		}
	}
	return f
}

func (m *Maintainer) describe(frame *rhs.Frame) *record.Firing {
	f := &record.Firing{Rule: frame.Rule}
	for _, c := range frame.Rule.Positives {
		members := frame.Members(c)
		kept := members[max(len(members)-mostMembers, 0):]
		tags := wm.TagsOf(kept)
		for i, e := range kept {
			if e.Tag > firstPrivateTag {
				tags[i] = m.tagOfTuple(e.Fields)
			}
		}
		slices.Sort(tags)
		f.Matched, f.More = append(f.Matched, tags...), f.More+len(members)-len(kept)
	}
	return f
}
