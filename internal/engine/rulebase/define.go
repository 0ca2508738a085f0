package rulebase

import (
	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
)

// Define adds a rule. It returns the rule that this replaces, or nil.
func (b *Base) Define(definition *ir.Rule) (replaced *catalog.Member, _ *diag.Error) {
	id, old, err := b.ownCatalog().Define(definition)
	if err != nil {
		return nil, err
	}
	b.revised = true
	if b.Catalog.Deductive(id) != catalog.None && b.program.Config.Database == nil && definition.OnlyDerives() {
		b.space.Matcher.Omit(id, definition)
		b.rules.reserve(id + 1)
	} else {
		b.addToNetwork(id, definition)
	}
	for _, l := range b.listeners {
		if l.Added == nil {
			continue
		}
		if err := l.Added(id, definition); err != nil {
			b.Catalog.Excise(id)
			return nil, &diag.Error{Pos: definition.Name.Pos, Err: err}
		}
	}
	if old == catalog.None {
		return nil, nil
	}
	b.Rule(id).Breakpoint = b.Rule(old).Breakpoint
	b.Retire(old)
	return b.Catalog.Member(old), nil
}

// AddHidden adds a rule that runs only inside a scope, beside the one that it was made from.
func (b *Base) AddHidden(definition *ir.Rule, beside int) *Rule {
	id := b.ownCatalog().AddHidden(definition, beside)
	b.addToNetwork(id, definition)
	return b.Rule(id)
}

// Retire ends the matching of a rule for good.
func (b *Base) Retire(id int) {
	b.Reorder() // empties the agenda; the other rules come back
	b.space.Matcher.Retire(id)
	for _, l := range b.listeners {
		if l.Retired != nil {
			l.Retired(id)
		}
	}
}

// DeclareRuleset adds a ruleset.
func (b *Base) DeclareRuleset(ruleset *ir.Ruleset) *diag.Error {
	return b.ownCatalog().DeclareRuleset(ruleset)
}

// SetControl gives a deductive ruleset its control expression.
func (b *Base) SetControl(control *ir.Control) *diag.Error {
	b.revised = true
	return b.ownCatalog().SetControl(control)
}

// Arrange performs precedes, unprecedes, activate, deactivate or excise.
func (b *Base) Arrange(action *ir.Arrange) error {
	ids, err := b.ownCatalog().Arrange(action)
	if err != nil {
		return err
	}
	b.revised = true
	for _, id := range ids {
		switch action.Verb {
		case "precedes", "unprecedes":
			b.Reorder()
		case "excise":
			b.Retire(id)
		default:
			b.wakeWithin(id)
		}
	}
	return nil
}

// wakeWithin has a rule, or every rule in a ruleset, asked again.
func (b *Base) wakeWithin(member int) {
	if b.Catalog.Member(member).Rule != nil {
		b.space.Matcher.Wake(member)
		return
	}
	for id := range b.Catalog.Rules() {
		if b.Catalog.Within(id, member) {
			b.space.Matcher.Wake(id)
		}
	}
}

// ApplyRevisions lets the listeners catch up with the rules, if those have changed.
func (b *Base) ApplyRevisions() error {
	if !b.revised {
		return nil
	}
	return b.tellRevised()
}

func (b *Base) tellRevised() error {
	for _, l := range b.listeners {
		if l.Revised == nil {
			continue
		}
		if err := l.Revised(); err != nil {
			return err
		}
	}
	b.revised = false
	return nil
}

// ownCatalog returns the catalog, copied first if it is still the program's.
func (b *Base) ownCatalog() *catalog.Catalog {
	if b.Catalog == b.program.Catalog {
		b.Catalog = b.Catalog.Clone()
		b.Reorder()
	}
	return b.Catalog
}

func (b *Base) addToNetwork(id int, definition *ir.Rule) {
	if b.Catalog.Maintained(id) != catalog.None {
		b.space.Matcher.SkipRule(id, definition)
	} else {
		b.space.Matcher.AddRule(id, definition, b.Catalog.Deductive(id) != catalog.None, b.space.Memory.All())
	}
	b.rules.reserve(id + 1)
}
