// Package catalog knows the rules and rulesets of a program by name: which exist, how they nest,
// which are active, and in what order they stand.
//
// Rules and rulesets are members, numbered by age. They share one space of names, since
// precedes and activate take either. A change that is refused changes nothing.
package catalog

import (
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
)

// A Catalog is a set of rules and rulesets.
type Catalog struct {
	Order   *conflict.Order
	members []Member
	byName  map[string]int

	deductive, maintained bool // some ruleset is
}

// A Member is a rule or a ruleset.
type Member struct {
	Name     ir.Name
	Rule     *ir.Rule    // nil for a ruleset
	Ruleset  *ir.Ruleset // nil for a rule
	Control  *ir.Control // of a deductive ruleset
	Hidden   bool        // a rule that the engine made for a query
	Gone     bool        // excised or replaced
	inactive bool
}

// ErrUnknown is the cause of every error about a name that nothing has.
var ErrUnknown = errors.New("there is no rule or ruleset")

// New returns an empty catalog.
func New() *Catalog { return &Catalog{Order: &conflict.Order{}, byName: map[string]int{}} }

// Clone returns a copy that can change without affecting c.
func (c *Catalog) Clone() *Catalog {
	return &Catalog{Order: c.Order.Clone(), members: slices.Clone(c.members), byName: maps.Clone(c.byName),
		deductive: c.deductive, maintained: c.maintained}
}

// Len returns the number that the next member will get.
func (c *Catalog) Len() int { return len(c.members) }

// Member returns a member by its number.
func (c *Catalog) Member(id int) *Member { return &c.members[id] }

// Rules visits the rules that exist, oldest first.
func (c *Catalog) Rules() iter.Seq2[int, *ir.Rule] {
	return func(yield func(int, *ir.Rule) bool) {
		for id := range c.members {
			if m := &c.members[id]; m.Rule != nil && !m.Gone && !m.Hidden && !yield(id, m.Rule) {
				return
			}
		}
	}
}

// InOrder returns the numbers of the rules in their total order.
func (c *Catalog) InOrder() []int {
	var ids []int
	for id := range c.Rules() {
		ids = append(ids, id)
	}
	slices.SortFunc(ids, c.Order.Compare)
	return ids
}

// Has reports whether some member has a name.
func (c *Catalog) Has(name ir.Name) bool {
	_, ok := c.byName[name.Key]
	return ok
}

// Find returns the number of the member that has a name.
func (c *Catalog) Find(name ir.Name) (int, *diag.Error) {
	if id, ok := c.byName[name.Key]; ok {
		return id, nil
	}
	var names []string
	for _, id := range c.byName {
		names = append(names, c.members[id].Name.Text)
	}
	return 0, diag.Errorf(name.Pos, "%w named %s%s", ErrUnknown, diag.Shorten(name.Text), diag.Suggest("", name.Text, names))
}

// FindRule is Find for a name that must be a rule's.
func (c *Catalog) FindRule(name ir.Name) (int, *diag.Error) {
	id, err := c.Find(name)
	if err == nil && c.members[id].Rule == nil {
		err = diag.Errorf(name.Pos, "%s is a ruleset, not a rule", name.Text)
	}
	return id, err
}

// Inactive returns the rule itself or the ruleset around it that is deactivated, or nil.
func (c *Catalog) Inactive(id int) *Member {
	for ; id != conflict.Top; id = c.Order.Parent(id) {
		if c.members[id].inactive {
			return &c.members[id]
		}
	}
	return nil
}

// Within reports whether a member is the given one or lies inside it.
func (c *Catalog) Within(id, outer int) bool {
	for id != outer && id != conflict.Top {
		id = c.Order.Parent(id)
	}
	return id == outer
}

func (c *Catalog) parent(name ir.Name) (int, *diag.Error) {
	if name.Key == "" {
		return conflict.Top, nil
	}
	id, err := c.Find(name)
	switch {
	case err != nil:
		err.Err = fmt.Errorf("%w (a ruleset is declared before its rules, with (ruleset %s))", err.Err, name.Text)
	case c.members[id].Ruleset == nil:
		err = diag.Errorf(name.Pos, "%s is a rule, not a ruleset", name.Text)
	}
	return id, err
}

func (c *Catalog) add(m Member, parent int, priority float64) int {
	c.members, c.byName[m.Name.Key] = append(c.members, m), len(c.members)
	return c.Order.Add(parent, priority)
}

// DeclareRuleset adds a ruleset. Declaring the same one again does nothing.
func (c *Catalog) DeclareRuleset(ruleset *ir.Ruleset) *diag.Error {
	parent, err := c.parent(ruleset.Parent)
	switch old, exists := c.byName[ruleset.Name.Key]; {
	case err != nil:
		return err
	case !exists:
		if err := c.checkNesting(ruleset, parent); err != nil {
			return err
		}
		c.deductive, c.maintained = c.deductive || ruleset.Deductive, c.maintained || ruleset.Maintained
		c.add(Member{Name: ruleset.Name, Ruleset: ruleset}, parent, 0)
	case c.members[old].Ruleset == nil:
		return diag.Errorf(ruleset.Name.Pos, "%s is already the name of a rule", ruleset.Name.Text)
	case c.Order.Parent(old) != parent || c.members[old].Ruleset.Deductive != ruleset.Deductive || c.members[old].Ruleset.Maintained != ruleset.Maintained:
		return diag.Errorf(ruleset.Name.Pos, "ruleset %s was declared differently at %s", ruleset.Name.Text, c.members[old].Name.Pos)
	}
	return nil
}

// None stands for no member.
const None = -1

// Define adds a rule, and returns its number and that of the rule which it replaces, or None. The
// new rule takes over the precedes pairs of the old one, where its ruleset and priority allow.
func (c *Catalog) Define(rule *ir.Rule) (id, replaced int, err *diag.Error) {
	parent, err := c.parent(rule.Ruleset)
	old, exists := c.byName[rule.Name.Key]
	switch {
	case err != nil:
		return None, None, err
	case !exists:
		return c.add(Member{Name: rule.Name, Rule: rule}, parent, rule.Priority), None, nil
	case c.members[old].Rule == nil:
		return None, None, diag.Errorf(rule.Name.Pos, "%s is already the name of a ruleset", rule.Name.Text)
	}
	before, after := c.Order.Pairs(old)
	c.Excise(old)
	id = c.add(Member{Name: rule.Name, Rule: rule, inactive: c.members[old].inactive && !c.isMaintained(parent)}, parent, rule.Priority)
	for _, other := range before {
		_ = c.Order.Precede(other, id) // a pair that is refused is dropped
	}
	for _, other := range after {
		_ = c.Order.Precede(id, other)
	}
	return id, old, nil
}

// Excise removes a rule.
func (c *Catalog) Excise(id int) {
	c.Order.Isolate(id)
	c.members[id].Gone = true
	delete(c.byName, c.members[id].Name.Key)
}
