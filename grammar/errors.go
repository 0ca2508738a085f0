package grammar

import (
	"fmt"
	"slices"
	"strings"

	"github.com/antlr4-go/antlr/v4"

	"github.com/c5/c5/grammar/internal/parser"
	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/diag"
)

// bailOut ends the parse of a form at its first mistake. The runtime's own BailErrorStrategy
// only sets a flag that each rule clears again, so this one unwinds the stack.
type bailOut struct{ *antlr.DefaultErrorStrategy }

// A mistake is the panic with which bailOut unwinds, and which run recovers. It carries the
// innermost grammar rule that was being parsed.
type mistake struct{ within antlr.ParserRuleContext }

func (*bailOut) Sync(antlr.Parser) {}

func (*bailOut) RecoverInline(p antlr.Parser) antlr.Token { panic(mistake{p.GetParserRuleContext()}) }

func (*bailOut) ReportError(p antlr.Parser, _ antlr.RecognitionException) {
	panic(mistake{p.GetParserRuleContext()})
}

// explain says in the user's terms why tokens[at] cannot continue the given grammar rule.
func explain(within antlr.ParserRuleContext, tokens []token, at int) (diag.Pos, string) {
	found, before, open := &tokens[at], &tokens[at-1], first(within)
	switch within.GetRuleIndex() {
	case parser.C5RULE_name:
		if before.Kind == syntax.Caret {
			return found.Pos, fmt.Sprintf("expected an attribute or a field number after ^, found %s", found)
		}
		return found.Pos, fmt.Sprintf("expected the name of the rule, found %s", found)
	case parser.C5RULE_production:
		return explainRule(tokens, at)
	case parser.C5RULE_condition:
		if before.Kind == syntax.Word {
			return found.Pos, fmt.Sprintf("expected a condition after %s, found %s", before, found)
		}
		return found.Pos, fmt.Sprintf("unexpected %s; an element variable is written { (class ...) <name> }", found)
	case parser.C5RULE_negation, parser.C5RULE_pattern:
		if slices.ContainsFunc(within.GetChildren(), isFilter) && found.Kind != syntax.CloseList && found.Kind != syntax.CloseBrackets {
			return found.Pos, fmt.Sprintf("a :test closes its condition, so %s must come before it", found)
		}
		return explainPattern(open, before, found)
	case parser.C5RULE_field, parser.C5RULE_restriction, parser.C5RULE_atom:
		return explainField(within, tokens, at)
	}
	if before.tokenType == parser.C5CLAUSE {
		return found.Pos, fmt.Sprintf("expected something after %s, found %s", before, found)
	}
	if rule := within.GetRuleIndex(); rule == parser.C5RULE_term || rule == parser.C5RULE_call {
		return open.Pos, fmt.Sprintf("this %s is closed by %s", open, found)
	}
	return found.Pos, fmt.Sprintf("this %s closes nothing", found)
}

func isFilter(node antlr.Tree) bool {
	_, ok := node.(*parser.FilterContext)
	return ok
}

func explainRule(tokens []token, at int) (diag.Pos, string) {
	found := &tokens[at]
	switch {
	case found.Kind == syntax.CloseList && at == len(tokens)-2:
		return tokens[0].Pos, fmt.Sprintf("rule %s ends before any -->; is it missing, or is there a ) too many?", &tokens[2])
	case found.Is("-"):
		return found.Pos, "- must be followed by a condition in ( ); a negated condition has no element variable"
	case strings.ContainsAny(found.Text, "–—−→"):
		return found.Pos, fmt.Sprintf("%s has a typographic dash or arrow; type - and --> with plain hyphens", found)
	}
	keywords := slices.Concat(clauseKeywords, markerKeywords, []string{"-->"})
	return found.Pos, fmt.Sprintf("expected a condition or -->, found %s%s", found, diag.Suggest("", found.Text, keywords))
}

func explainPattern(open, before, found *token) (diag.Pos, string) {
	switch {
	case before.tokenType == parser.C5NOT && found.Kind == syntax.Brackets:
		return found.Pos, "a negated condition cannot be a set; write -( ... )"
	case found.Kind == syntax.List || found.Kind == syntax.Brackets || found.tokenType == parser.C5NOT:
		return found.Pos, fmt.Sprintf("unexpected %s inside a condition; is the condition before it closed?", found)
	case found.Kind == syntax.CloseList || found.Kind == syntax.CloseBrackets:
		return open.Pos, fmt.Sprintf("this %s is closed by %s", open, found)
	}
	return found.Pos, fmt.Sprintf("unexpected %s in a condition", found)
}

func explainField(within antlr.ParserRuleContext, tokens []token, at int) (diag.Pos, string) {
	found, before, open := &tokens[at], &tokens[at-1], first(within)
	if field, ok := within.(*parser.FieldContext); ok && field.Label() != nil {
		open = &tokens[last(field.Label()).index+1]
	}
	switch {
	case open == found: // nothing has been opened
	case open.tokenType == parser.C5LBRACE:
		return open.Pos, fmt.Sprintf("this { is not closed before %s", found)
	case open.tokenType == parser.C5LCHOICE:
		return open.Pos, fmt.Sprintf("this << is not closed before %s; >> needs a space before it", found)
	}
	return found.Pos, fmt.Sprintf("expected a value after %s, found %s", before, found)
}

// missingParenthesisHint guesses from the indentation where an unclosed form lacks its ). It names
// the first inner list that is still open when a later line is indented no further than that list.
func missingParenthesisHint(tokens []token) string {
	type opening struct {
		pos    diag.Pos
		indent int
	}
	var open []opening
	for i := 1; i < len(tokens); i++ {
		t := &tokens[i]
		gap := t.Pos.File.Text[tokens[i-1].end:t.Pos.Offset]
		indent := -1
		if n := strings.LastIndexByte(gap, '\n'); n >= 0 {
			indent = len(gap) - n
		}
		if n := len(open); n > 0 && indent >= 0 && t.Kind != syntax.CloseList && indent <= open[0].indent {
			line, _, _ := open[0].pos.Locate()
			return fmt.Sprintf("; a ) seems to be missing on line %d", line)
		}
		if t.Kind == syntax.List {
			open = append(open, opening{t.Pos, indent})
		} else if t.Kind == syntax.CloseList && len(open) > 0 {
			open = open[:len(open)-1]
		}
	}
	return ""
}
