// Package usage says what a program does with its classes and attributes, so that data can be
// given the shape and the reading that the rules expect.
//
// It reads syntax trees, because data has to be declared before any field has a number. Classes
// and attributes are therefore known by name, and every name may be given in any letter case that
// the program ignores. It reports no mistake: the resolver does.
//
// A use follows the value. If one rule copies orders ^total into a line, and another sums that,
// orders ^total is used as a number. See flow.go.
package usage

import (
	"slices"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// AnyClass stands for the class of an element that only the run can tell.
const AnyClass = ""

// A Mention is a name with the first place that has it.
type Mention struct {
	Name string // as spelled there
	Pos  diag.Pos
}

// A Key is an attribute of a class. Both names are folded.
type Key struct{ Class, Attribute string }

// A Use is what the rules do with the values of an attribute, wherever those go. Attributes that
// are joined have the same Use.
type Use struct {
	Ordered bool // by a predicate, min, max, least or greatest
	Sorted  bool // by an ordered foreach, which can order text too
	Number  bool // summed, computed with, ordered against a number, or matched with what can only be one
	Date    bool // passed to a date function, or compared with a date
	Boolean bool // tested against true or false, or as a truth
	Text    bool // matched with what can only be text: an attribute declared so, or a function's result
	// Constants are those that it is tested against for equality, directly or by a join with an
	// attribute that is given them. Text has the spelling, so 02134 is seen.
	Constants []syntax.Term
	Joined    []Key    // the attributes that its values must equal, and so on; it may be among them
	Compared  []Key    // the attributes that it is ordered against
	Pos       diag.Pos // of a use, for messages; without a File if there is none
}

// A Usage describes one load. A nil Usage is that of no rules.
type Usage struct {
	symbols    *wm.Symbols
	classes    map[string]*class
	order      []*class
	rules      bool
	conditions map[string][][]*class // by rule and positive condition, the classes that it may match
	graph
}

type class struct {
	Mention
	awaited     *Mention
	made        bool
	alternative bool
	attributes  []Mention
	named       map[string]bool
}

// Of reads forms, among which nils are skipped. The schema may lack classes; where it has one with
// its fields numbered, it names the fields that a form reaches by number or by position.
func Of(forms []syntax.Form, symbols *wm.Symbols, schema *wm.Schema, isExternal func(name string) bool) *Usage {
	u := &Usage{symbols: symbols, classes: map[string]*class{}, conditions: map[string][][]*class{}, graph: graph{attributes: map[Key]*node{}}}
	r := reader{Usage: u, schema: schema, isExternal: isExternal}
	for _, form := range forms {
		_, isRule := form.(*syntax.Rule)
		u.rules = u.rules || isRule
		r.form(form)
	}
	for _, control := range r.controls {
		r.variables = map[string]*node{}
		r.control(control.Arguments())
	}
	u.solve()
	return u
}

// HasRules reports whether some form is a rule.
func (u *Usage) HasRules() bool { return u != nil && u.rules }

// Classes returns every class that the forms name, in order.
func (u *Usage) Classes() (classes []Mention) {
	if u != nil {
		for _, c := range u.order {
			if c.Name != AnyClass {
				classes = append(classes, c.Mention)
			}
		}
	}
	return classes
}

// Awaited returns the classes that a condition, a query or a ppwm names, in order.
func (u *Usage) Awaited() (classes []Mention) {
	for _, c := range u.Classes() {
		if awaited := u.find(c.Name).awaited; awaited != nil {
			classes = append(classes, *awaited)
		}
	}
	return classes
}

// Awaits reports whether a condition, a query or a ppwm names a class. For AnyClass it reports
// whether some condition leaves its class open.
func (u *Usage) Awaits(class string) bool { return u.find(class).awaited != nil }

// Makes reports whether an action or a fact makes elements of a class.
func (u *Usage) Makes(class string) bool { return u.find(class).made }

// IsAlternative reports whether a condition names a class among others, between << and >>.
func (u *Usage) IsAlternative(class string) bool { return u.find(class).alternative }

// Attributes returns the attributes that the forms name on a class, in order.
func (u *Usage) Attributes(class string) []Mention { return slices.Clip(u.find(class).attributes) }

// Names reports whether the forms name an attribute on a class.
func (u *Usage) Names(class, attribute string) bool {
	return u != nil && u.find(class).named[u.symbols.Fold(attribute)]
}

// Matched returns the class of the positive condition that a number names in a rule, if it has just one.
func (u *Usage) Matched(rule string, number syntax.Term) (class string, ok bool) {
	if classes := u.matched(rule, number); len(classes) == 1 {
		return classes[0].Name, classes[0].Name != AnyClass
	}
	return "", false
}

func (u *Usage) matched(rule string, number syntax.Term) []*class {
	if u == nil || !number.Number.IsInt() {
		return nil
	}
	if positives, n := u.conditions[u.symbols.Fold(rule)], number.Number.Int(); n >= 1 && n <= int64(len(positives)) {
		return positives[n-1]
	}
	return nil
}

// Key returns the key of an attribute.
func (u *Usage) Key(class, attribute string) Key {
	return Key{u.symbols.Fold(class), u.symbols.Fold(attribute)}
}

// Use returns the use of an attribute, with that by conditions which leave their class open. The
// slices are shared and must not be changed.
func (u *Usage) Use(class, attribute string) (use Use) {
	if u == nil {
		return use
	}
	if own := u.attributes[u.Key(class, attribute)]; own != nil {
		use = own.group().use
	}
	if open := u.attributes[u.Key(AnyClass, attribute)]; open != nil {
		use.Constants, use.Joined, use.Compared = slices.Clip(use.Constants), slices.Clip(use.Joined), slices.Clip(use.Compared)
		use.add(open.group().use)
	}
	return use
}

func (u *Usage) find(name string) class {
	if u != nil {
		if c := u.classes[u.symbols.Fold(name)]; c != nil {
			return *c
		}
	}
	return class{}
}

func (u *Use) add(other Use) {
	u.Ordered, u.Number, u.Date = u.Ordered || other.Ordered, u.Number || other.Number, u.Date || other.Date
	u.Boolean, u.Text, u.Sorted = u.Boolean || other.Boolean, u.Text || other.Text, u.Sorted || other.Sorted
	u.Constants = append(u.Constants, other.Constants...)
	u.Joined = append(u.Joined, other.Joined...)
	u.Compared = append(u.Compared, other.Compared...)
	if u.Pos.File == nil {
		u.Pos = other.Pos
	}
}
