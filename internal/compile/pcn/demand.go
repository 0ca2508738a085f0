package pcn

import (
	"fmt"
	"maps"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A Rewriting derives only those tuples of a class that have given values in some fields.
//
// De Maindreville and Simon push a query's constants into a recursive rule where they pass through
// it unchanged. Here the constants are data: a demand, which is a tuple of a hidden class. Each rule
// gets a guard, a condition that matches a demand.
//
// Where a value does change on its way, a further rule derives
// the demand for the next step, as in the magic sets of Bancilhon, Maier, Sagiv and Ullman. The
// rules write to the real relations, of which they derive a part.
type Rewriting struct {
	Seed    wm.Value   // the demand class for the query itself
	Demands []wm.Value // all of them
	Rules   []Rewritten
	Whole   []*Transition // rules that must run as they are

	net     *Net
	symbols *wm.Symbols
	classes map[string]wm.Value
	whole   map[wm.Value]bool
}

// A Rewritten is a rule with a guard, or one that derives a demand for the rule that it came from.
type Rewritten struct {
	*ir.Rule
	From     *Transition
	IsDemand bool
}

// Rewrite rewrites the rules for a query that gives values for the bound fields of a class. The rules
// that can affect the class must do nothing but add tuples.
func (n *Net) Rewrite(symbols *wm.Symbols, class wm.Value, bound []int) *Rewriting {
	r := &Rewriting{net: n, symbols: symbols, classes: map[string]wm.Value{}, whole: map[wm.Value]bool{}}
	r.Seed = r.demand(class, bound)
	return r
}

func (r *Rewriting) needWhole(class wm.Value) {
	if !r.whole[class] {
		r.whole[class], r.Whole = true, append(r.Whole, r.net.Slice(class)...)
	}
}

// mostDemands limits the demand classes, of which a wide relation can need one for each subset of
// its fields. Past the limit, a class is derived whole.
const mostDemands = 200

// demand returns the demand class for the bound fields of a class, and rewrites the rules that
// write the class. It returns nil if the class has to be derived whole.
func (r *Rewriting) demand(class wm.Value, bound []int) wm.Value {
	name := fmt.Sprint("(demand ", r.symbols.Text(class), " ", bound, ")")
	if demand, done := r.classes[name]; done {
		return demand
	}
	writers := slices.Collect(r.net.Feeders(class))
	nested := func(arc *Arc) bool {
		return arc.Transition.Rule.HasSets || !slices.Contains(arc.Transition.Rule.Actions, arc.Action)
	}
	if len(writers) == 0 || len(bound) == 0 || class.IsNil() || len(r.classes) == mostDemands || slices.ContainsFunc(writers, nested) {
		r.needWhole(class)
		return wm.Nil
	}
	demand := r.symbols.Keep(r.symbols.Exact(name))
	r.classes[name], r.Demands = demand, append(r.Demands, demand)
	for _, arc := range writers {
		guard := guardFor(arc.Transition.Rule, arc.Action, demand, bound)
		// The copy shares its conditions and variables with the rule, so their formulas stay valid.
		guarded := *arc.Transition.Rule
		guarded.Conditions, guarded.Positives = append(slices.Clip(guarded.Conditions), guard), append(slices.Clip(guarded.Positives), guard)
		r.Rules = append(r.Rules, Rewritten{Rule: &guarded, From: arc.Transition})
		r.passDemand(arc.Transition, guard)
	}
	return demand
}

// guardFor returns a condition that matches the demands which a make could satisfy. A field that
// is computed cannot be tested, so any demand will do for it.
func guardFor(rule *ir.Rule, head ir.Action, demand wm.Value, bound []int) *ir.Condition {
	guard := &ir.Condition{Index: len(rule.Positives), Leads: true, Class: demand, Constants: []ir.ConstantTest{{Value: demand}}}
	values := ir.StaticFields(head.Traits().Operands, 0)
	for i, field := range bound {
		switch x := values[field].(type) {
		case *ir.Constant:
			guard.Constants = append(guard.Constants, ir.ConstantTest{Field: i + 1, Value: x.Value})
		case *ir.Variable:
			if x.Condition != nil && !rule.Rebinds(x) {
				guard.Uses = append(guard.Uses, ir.Use{Field: i + 1, Variable: x})
			}
		}
	}
	return guard
}

// passDemand adds a rule that derives the demand for each condition of t. It starts from the guard's
// values, and takes next the condition that shares the most variables with those before it.
func (r *Rewriting) passDemand(t *Transition, guard *ir.Condition) {
	var waiting []*ir.Condition
	for _, arc := range t.Inputs {
		if arc.Kind == Reads && !arc.Condition.Class.IsNil() {
			waiting = append(waiting, arc.Condition)
		} else {
			r.needWhole(arc.Place.Class)
		}
	}
	for before := []*ir.Condition{guard}; len(waiting) > 0; {
		joins := func(c *ir.Condition) int {
			return len(slices.DeleteFunc(slices.Clone(c.Uses), func(use ir.Use) bool { return !isKnown(use, before) }))
		}
		next := slices.MaxFunc(waiting, func(a, b *ir.Condition) int { return joins(a) - joins(b) })
		fields, values := knownFields(next, before)
		if demand := r.demand(next.Class, fields); !demand.IsNil() {
			r.Rules = append(r.Rules, Rewritten{Rule: demandRule(t.Rule, before, demand, values), From: t, IsDemand: true})
		}
		waiting, before = slices.DeleteFunc(waiting, func(c *ir.Condition) bool { return c == next }), append(before, next)
	}
}

func isKnown(use ir.Use, before []*ir.Condition) bool {
	return use.Predicate == wm.Equal && slices.ContainsFunc(before, func(c *ir.Condition) bool {
		_, binds := c.FieldOf(use.Variable)
		return binds
	})
}

// knownFields returns the fields of c that must equal a constant or an earlier value, in order.
func knownFields(c *ir.Condition, before []*ir.Condition) (fields []int, values []ir.Expr) {
	known := map[int]ir.Expr{}
	for field, value := range c.Equalities() {
		known[field] = &ir.Constant{Value: value}
	}
	for _, use := range c.Uses {
		if isKnown(use, before) {
			known[use.Field] = use.Variable
		}
	}
	fields = slices.Sorted(maps.Keys(known))
	for _, field := range fields {
		values = append(values, known[field])
	}
	return fields, values
}

// demandRule returns a rule that makes a demand when conditions match. It leaves out their
// calls, their :test clauses and their comparisons with variables other than equality, which at
// worst demands more than is needed.
func demandRule(from *ir.Rule, conditions []*ir.Condition, demand wm.Value, values []ir.Expr) *ir.Rule {
	rule := &ir.Rule{Name: from.Name}
	copies := map[*ir.Variable]*ir.Variable{}
	for i, original := range conditions {
		c := &ir.Condition{Pos: original.Pos, Index: i, Class: original.Class, Constants: original.Constants}
		for _, use := range original.Uses {
			if use.Predicate != wm.Equal {
				continue
			}
			if copies[use.Variable] == nil {
				copies[use.Variable] = &ir.Variable{Slot: len(rule.Variables), Condition: c, Field: use.Field}
				rule.Variables = append(rule.Variables, copies[use.Variable])
			}
			c.Uses = append(c.Uses, ir.Use{Field: use.Field, Variable: copies[use.Variable]})
		}
		rule.Conditions = append(rule.Conditions, c)
	}
	head := &ir.Make{Class: demand, Items: []ir.Expr{&ir.Constant{Value: demand}}}
	for _, value := range values {
		if v, ok := value.(*ir.Variable); ok {
			value = copies[v]
		}
		head.Items = append(head.Items, value)
	}
	rule.Positives, rule.Inputs, rule.Actions = rule.Conditions, rule.Variables, []ir.Action{head}
	return rule
}
