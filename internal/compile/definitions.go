package compile

import (
	"errors"
	"slices"

	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
)

// hoist applies the definitions that come before anything could observe them, so that engines
// need not repeat them. It returns the other steps.
func hoist(c *catalog.Catalog, steps []ir.Step, problems *diag.List) (rest []ir.Step) {
	var pairs []*ir.Arrange // cheaper to declare together
	declarePairs := func() {
		for _, err := range c.PrecedeAll(pairs) {
			problems.Add(err)
		}
		pairs = nil
	}
	defer declarePairs()
	for i, step := range steps {
		switch step := step.(type) {
		case *ir.Command:
			if step.Verb != "strategy" && step.Verb != "watch" {
				return append(rest, steps[i:]...)
			}
		case *ir.Arrange:
			if step.Verb == "precedes" {
				pairs = append(pairs, step)
				continue
			}
			declarePairs()
		case *ir.Define:
			if c.Has(step.Rule.Name) {
				declarePairs()
			}
		}
		if !defines(step) {
			rest = append(rest, step)
		} else if err := define(c, step, problems); err != nil {
			problems.Add(err)
		}
	}
	return rest
}

// TryDefinitions tries the definitions among steps on a copy of the catalog, so that their mistakes
// are found before anything runs. It returns the catalog as they leave it.
func TryDefinitions(c *catalog.Catalog, steps []ir.Step, needs Needs, problems *diag.List) *catalog.Catalog {
	if slices.ContainsFunc(steps, defines) {
		c = c.Clone()
	}
	for _, step := range steps {
		if !defines(step) {
			continue
		}
		if err := define(c, step, problems); err != nil && (!needs.builds || !errors.Is(err, catalog.ErrUnknown)) {
			problems.Add(err)
		}
	}
	return c
}

func defines(step ir.Step) bool {
	switch step.(type) {
	case *ir.Define, *ir.Ruleset, *ir.Arrange, *ir.Control:
		return true
	}
	return false
}

func define(c *catalog.Catalog, step ir.Step, problems *diag.List) (err *diag.Error) {
	switch step := step.(type) {
	case *ir.Define:
		var replaced int
		if _, replaced, err = c.Define(step.Rule); replaced != catalog.None {
			problems.Warnings = append(problems.Warnings, ReplacedWarning(step.Rule, c.Member(replaced)))
		}
	case *ir.Control:
		err = c.SetControl(step)
	case *ir.Ruleset:
		err = c.DeclareRuleset(step)
	case *ir.Arrange:
		_, err = c.Arrange(step)
	}
	return err
}

// ReplacedWarning says that a rule takes the place of another.
func ReplacedWarning(rule *ir.Rule, old *catalog.Member) *diag.Error {
	warning := diag.Errorf(rule.Name.Pos, "rule %s is defined again; this replaces the one at %s", rule.Name.Text, old.Name.Pos)
	warning.Warning = true
	return warning
}

// CheckNames looks for actions that name a rule which will never exist.
func CheckNames(c *catalog.Catalog, steps []ir.Step, needs Needs, problems *diag.List) {
	if needs.builds {
		return
	}
	defined := map[string]bool{}
	var names []ir.Name
	for _, step := range steps {
		if step, ok := step.(*ir.Define); ok {
			defined[step.Rule.Name.Key] = true
			for action := range ir.Walk(step.Rule.Actions) {
				if arrange, ok := action.(*ir.Arrange); ok {
					names = append(names, arrange.Names...)
				}
			}
		}
	}
	for _, name := range names {
		if _, err := c.Find(name); err != nil && !defined[name.Key] {
			problems.Add(err)
		}
	}
}
