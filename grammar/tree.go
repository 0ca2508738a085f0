package grammar

import (
	"github.com/antlr4-go/antlr/v4"

	"github.com/c5/c5/grammar/internal/parser"
	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/diag"
)

// A formParser parses one form after another and turns ANTLR's trees into ours.
type formParser struct {
	stream tokenStream
	parser *parser.C5 // made on first use, as a file of facts needs none
}

// ParsePattern parses terms, the last arguments of a command, as the inside of a condition.
// It returns nil after a mistake.
func ParsePattern(command syntax.Term, terms []syntax.Term, problems *diag.List) *syntax.Condition {
	end := command.Pos.Offset + len(command.Text)
	start := diag.Pos{File: command.Pos.File, Offset: end - 1}
	if len(terms) > 0 {
		start = terms[0].Pos
	}
	tokens := []token{{Term: syntax.Term{Pos: command.Pos, Kind: syntax.List, Text: "("}}}
	for scanner := syntax.NewScanner(start); scanner.Offset < end; {
		scanner.Next()
		tokens = append(tokens, token{Term: scanner.Token, end: scanner.Offset})
	}
	var f formParser
	f.stream.load(tokens)
	f.stream.markKeywords(0)
	if tree, ok := run(&f, (*parser.C5).Pattern, problems); ok {
		return pattern(tree)
	}
	return nil
}

// run parses the loaded tokens with one rule of the grammar.
func run[Tree antlr.Tree](f *formParser, rule func(*parser.C5) Tree, problems *diag.List) (tree Tree, ok bool) {
	if f.parser == nil {
		f.parser = parser.New(&f.stream, &bailOut{antlr.NewDefaultErrorStrategy()})
	}
	for i := range f.stream.tokens {
		f.stream.tokens[i].index = i
	}
	f.parser.SetTokenStream(&f.stream)
	f.parser.SetError(nil)
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case mistake:
			pos, message := explain(cause.within, f.stream.tokens, f.stream.next)
			problems.Errorf(pos, "%s", message)
		default:
			panic(cause)
		}
	}()
	return rule(f.parser), true
}

func (f *formParser) parse(tokens []token, problems *diag.List) syntax.Form {
	f.stream.load(tokens)
	if head := &f.stream.tokens[1]; head.Is("p") {
		head.tokenType = parser.C5P
		f.stream.markKeywords(3)
		f.stream.supplyNil(problems)
	}
	tree, ok := run(f, (*parser.C5).Form, problems)
	if !ok {
		return nil
	}
	whole := first(tree).Term
	whole.Text = whole.Pos.File.Text[whole.Pos.Offset:f.stream.tokens[len(f.stream.tokens)-2].end]
	if production := tree.Production(); production != nil {
		return rule(production, whole, f.stream.tokens)
	}
	whole.Items = terms(tree)
	return &syntax.Command{Term: whole}
}

func first(node antlr.ParserRuleContext) *token { return node.GetStart().(*token) }
func last(node antlr.ParserRuleContext) *token  { return node.GetStop().(*token) }

func source(node antlr.ParserRuleContext) string {
	start := first(node).Pos
	return start.File.Text[start.Offset:last(node).end]
}

func rule(node parser.IProductionContext, whole syntax.Term, tokens []token) *syntax.Rule {
	r := &syntax.Rule{Pos: whole.Pos, Text: whole.Text, Name: first(node.Name()).Term, Actions: terms(node)}
	for _, child := range node.GetChildren() {
		switch child := child.(type) {
		case *parser.ClauseContext:
			r.Clauses = append(r.Clauses, syntax.Clause{Keyword: first(child).Term, Argument: term(child.Term())})
		case *parser.ConditionContext:
			r.Conditions = append(r.Conditions, condition(child, tokens))
		}
	}
	return r
}

func condition(node *parser.ConditionContext, tokens []token) *syntax.Condition {
	if negated := node.Negation(); negated != nil {
		return negation(negated)
	}
	c := pattern(node.Pattern())
	c.Text = source(node)
	if closing := last(node); closing.Kind == syntax.CloseBraces {
		variable := &tokens[closing.index-1]
		if variable.Kind != syntax.Variable {
			variable = &tokens[first(node.Pattern()).index-1]
		}
		c.Variable = new(variable.Term)
	}
	for _, marker := range node.AllMarker() {
		m := syntax.Marker{Keyword: first(marker).Term}
		for _, attribute := range marker.AllLabel() {
			m.Attributes = append(m.Attributes, *label(attribute))
		}
		c.Markers = append(c.Markers, m)
	}
	return c
}

func pattern(node parser.IPatternContext) *syntax.Condition {
	open := first(node)
	return &syntax.Condition{Pos: open.Pos, Text: source(node), Set: open.Kind == syntax.Brackets, Fields: fields(node), Tests: filters(node.AllFilter())}
}

func negation(node parser.INegationContext) *syntax.Condition {
	c := &syntax.Condition{Pos: first(node).Pos, Text: source(node), Negated: true, Fields: fields(node), Tests: filters(node.AllFilter())}
	for _, part := range node.AllConjunct() {
		if negated := part.Negation(); negated != nil {
			c.Parts = append(c.Parts, negation(negated))
		} else {
			c.Parts = append(c.Parts, pattern(part.Pattern()))
		}
	}
	return c
}

func filters(nodes []parser.IFilterContext) (tests []syntax.Term) {
	for _, node := range nodes {
		tests = append(tests, term(node.Term()))
	}
	return tests
}

func fields(parent antlr.Tree) []syntax.Field {
	list := make([]syntax.Field, 0, parent.GetChildCount())
	for _, child := range parent.GetChildren() {
		node, ok := child.(*parser.FieldContext)
		if !ok {
			continue
		}
		var field syntax.Field
		for _, part := range node.GetChildren() {
			switch part := part.(type) {
			case *parser.LabelContext:
				field.Label = label(part)
			case *parser.RestrictionContext:
				field.Restrictions = append(field.Restrictions, restriction(part))
			}
		}
		list = append(list, field)
	}
	return list
}

// label returns the name after a ^, placed at the ^.
func label(node parser.ILabelContext) *syntax.Term {
	name := last(node).Term
	name.Pos = first(node).Pos
	return &name
}

func restriction(node *parser.RestrictionContext) syntax.Restriction {
	start := first(node)
	if start.tokenType == parser.C5LCHOICE {
		r := syntax.Restriction{Disjunction: true, Operand: start.Term}
		for _, choice := range node.AllChoice() {
			if call := choice.Call(); call != nil {
				r.Choices = append(r.Choices, term(call))
			} else {
				r.Choices = append(r.Choices, literal(first(choice).Term))
			}
		}
		return r
	}
	r := syntax.Restriction{Operand: last(node).Term}
	if start.tokenType == parser.C5PREDICATE {
		r.Predicate = predicates[start.Text]
	}
	if node.Atom() != nil {
		r.Operand = literal(r.Operand)
	} else if call := node.Call(); call != nil {
		r.Operand = term(call)
	}
	return r
}

// literal makes a constant of an atom that is spelled like a variable, as after // or inside << >>.
func literal(atom syntax.Term) syntax.Term {
	if atom.Kind == syntax.Variable {
		atom.Kind = syntax.Word
	}
	return atom
}

func terms(parent antlr.Tree) []syntax.Term {
	list := make([]syntax.Term, 0, parent.GetChildCount())
	for _, child := range parent.GetChildren() {
		if node, ok := child.(*parser.TermContext); ok {
			list = append(list, term(node))
		}
	}
	return list
}

func term(node antlr.ParserRuleContext) syntax.Term {
	t := first(node).Term
	if first(node) != last(node) {
		t.Text, t.Items = source(node), terms(node)
	}
	return t
}
