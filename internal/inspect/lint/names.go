package lint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// checkClasses reports each class that nothing makes, where it is first needed.
func (c *checker) checkClasses() {
	made := speller{}
	for class := range c.supply.made {
		made.add(c.Symbols.Text(class))
	}
	seen := map[wm.Value]bool{wm.Nil: true}
	for _, required := range []bool{true, false} {
		for _, r := range c.rules {
			for p := range r.Patterns() {
				if p.Required() == required && !c.supply.made[p.Class] && !seen[p.Class] {
					seen[p.Class] = true
					c.reportUnmade(r, p, made)
				}
			}
		}
	}
}

func (c *checker) reportUnmade(r *rule, p *ir.Condition, made speller) {
	message := "nothing makes class " + c.text(p.Class)
	if meant, ok := made.meant(c.Symbols.Text(p.Class)); ok && c.Schema.Class(p.Class) == nil {
		c.report(r, p.Pos, "unmade-class", false, message+"; did you mean "+meant+"?")
		return
	}
	if p.Required() {
		message += ", so rule " + r.Name.Text + " cannot fire unless it comes as input"
	}
	c.report(r, p.Pos, "unmade-class", !p.Required() || c.supply.made[wm.Nil] || c.isInput(r, p.Class), message)
}

// isInput reports whether a class probably comes from data that is not being checked: the sources
// hold no facts, and the class is declared or, like (start), is all that a rule waits for.
func (c *checker) isInput(r *rule, class wm.Value) bool {
	return !c.supply.hasData && (c.Schema.Class(class) != nil || len(r.Positives) == 1 && len(r.Positives[0].Uses) == 0)
}

// checkAttributes reports attributes that only another class declares. OPS5 allows them, and they
// then stand for whatever this class has in that field.
func (c *checker) checkAttributes(r *rule) {
	for p := range r.Patterns() {
		c.checkLabels(r, p.Class, p.Pos, false)
	}
	for action := range ir.Walk(r.Actions) {
		t, classes := action.Traits(), r.ClassesChanged(action)
		if (t.Change == ir.Makes || t.Change == ir.Modifies) && len(classes) == 1 && !t.MayChangeClass {
			c.checkLabels(r, classes[0], action.Position(), true)
		}
	}
}

// checkLabels reads the form at pos again, as resolution keeps only the numbers of fields.
func (c *checker) checkLabels(r *rule, name wm.Value, pos diag.Pos, writes bool) {
	class := c.Schema.Class(name)
	if class == nil || len(class.Attributes) == 0 {
		return
	}
	scanner, depth := syntax.NewScanner(pos), 0
	for kind := scanner.Next(); kind != syntax.End; kind = scanner.Next() {
		switch kind {
		case syntax.List, syntax.Brackets:
			depth++
		case syntax.CloseList, syntax.CloseBrackets:
			if depth--; depth <= 0 {
				return
			}
		case syntax.Caret:
			if depth == 1 && scanner.Next() == syntax.Word {
				c.checkLabel(r, class, scanner.Token, writes)
			}
		}
	}
}

func (c *checker) checkLabel(r *rule, class *wm.Class, label syntax.Term, writes bool) {
	a, known := c.Schema.Attribute(class.Name, label.Text)
	if _, own := class.Attribute(label.Text); own || !known || a.Bound {
		return
	}
	if _, taken := class.Holder(a.Field); taken && writes {
		return // the load has warned of it
	}
	message := fmt.Sprintf("class %s does not declare ^%s", c.text(class.Name), label.Text)
	alias, clashes := class.AttributeAt(a.Field)
	if clashes {
		message += ", so here it means ^" + alias.Name
	}
	if c.foreign[message]++; c.foreign[message] > 1 {
		return
	}
	hint := diag.Suggest("^", label.Text, class.AttributeNames())
	stock := c.supply.stocks[classField{class.Name, a.Field}]
	c.report(r, label.Pos, "foreign-attribute", !clashes && hint == "" && stock != nil, message+hint)
}

// checkVariables reports variables that occur once, unless their name starts with _.
func (c *checker) checkVariables(r *rule) {
	bare := func(v *ir.Variable) string { return strings.Trim(v.Name, "<>") }
	once := func(v *ir.Variable) bool {
		return v.Condition != nil && v.Mentions == 1 && v.Name != "" && !strings.HasPrefix(bare(v), "_")
	}
	if !slices.ContainsFunc(r.Variables, once) {
		return
	}
	for _, v := range r.Variables {
		if !once(v) {
			continue
		}
		message := v.Name + " is used only once, so it matches anything"
		if meant, ok := earlierNames(r, v).meant(bare(v)); ok {
			c.report(r, v.Pos, "misspelt-variable", false, message+"; did you mean <"+meant+">?")
		} else {
			c.report(r, v.Pos, "single-use-variable", false, message)
		}
	}
}

// earlierNames returns the variables of other conditions that v could have been meant to join.
func earlierNames(r *rule, v *ir.Variable) speller {
	names := speller{}
	for _, other := range r.Variables[:min(len(r.Variables), mostCompared)] {
		if other.Condition != nil && other.Condition != v.Condition && (other.Slot < v.Slot || other.Mentions > 1) {
			names.add(strings.Trim(other.Name, "<>"))
		}
	}
	return names
}
