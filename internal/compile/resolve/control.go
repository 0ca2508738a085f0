package resolve

import (
	"github.com/c5/c5/grammar"
	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

func (r *Resolver) control(t syntax.Term) ir.Step {
	return &ir.Control{At: ir.At{Pos: t.Pos}, Ruleset: r.name(t.Items[1]), Expr: &ir.ControlExpr{Verb: "seq", Parts: r.controlParts(t.Items[2:])}}
}

// controlParts resolves a list of expressions, in which a rule may be followed by :where.
func (r *Resolver) controlParts(terms []syntax.Term) (parts []*ir.ControlExpr) {
	for len(terms) > 0 {
		t := terms[0]
		if terms = terms[1:]; t.Kind == syntax.List {
			parts = append(parts, r.controlList(t))
			continue
		}
		leaf := &ir.ControlExpr{Rule: r.name(t)}
		for len(terms) > 0 && (terms[0].Is(":where") || leaf.Where != nil && isPattern(terms[0])) {
			if terms[0].Is(":where") {
				if terms = terms[1:]; len(terms) == 0 || !isPattern(terms[0]) {
					r.errorf(t, ":where is followed by patterns such as (2 ^attribute value), whose number is that of a condition")
					return parts
				}
			}
			leaf.Where = append(leaf.Where, ir.Where{Element: int(r.counts(terms[0].Items[:1])[0]) - 1, Pattern: r.wherePattern(t, terms[0])})
			terms = terms[1:]
		}
		parts = append(parts, leaf)
	}
	return parts
}

// wherePattern names the condition's class if this load has data, so that the pattern's constants are read
// as the cells are.
func (r *Resolver) wherePattern(rule, t syntax.Term) *ir.Condition {
	tree := grammar.ParsePattern(t, t.Items[1:], r.Problems)
	if class, known := r.usage.Matched(rule.Text, t.Items[0]); known && tree != nil && len(tree.Fields) > 0 && tree.Fields[0].Label != nil {
		test := syntax.Restriction{Predicate: wm.Equal, Operand: syntax.Term{Kind: syntax.Word, Text: class, Pos: t.Pos}}
		tree.Fields = append([]syntax.Field{{Restrictions: []syntax.Restriction{test}}}, tree.Fields...)
	}
	return r.parsedPattern(t, tree)
}

func isPattern(t syntax.Term) bool {
	return t.Kind == syntax.List && len(t.Items) > 0 && t.Items[0].Kind == syntax.Number
}

func (r *Resolver) controlList(t syntax.Term) *ir.ControlExpr {
	x := &ir.ControlExpr{Verb: t.Head()}
	switch {
	case len(t.Items) > 1 && t.Items[1].Is(":where"):
		x.Verb, x.Parts = "seq", r.controlParts(t.Items)
	case x.Verb == "seq" || x.Verb == "or" || x.Verb == "saturate":
		x.Parts = r.controlParts(t.Arguments())
	case x.Verb == "repeat":
		if r.fits(t, takes(2, ir.Many, "(repeat times expression...)")) {
			x.Times, x.Parts = r.counts(t.Items[1:2])[0], r.controlParts(t.Items[2:])
		}
	case x.Verb == "all":
		if parts := r.controlParts(t.Arguments()); len(parts) == 1 && parts[0].Rule.Key != "" {
			parts[0].Verb = "all"
			return parts[0]
		}
		r.errorf(t, "all is written (all rule [:where pattern...])")
	default:
		r.errorf(t, "expected a rule or one of all, seq, or, repeat and saturate, found %s", t)
	}
	return x
}
