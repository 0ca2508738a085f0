package pushdown

import (
	"fmt"
	"slices"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/dbbridge/internal/session"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

// Rules see what triggers and cascades do only after the write at the commit, and these act on the net
// change. Writing before each query would show it earlier. So the tables in which the program may set one off,
// and those that it may reach, are held: they are loaded, and written when they would be without this mode.

// hold marks the held tables.
func (p *plan) hold(program store.Program) {
	writes := p.writesOf(program)
	effects := p.links.Reach(writes...)
	for _, t := range p.tables {
		setsOff := func(w driver.Touch) bool { return (w.Table == t.SQL || w.Table == "") && p.links.Reach(w) != nil }
		if slices.ContainsFunc(writes, setsOff) {
			t.whyHeld = "has a trigger or a cascade that a write may set off"
		} else if driver.Touches(effects, t.Table.Table) {
			t.whyHeld = "may be changed by a trigger or a cascade"
		}
	}
	// The two sides of a foreign key must be written together.
	for changed := effects != nil; changed; {
		changed = false
		for _, l := range p.links {
			sides := slices.DeleteFunc(slices.Clone(p.tables), func(t *table) bool {
				return l.Keys == nil || t.SQL != l.From && t.SQL != l.To || t.whyHeld == "" && !driver.Touches(writes, t.Table.Table)
			})
			if len(sides) == 2 && (sides[0].whyHeld == "") != (sides[1].whyHeld == "") {
				if sides[0].whyHeld != "" {
					slices.Reverse(sides)
				}
				sides[0].whyHeld, changed = "must be written together with "+sides[1].Name, true
			}
		}
	}
}

// writesOf returns the writes that the rules and the top-level forms of a program may make. Unless it
// is sealed, Go or the prompt may make any other.
func (p *plan) writesOf(program store.Program) (writes []driver.Touch) {
	add := func(class wm.Value, verb driver.Verb, items []ir.Expr) {
		for _, t := range p.tables {
			if t.ReadOnly || !class.IsNil() && class != t.Class {
				continue
			}
			w := driver.Touch{Table: t.SQL, Verb: verb, Columns: t.columnsSetBy(items)}
			if !slices.ContainsFunc(writes, func(o driver.Touch) bool {
				return o.Table == w.Table && o.Verb == verb && slices.Equal(o.Columns, w.Columns)
			}) {
				writes = append(writes, w)
			}
			if t.Relation && verb == driver.Update { // the tuple may merge with another
				writes = append(writes, driver.Touch{Table: t.SQL, Verb: driver.Delete})
			}
		}
	}
	if !program.Sealed {
		for _, verb := range []driver.Verb{driver.Insert, driver.Update, driver.Delete} {
			add(wm.Nil, verb, nil)
		}
	}
	rules := slices.Clone(program.Rules)
	for _, step := range program.Script {
		switch step := step.(type) {
		case *ir.Define:
			rules = append(rules, step.Rule)
		case *ir.Do:
			rules = append(rules, step.Rule)
		case *ir.Facts:
			last := wm.Nil
			for fields := range step.All() {
				if len(fields) > 0 && fields[0] != last {
					last = fields[0]
					add(last, driver.Insert, nil)
				}
			}
		case *ir.Command:
			if step.Verb == "remove" {
				add(wm.Nil, driver.Delete, nil)
			}
		}
	}
	for _, rule := range rules {
		for action := range ir.Walk(rule.Actions) {
			t, class := action.Traits(), wm.Nil
			if slot := ir.ElementOf(action); slot >= 0 && slot < len(rule.Positives) {
				class = rule.Positives[slot].Class
			}
			statement, isSQL := action.(*ir.SQL)
			switch {
			case isSQL && session.IsSelect(statement.Statement):
			case t.Change == ir.MakesAnything:
				writes = append(writes, driver.Touch{Verb: driver.Delete}, driver.Touch{Verb: driver.Update}, driver.Touch{Verb: driver.Insert})
			case t.Change == ir.Makes:
				add(t.Class, driver.Insert, nil)
			case t.Change == ir.Unmakes:
				add(t.Class, driver.Delete, nil)
			case t.Change == ir.Removes:
				add(class, driver.Delete, nil)
			case t.MayChangeClass:
				add(class, driver.Delete, nil)
				add(class, driver.Update, nil)
				add(wm.Nil, driver.Insert, nil)
			case t.Change == ir.Modifies:
				add(class, driver.Update, t.Operands)
			}
		}
	}
	return writes
}

// columnsSetBy returns the columns to which the items of a modify give values, or nil if they may be any.
func (t *table) columnsSetBy(items []ir.Expr) (names []string) {
	if len(items)%2 != 0 || slices.ContainsFunc(t.Columns, func(c *driver.Column) bool { return c.Generated }) {
		return nil
	}
	for pair := range slices.Chunk(items, 2) {
		label, isLabel := pair[0].(*ir.Label)
		if !isLabel || label.Name != nil || t.ColumnOf(label.Field) == nil {
			return nil
		}
		switch pair[1].(type) {
		case *ir.Label, *ir.Substr, *ir.SetValues, *ir.Accept: // not just one value
			return nil
		}
		names = append(names, t.ColumnOf(label.Field).Name)
	}
	return names
}

// checkForeseen refuses a write that [plan.writesOf] did not expect, if the plan cannot follow its effects.
func (p *plan) checkForeseen(b *session.Batch) error {
	if b.Verb == driver.Keep {
		return nil
	}
	effects := p.links.Reach(b.Touch())
	for _, t := range p.tables {
		if driver.Touches(effects, t.Table.Table) && (t.remote || t.whyHeld != "" && !b.Target.Held) {
			return fmt.Errorf("this change to %s sets off a trigger or a cascade that may reach %s, which matching in the database can follow "+
				"only if a rule of the program makes such a change", b.Table.Name, t.Name)
		}
	}
	return nil
}
