package datafile

import (
	"slices"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/usage"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A Load is what the data files of one load are read against.
type Load struct {
	Symbols *wm.Symbols
	Schema  *wm.Schema // has every field numbered, and receives the types that readings imply
	Usage   *usage.Usage
	// IsFixed reports whether the values of an attribute are beyond the reach of this load, as are
	// those of a table.
	IsFixed func(*wm.Class, *wm.Attribute) bool
	// IsText reports whether an attribute is a column of text in a table. It may be nil.
	IsText func(class wm.Value, a *wm.Attribute) bool
}

// Read reads files together, since columns that the rules join must be read alike.
//
// Most files need only the plain reading. So one pass makes the elements in that way and surveys the
// cells, and only a file that turns out to need another reading is read again, by Facts.
func (l Load) Read(files []*File) {
	files = slices.DeleteFunc(slices.Clone(files), func(f *File) bool { return !f.place(l.Symbols, l.Schema) })
	groups := l.groups(files)
	for _, f := range files {
		f.pass(f.problems, (*series).first)
	}
	for _, g := range groups {
		g.settle(l)
	}
	for _, f := range files {
		for _, s := range f.sheets {
			s.settle(l)
		}
	}
	l.compareUnits(files)
}

// A group is attributes that must be read alike, because the rules join them or test them against
// the same constants.
type group struct {
	usage.Use // of them all; Joined and Compared are not kept
	members   []member
	series    []*series
	leader    *group // while groups are being merged
}

type member struct {
	class     wm.Value
	attribute wm.Attribute
	use       usage.Use
}

func (g *group) root() *group {
	for g.leader != nil {
		if g.leader.leader != nil {
			g.leader = g.leader.leader
		}
		g = g.leader
	}
	return g
}

// tie puts g in one group with whatever else has a key.
func tie[K comparable](groups map[K]*group, key K, g *group) {
	if other := groups[key]; other == nil {
		groups[key] = g
	} else if a, b := other.root(), g.root(); a != b {
		b.leader = a
	}
}

// groups returns the groups that have a column, and tells the columns.
func (l Load) groups(files []*File) (groups []*group) {
	var all []*group
	byKey, byConstant := map[usage.Key]*group{}, map[diag.Pos]*group{}
	for _, class := range l.Schema.Classes() {
		name := l.Symbols.Text(class.Name)
		for _, a := range class.Attributes {
			use := l.Usage.Use(name, a.Name)
			if use.Pos.File == nil {
				continue
			}
			g := &group{members: []member{{class.Name, a, use}}}
			all = append(all, g)
			tie(byKey, l.Usage.Key(name, a.Name), g)
			for _, key := range use.Joined {
				tie(byKey, key, g)
			}
			for _, constant := range use.Constants {
				tie(byConstant, constant.Pos, g)
			}
		}
	}
	for _, g := range all {
		if root := g.root(); root != g {
			root.members = append(root.members, g.members...)
		}
	}
	for _, f := range files {
		for _, sheet := range f.sheets {
			for i := range sheet.series {
				s := &sheet.series[i]
				if g := byKey[l.Usage.Key(l.Symbols.Text(sheet.class.Name), s.attribute)]; g != nil && !s.isNumbered() {
					if s.group = g.root(); s.group.series == nil {
						s.group.gatherUses(l)
						groups = append(groups, s.group)
					}
					s.group.series = append(s.group.series, s)
				}
			}
		}
	}
	return groups
}

func (g *group) gatherUses(l Load) {
	seen := map[diag.Pos]bool{}
	for _, m := range g.members {
		g.Ordered, g.Sorted, g.Number = g.Ordered || m.use.Ordered, g.Sorted || m.use.Sorted, g.Number || m.use.Number
		g.Date, g.Boolean, g.Text = g.Date || m.use.Date, g.Boolean || m.use.Boolean, g.Text || m.use.Text
		for _, constant := range m.use.Constants {
			if !seen[constant.Pos] {
				seen[constant.Pos], g.Constants = true, append(g.Constants, constant)
			}
		}
	}
	if !g.Number && !g.Date && !g.Boolean && l.IsText != nil {
		g.Text = g.Text || slices.ContainsFunc(g.members, func(m member) bool { return l.IsText(m.class, &m.attribute) })
	}
}

// names reports whether the rules test for a text, which then must stay as it is. A nil group has no rules.
func (g *group) names(text string) bool {
	return g != nil && text != "nil" && slices.ContainsFunc(g.Constants, func(t syntax.Term) bool { return t.Text == text })
}

// imply has the constants, facts and Go values that meet the group read as its cells are.
func (g *group) imply(l Load, t wm.Type) {
	for _, m := range g.members {
		if m.attribute.Type = t; l.Schema.Class(m.class).TypedAt(m.attribute.Field) == nil && !l.IsFixed(l.Schema.Class(m.class), &m.attribute) {
			l.Schema.SetType(m.class, m.attribute.Field, t)
		}
	}
}

// An impliedType is a reading as a type. Unlike a declared one it refuses nothing, and leaves alone
// what it does not understand.
type impliedType struct {
	name    string
	numeric bool
	read    func(s *wm.Symbols, spelling string) (_ wm.Value, ok bool)
}

func (t *impliedType) String() string     { return t.name }
func (t *impliedType) IsNumeric() bool    { return t.numeric }
func (t *impliedType) Unrounded() wm.Type { return t }

func (t *impliedType) Convert(s *wm.Symbols, v wm.Value) (wm.Value, error) {
	if v.IsNil() || v.IsDate() || v.IsNumber() && t.numeric || !v.IsNumber() && t.name == "text" {
		return v, nil
	}
	if read, ok := t.read(s, s.Text(v)); ok {
		return read, nil
	}
	return v, nil
}

func (t *impliedType) Read(s *wm.Symbols, spelling string) (wm.Value, error) {
	if v, ok := t.read(s, spelling); ok {
		return v, nil
	}
	if v, isNumber, fits := syntax.ParseNumber(spelling); isNumber && fits {
		return v, nil
	}
	return s.Loose(spelling), nil
}
