package datalog

import (
	"maps"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A register is a place for an id. A rule's variables have those of their slots; constants and
// fields that are compared have the ones after.
type register = int

// A body is the conditions of a plain rule, in no order.
type body struct {
	scope
	rule      *ir.Rule
	registers []id
	constants []register
	patterns  []*atom // all atoms, also those under negations
}

// A scope is a conjunction: the whole body, or what one negation denies.
type scope struct {
	parent    *scope
	atoms     []*atom
	checks    []*check
	negations []*scope
	outer     []register // the variables that it reads and an enclosing scope binds
	computes  bool       // it has an expression, at any depth, to which spellings may matter
}

// An atom matches one row.
type atom struct {
	table *table
	scope *scope
	terms []term
}

// A term makes a column equal to a register.
type term struct {
	column   int
	register register
	spells   bool // a variable is first bound here, so it has this column's spelling
}

// A check is a filter, or compares a register with another, with constants or with a formula.
type check struct {
	predicate   wm.Predicate
	left, right register
	choices     []id
	formula     *ir.Formula
	filter      *ir.Filter
	variables   []*ir.Variable // of the formula or filter
	inverse     *inverse       // of the formula, or nil
}

// A clause is a body with the tuples that it derives for one relation.
type clause struct {
	*body
	head *table
	// direct gives the register for each column of the head. If it is nil, the actions are rehearsed.
	direct []register
	// copied has the columns of the head that always equal a variable.
	copied []term
	plans  map[goal]*plan
}

// A bodyBuilder turns a rule's conditions into a body.
type bodyBuilder struct {
	*body
	store  *Store
	atomOf map[*ir.Condition]*atom
	bound  map[*ir.Variable]bool
}

// clauses compiles a plain rule.
func (s *Store) clauses(rule *ir.Rule) (clauses []*clause) {
	b := bodyBuilder{&body{rule: rule, registers: make([]id, len(rule.Variables))}, s, map[*ir.Condition]*atom{}, map[*ir.Variable]bool{}}
	b.addAtoms(&b.scope, rule.Conditions)
	for c := range rule.Patterns() {
		b.addTests(c, b.atomOf[c])
	}
	b.addConjunctionFilters(&b.scope, rule.Conditions)
	for _, test := range rule.Tests {
		b.addFilter(&b.scope, &ir.Filter{Reading: ir.Reading{Pos: test.Pos, Source: test.Source, Rule: rule, Variables: test.Variables}, Expr: test.Expr})
	}
	for _, v := range rule.Inputs {
		b.variable(&b.scope, v)
	}

	rehearsed := slices.ContainsFunc(rule.Actions, func(a ir.Action) bool { return !b.isDirect(a) })
	for action := range ir.Walk(rule.Actions) {
		made, ok := action.(*ir.Make)
		if !ok {
			continue
		}
		c := &clause{body: b.body, head: s.derived.Get(made.Class), plans: map[goal]*plan{}}
		b.addHead(c, made, rehearsed)
		if same := slices.IndexFunc(clauses, func(other *clause) bool { return other.head == c.head }); rehearsed && same >= 0 {
			clauses[same].copied = slices.DeleteFunc(clauses[same].copied, func(t term) bool { return !slices.Contains(c.copied, t) })
		} else {
			clauses = append(clauses, c)
		}
	}
	return clauses
}

func isNegation(c *ir.Condition) bool { return c.Negated || c.Parts != nil }

func (b *bodyBuilder) addAtoms(in *scope, conditions []*ir.Condition) {
	for _, c := range conditions {
		own := in
		if isNegation(c) {
			own = &scope{parent: in}
			in.negations = append(in.negations, own)
		}
		if c.Parts != nil {
			b.addAtoms(own, c.Parts)
			continue
		}
		a := &atom{table: b.store.tableOf(c.Class), scope: own}
		own.atoms, b.patterns, b.atomOf[c] = append(own.atoms, a), append(b.patterns, a), a
	}
}

func (b *bodyBuilder) addConjunctionFilters(in *scope, conditions []*ir.Condition) {
	negations := in.negations
	for _, c := range conditions {
		if !isNegation(c) {
			continue
		}
		if c.Parts != nil {
			for _, filter := range c.Filters {
				b.addFilter(negations[0], filter)
			}
			b.addConjunctionFilters(negations[0], c.Parts)
		}
		negations = negations[1:]
	}
}

func (b *bodyBuilder) addTests(c *ir.Condition, a *atom) {
	compare := func(field int, predicate wm.Predicate, with register) {
		if predicate == wm.Equal {
			a.terms = append(a.terms, term{column: a.table.column(field), register: with})
		} else {
			a.scope.checks = append(a.scope.checks, &check{predicate: predicate, left: b.field(a, field), right: with})
		}
	}
	for _, test := range c.Constants {
		if test.Choices != nil {
			k := &check{left: b.field(a, test.Field), choices: []id{}}
			for _, choice := range test.Choices {
				k.choices = append(k.choices, b.store.values.pin(choice.Key()))
			}
			a.scope.checks = append(a.scope.checks, k)
		} else if test.Field != 0 || test.Predicate != wm.Equal || test.Value != c.Class {
			compare(test.Field, test.Predicate, b.constant(test.Value))
		}
	}
	for _, use := range c.Uses {
		if v := use.Variable; v.Condition != c || v.Field != use.Field || use.Predicate != wm.Equal {
			compare(use.Field, use.Predicate, b.variable(a.scope, v))
		}
	}
	for _, test := range c.Computed {
		k := &check{predicate: test.Predicate, left: b.field(a, test.Field), formula: test.Value, variables: test.Value.Variables}
		b.addExpression(a.scope, k)
		if test.Predicate == wm.Equal && len(k.variables) > 0 && test.Value.Alone(k.variables[0].Condition) {
			k.inverse = newInverse(b.atomOf[k.variables[0].Condition], k.formula)
		}
	}
	for _, filter := range c.Filters {
		b.addFilter(a.scope, filter)
	}
}

func (b *bodyBuilder) addFilter(in *scope, filter *ir.Filter) {
	b.addExpression(in, &check{filter: filter, variables: filter.Variables})
}

func (b *bodyBuilder) addExpression(in *scope, k *check) {
	in.checks = append(in.checks, k)
	for _, v := range k.variables {
		b.variable(in, v)
	}
	for ; in != nil; in = in.parent {
		in.computes = true
	}
}

// variable returns the register of a variable that a scope reads. Only those get a column.
func (b *bodyBuilder) variable(in *scope, v *ir.Variable) register {
	binder := b.atomOf[v.Condition]
	if !b.bound[v] {
		b.bound[v] = true
		binder.terms = append(binder.terms, term{binder.table.column(v.Field), v.Slot, true})
	}
	for ; in != nil && in != binder.scope; in = in.parent {
		if !slices.Contains(in.outer, v.Slot) {
			in.outer = append(in.outer, v.Slot)
		}
	}
	return v.Slot
}

// field returns a new register that an atom fills from a field.
func (b *bodyBuilder) field(a *atom, field int) register {
	b.registers = append(b.registers, 0)
	a.terms = append(a.terms, term{column: a.table.column(field), register: len(b.registers) - 1})
	return len(b.registers) - 1
}

func (b *bodyBuilder) constant(v wm.Value) register {
	b.constants, b.registers = append(b.constants, len(b.registers)), append(b.registers, b.store.values.pin(v))
	return len(b.registers) - 1
}

// isDirect reports whether an action only copies constants and matched values into a tuple.
func (b *bodyBuilder) isDirect(action ir.Action) bool {
	made, ok := action.(*ir.Make)
	return ok && !b.store.converts(made.Class) && !slices.ContainsFunc(made.Items, func(item ir.Expr) bool {
		switch x := item.(type) {
		case *ir.Constant, *ir.Label:
			return false
		case *ir.Variable:
			return x.Condition == nil
		}
		return true
	})
}

func (b *bodyBuilder) addHead(c *clause, made *ir.Make, rehearsed bool) {
	items := ir.StaticFields(made.Items, 0)
	for _, field := range slices.Sorted(maps.Keys(items)) {
		if field > 0 {
			c.head.column(field)
		}
	}
	if !rehearsed {
		c.direct = []register{}
	}
	for column, field := range c.head.fields {
		v, isVariable := items[field].(*ir.Variable)
		if isVariable && v.Condition != nil && !b.rule.Rebinds(v) && !b.store.converts(made.Class) {
			c.copied = append(c.copied, term{column: column, register: b.variable(&b.scope, v)})
		}
		switch constant, isConstant := items[field].(*ir.Constant); {
		case rehearsed:
		case isVariable:
			c.direct = append(c.direct, v.Slot)
		case isConstant:
			c.direct = append(c.direct, b.constant(constant.Value))
		default:
			c.direct = append(c.direct, b.constant(wm.Nil))
		}
	}
}
