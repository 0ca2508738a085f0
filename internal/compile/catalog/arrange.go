package catalog

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
)

// Arrange applies precedes, unprecedes, activate, deactivate or excise, and returns the members
// that it names.
func (c *Catalog) Arrange(action *ir.Arrange) ([]int, *diag.Error) {
	find := c.Find
	if action.Verb == "excise" {
		find = c.FindRule
	}
	ids := make([]int, len(action.Names))
	for i, name := range action.Names {
		var err *diag.Error
		if ids[i], err = find(name); err == nil && action.Verb == "deactivate" {
			err = c.checkDeactivation(name, ids[i])
		}
		if err != nil {
			return nil, err
		}
	}
	if action.Verb == "precedes" {
		return ids, c.precede(action.Pos, ids)
	}
	for i, id := range ids {
		switch {
		case action.Verb == "excise":
			c.Excise(id)
		case action.Verb != "unprecedes":
			c.members[id].inactive = action.Verb == "deactivate"
		case i > 0:
			c.Order.Unprecede(ids[i-1], id)
		}
	}
	return ids, nil
}

// PrecedeAll applies many precedes forms, and returns why some were refused.
//
// Adding a pair updates every member before it, so a long chain would take quadratic time if it
// were added from its head. The forms are therefore applied from the tail. If they hold a cycle,
// they are applied as written, so that the error names the form that closes it.
func (c *Catalog) PrecedeAll(forms []*ir.Arrange) (refusals []*diag.Error) {
	successors := map[string][]string{}
	for _, form := range forms {
		for i, name := range form.Names[1:] {
			successors[form.Names[i].Key] = append(successors[form.Names[i].Key], name.Key)
		}
	}
	const open = -1 // as a height: still being measured, so meeting it again means a cycle
	heights, cyclic := map[string]int{}, false
	var measure func(key string) int
	measure = func(key string) int {
		if cyclic = cyclic || heights[key] == open; heights[key] == 0 {
			heights[key] = open
			height := 1
			for _, next := range successors[key] {
				height = max(height, measure(next)+1)
			}
			heights[key] = height
		}
		return heights[key]
	}
	for key := range successors {
		measure(key)
	}
	if !cyclic {
		byHeight := make([][]*ir.Arrange, len(heights)+1)
		for _, form := range forms {
			height := heights[form.Names[0].Key]
			byHeight[height] = append(byHeight[height], form)
		}
		forms = slices.Concat(byHeight...)
	}
	for _, form := range forms {
		if _, err := c.Arrange(form); err != nil {
			refusals = append(refusals, err)
		}
	}
	return refusals
}

// precede puts each of ids before the next, or changes nothing if a pair is refused. It starts at
// the tail, where each pair has the fewest predecessors to update.
func (c *Catalog) precede(pos diag.Pos, ids []int) *diag.Error {
	var added [][2]int
	for i := len(ids) - 1; i > 0; i-- {
		first, second := ids[i-1], ids[i]
		if c.Order.Declared(first, second) {
			continue
		}
		if err := c.Order.Precede(first, second); err != nil {
			refusal := diag.Errorf(pos, "%s cannot precede %s: %w%s", c.name(first), c.name(second), err, c.explain(err, first, second))
			for _, pair := range added {
				c.Order.Unprecede(pair[0], pair[1])
			}
			return refusal
		}
		added = append(added, [2]int{first, second})
	}
	return nil
}

func (c *Catalog) name(id int) string { return c.members[id].Name.Text }

// explain returns the end of the message for a refused pair: the details, and what to do.
func (c *Catalog) explain(err error, first, second int) string {
	switch {
	case errors.Is(err, conflict.ErrCycle):
		names := []string{c.name(first)}
		for _, id := range c.Order.Chain(second, first) {
			names = append(names, c.name(id))
		}
		return ", " + strings.Join(names, " -> ") + "; drop one of these pairs"
	case errors.Is(err, conflict.ErrAgainstPriority):
		return fmt.Sprintf(", %v and %v; change a :priority or drop the pair", c.priority(first), c.priority(second))
	}
	return fmt.Sprintf(" (%s; %s); order the rulesets instead", c.path(first), c.path(second))
}

func (c *Catalog) priority(id int) float64 {
	if rule := c.members[id].Rule; rule != nil {
		return rule.Priority
	}
	return 0
}

func (c *Catalog) path(id int) string {
	text := c.name(id)
	if c.Order.Parent(id) == conflict.Top {
		return text + " is in none"
	}
	for id = c.Order.Parent(id); id != conflict.Top; id = c.Order.Parent(id) {
		text += " in " + c.name(id)
	}
	return text
}
