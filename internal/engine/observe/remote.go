package observe

import (
	"slices"

	"github.com/c5/c5/internal/compile/expect"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A row that the database orders or sums may never enter memory. So the orderings are shown a sample:
// one row for each kind of value, at the first match and after each change that memory did not see.

type remoteClass struct {
	name     wm.Value
	revision int // of its table when it was sampled; -1 before that
}

func (m *Misfits) sampleRemote() error {
	backing := m.space.Backing()
	if backing == nil || !backing.MatchesRules() {
		return nil
	}
	if m.remote == nil {
		m.remote = []*remoteClass{}
		for _, class := range m.space.Schema.Classes() {
			if backing.Remote(class.Name) {
				m.remote = append(m.remote, &remoteClass{class.Name, -1})
				m.noteOrigin(class.Name, Origin{Table: true})
			}
		}
	}
	for _, class := range m.remote {
		revision := backing.Revision(class.name)
		if revision == class.revision {
			continue
		}
		for _, f := range m.class(class.name).fields {
			if err := m.sampleField(f, revision == 0); err != nil {
				return err
			}
		}
		class.revision = revision
	}
	return nil
}

func (m *Misfits) sampleField(f *watchedField, isData bool) error {
	var asked []*ir.Condition
	for _, o := range f.orderings {
		if slices.Contains(asked, o.Condition) {
			continue
		}
		asked = append(asked, o.Condition)
		err := m.space.Backing().Sample(concerned(o.Ordering), f.Index, func(fields []wm.Value) {
			if e := (&wm.Element{Fields: fields}); !e.Field(f.Index).IsNil() {
				m.checkOrder(f, e, isData)
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// concerned returns a pattern for the rows that an ordering means, less those with a symbol that the
// rules know of.
func concerned(o *expect.Ordering) *ir.Condition {
	f := o.Field
	tests := slices.DeleteFunc(slices.Clone(o.Condition.Constants), func(t ir.ConstantTest) bool { return t.Field == f.Index && t.Predicate.Orders() })
	for v := range f.Named {
		if expect.KindOf(v) == 0 {
			tests = append(tests, ir.ConstantTest{Field: f.Index, Predicate: wm.NotEqual, Value: v})
		}
	}
	return &ir.Condition{Class: f.Class, Constants: tests}
}
