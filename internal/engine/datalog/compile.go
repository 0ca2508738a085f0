package datalog

import (
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/pcn"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// compile makes the tables, the clauses and the components.
func (s *Store) compile() error {
	for _, class := range s.config.Derived {
		t := newTable(class, &s.values)
		t.supports = newTable(class, &s.values)
		s.derived.Set(class, t)
		s.relations, s.tables = append(s.relations, t), append(s.tables, t, t.supports)
	}
	sources := map[*table][]*table{}
	for _, rule := range s.config.Rules {
		for _, head := range s.made(rule.Rule) {
			for c := range rule.Patterns() {
				sources[head] = append(sources[head], s.read(c)...)
			}
		}
		for c := range rule.Patterns() { // first, so that every head fills the column
			if t := s.derived.Get(c.Class); t != nil && Plain(rule.Rule) && readsClass(rule.Rule, c) {
				t.column(0)
			}
		}
	}
	for _, tables := range pcn.Components(s.relations, func(t *table) []*table { return sources[t] }) {
		c := &component{tables: tables, stale: true, unsound: true}
		for _, t := range tables {
			t.component, t.supports.readers = c, []*component{c}
		}
		s.components = append(s.components, c)
	}
	s.stale = len(s.components)

	for _, rule := range s.config.Rules {
		if err := s.addRule(rule); err != nil {
			return err
		}
	}
	for _, c := range s.components {
		for _, t := range c.tables {
			for _, source := range sources[t] {
				c.stratum = max(c.stratum, source.component.stratum)
			}
			for _, field := range t.fields {
				t.supports.column(field)
			}
		}
		s.linearize(c)
	}
	return nil
}

func (s *Store) addRule(rule Rule) error {
	plain := Plain(rule.Rule)
	for _, head := range s.made(rule.Rule) {
		head.component.stratum = max(head.component.stratum, rule.Stratum)
		for c := range rule.Patterns() {
			switch {
			case !slices.ContainsFunc(s.read(c), func(t *table) bool { return t.component == head.component }):
			case c.Index < 0:
				return diag.Errorf(c.Pos, "rule %s depends on what it makes through this negation", rule.Name.Text)
			case !plain:
				return diag.Errorf(c.Pos, "rule %s depends on what it makes through this condition, so it can have no set, "+
					":optional, substr, computed attribute, or condition that matches several classes", rule.Name.Text)
			default:
				head.component.recursive = true
			}
		}
	}
	if !plain {
		return nil
	}
	for _, c := range s.clauses(rule.Rule) {
		own := c.head.component
		own.clauses = append(own.clauses, c)
		for _, a := range c.patterns {
			if t := a.table; t.component != own && !slices.Contains(t.readers, own) {
				t.readers, own.inputs = append(t.readers, own), append(own.inputs, t)
			}
		}
	}
	return nil
}

// readsClass reports whether a condition does more with the first field than name the class.
func readsClass(rule *ir.Rule, c *ir.Condition) bool {
	return slices.ContainsFunc(rule.Variables, func(v *ir.Variable) bool { return v.Condition == c && v.Field == 0 }) ||
		slices.ContainsFunc(c.Uses, func(u ir.Use) bool { return u.Field == 0 }) ||
		slices.ContainsFunc(c.Computed, func(t ir.ComputedTest) bool { return t.Field == 0 }) ||
		slices.ContainsFunc(c.Constants, func(t ir.ConstantTest) bool {
			return t.Field == 0 && (t.Choices != nil || t.Predicate != wm.Equal || t.Value != c.Class)
		})
}

// made returns the relations that a rule makes.
func (s *Store) made(rule *ir.Rule) (tables []*table) {
	for action := range ir.Walk(rule.Actions) {
		if t := s.derived.Get(action.Traits().Class); t != nil && !slices.Contains(tables, t) {
			tables = append(tables, t)
		}
	}
	return tables
}

// read returns the derived relations that a condition may match.
func (s *Store) read(c *ir.Condition) (tables []*table) {
	for _, class := range c.Classes() {
		if class.IsNil() {
			return s.relations
		}
		if t := s.derived.Get(class); t != nil {
			tables = append(tables, t)
		}
	}
	return tables
}

func (s *Store) tableOf(class wm.Value) *table {
	if t := s.derived.Get(class); t != nil {
		return t
	}
	if !s.Reads(class) {
		s.tables = append(s.tables, newTable(class, &s.values))
		s.base.Set(class, s.tables[len(s.tables)-1])
	}
	return s.base.Get(class)
}

func (s *Store) converts(class wm.Value) bool {
	return s.config.Converts != nil && s.config.Converts(class)
}
