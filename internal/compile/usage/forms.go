package usage

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/c5/c5/grammar"
	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A reader walks the forms and builds the graph.
type reader struct {
	*Usage
	schema     *wm.Schema
	isExternal func(name string) bool
	controls   []syntax.Term // read last, as one may precede its rules

	// Of the form that is being read. An element is known by the classes that it may have.
	variables map[string]*node
	elements  map[string][]*class
	positives [][]*class
	lastMade  []*class
	branches  int // enclosing if and foreach actions
}

// A cursor is a field of an element: so many after a label, or else after the class.
type cursor struct {
	classes []*class
	label   string
	offset  int
	lost    bool // only the run can tell
}

func (r *reader) form(form syntax.Form) {
	r.variables, r.elements, r.positives, r.lastMade = map[string]*node{}, map[string][]*class{}, nil, nil
	switch form := form.(type) {
	case *syntax.Rule:
		for _, c := range form.Conditions {
			r.condition(c, !c.Negated)
		}
		for _, clause := range form.Clauses {
			if clause.Keyword.Is(":test") {
				r.test([]syntax.Term{clause.Argument})
			}
		}
		r.actions(form.Actions)
		r.conditions[r.symbols.Fold(form.Name.Text)] = r.positives
	case *syntax.Facts:
		r.facts(form)
	case *syntax.Command:
		r.command(form.Term)
	}
}

func (r *reader) command(t syntax.Term) {
	switch t.Head() {
	case "query", "ppwm":
		if pattern := grammar.ParsePattern(t, t.Arguments(), &diag.List{}); pattern != nil {
			r.condition(pattern, false)
		}
	case "control":
		r.controls = append(r.controls, t)
	case "types":
		r.types(t.Arguments())
	default:
		r.action(t)
	}
}

// control reads the :where patterns of an expression as further tests of the conditions that they number.
func (r *reader) control(terms []syntax.Term) {
	rule := ""
	for _, t := range terms {
		switch {
		case t.Is(":where"):
		case t.Kind != syntax.List:
			rule = t.Text
		case len(t.Items) == 0 || t.Items[0].Kind != syntax.Number:
			r.control(t.Items)
		default:
			if pattern := grammar.ParsePattern(t, t.Items[1:], &diag.List{}); pattern != nil {
				r.restrictions(r.matched(rule, t.Items[0]), pattern.Fields)
			}
		}
	}
}

func (r *reader) types(terms []syntax.Term) {
	if len(terms) == 0 || !terms[0].IsSymbol() {
		return
	}
	classes := []*class{r.class(terms[0])}
	for triple := range slices.Chunk(terms[1:], 3) {
		if len(triple) < 3 || triple[0].Kind != syntax.Caret {
			return
		}
		triple[1].Pos = triple[0].Pos
		if n := r.field(r.label(classes, triple[1])); n != nil {
			r.setType(n, triple[2].Text, triple[0].Pos)
		}
	}
}

// setType takes a type as a types form spells it.
func (r *reader) setType(n *node, spelling string, pos diag.Pos) {
	words := strings.Fields(strings.Trim(strings.ToLower(spelling), "()"))
	if len(words) == 0 {
		return
	}
	switch n.typed = true; words[0] {
	case "text":
		n.sort = ir.TextSort
	case "boolean":
		n.sort = ir.BooleanSort
	case "date", "timestamp":
		if n.sort = ir.DateSort; len(words) > 1 { // its pattern reads what flows in
			return
		}
	default:
		n.sort = ir.NumberSort
	}
	r.typed = append(r.typed, demand{n, n.sort, pos})
}

// facts reads constant make forms from the scanner.
func (r *reader) facts(form *syntax.Facts) {
	scanner := syntax.NewScanner(form.Pos)
	var terms []syntax.Term
	for range form.Count {
		terms = terms[:0]
		for depth := 0; ; {
			kind := scanner.Next()
			switch kind {
			case syntax.List:
				depth++
			case syntax.CloseList:
				depth--
			}
			if depth == 0 || kind == syntax.End {
				break
			}
			if depth == 1 && kind != syntax.List { // the ) of a (decimal ...) holds its place
				terms = append(terms, scanner.Token)
			}
		}
		if len(terms) > 1 {
			r.make(terms[1:])
		}
	}
}

func (r *reader) class(name syntax.Term) *class {
	key := r.symbols.Fold(name.Text)
	c := r.classes[key]
	if c == nil {
		c = &class{Mention: Mention{name.Text, name.Pos}, named: map[string]bool{}}
		r.classes[key], r.order = c, append(r.order, c)
	}
	return c
}

func (r *reader) anyClass(pos diag.Pos) []*class {
	return []*class{r.class(syntax.Term{Text: AnyClass, Pos: pos})}
}

// label returns the field that follows a ^, and notes the mention.
func (r *reader) label(classes []*class, t syntax.Term) cursor {
	switch {
	case t.Kind == syntax.Number && t.Number.IsInt():
		return cursor{classes: classes, offset: int(t.Number.Int()) - 1}
	case !t.IsSymbol():
		return cursor{classes: classes, lost: true}
	}
	key := r.symbols.Fold(t.Text)
	for _, c := range classes {
		if !c.named[key] {
			c.named[key], c.attributes = true, append(c.attributes, Mention{t.Text, t.Pos})
		}
	}
	return cursor{classes: classes, label: t.Text}
}

// field returns the node for the values at a cursor, or nil.
func (r *reader) field(at cursor) *node {
	if len(at.classes) == 1 {
		return r.attribute(at.classes[0], at)
	}
	nodes := make([]*node, len(at.classes))
	for i, c := range at.classes {
		nodes[i] = r.attribute(c, at)
	}
	return either(nodes...)
}

func (r *reader) attribute(c *class, at cursor) *node {
	name := at.label
	if name == "" || at.offset > 0 {
		name = r.nameAt(c, at)
	}
	if name == "" || at.lost {
		return nil
	}
	key := r.Key(c.Name, name)
	n := r.attributes[key]
	if n == nil {
		n = &node{key: key}
		r.attributes[key] = n
		if a, _ := r.declared(c).Attribute(name); a.Type != nil {
			r.setType(n, a.Type.String(), c.Pos)
		}
	}
	return n
}

func (r *reader) declared(c *class) *wm.Class {
	if name, known := r.schema.FindClass(c.Name); known {
		return r.schema.Class(name)
	}
	return nil
}

// nameAt names a field that is reached by position. One without an attribute is called ^n.
func (r *reader) nameAt(c *class, at cursor) string {
	declared, field := r.declared(c), at.offset
	if at.label != "" {
		a, own := declared.Attribute(at.label)
		if !own || a.Vector {
			return at.label
		}
		field += a.Field
	}
	if field <= 0 {
		return ""
	}
	if a, named := declared.Holder(field); named {
		return a.Name
	}
	return "^" + strconv.Itoa(field+1)
}

func (r *reader) condition(c *syntax.Condition, positive bool) {
	if c.Negated {
		outer := r.variables
		r.variables = maps.Clone(outer)
		defer func() { r.variables = outer }()
	}
	for _, part := range c.Parts {
		r.condition(part, false)
	}
	if c.Parts == nil {
		classes := r.classesOf(c)
		r.restrictions(classes, c.Fields)
		for _, marker := range c.Markers {
			for _, name := range marker.Attributes {
				r.label(classes, name)
			}
		}
		if positive {
			r.positives = append(r.positives, classes)
		}
		if c.Variable != nil {
			r.elements[r.symbols.Fold(c.Variable.Text)] = classes
		}
	}
	for _, test := range c.Tests {
		r.test([]syntax.Term{test})
	}
}

// classesOf returns the classes that a condition waits for.
func (r *reader) classesOf(c *syntax.Condition) (classes []*class) {
	await := func(name syntax.Term) {
		class := r.class(name)
		if classes = append(classes, class); class.awaited == nil {
			class.awaited = &Mention{name.Text, name.Pos}
		}
	}
	for i, field := range c.Fields {
		if label := field.Label; label == nil && i > 0 || label != nil && (label.Kind != syntax.Number || label.Text != "1") {
			continue
		}
		for _, restriction := range field.Restrictions {
			for _, name := range operands(restriction) {
				if name.IsConstant() && restriction.Predicate == wm.Equal {
					await(name)
					r.class(name).alternative = r.class(name).alternative || restriction.Disjunction
				}
			}
		}
	}
	if classes == nil {
		await(syntax.Term{Text: AnyClass, Pos: c.Pos})
	}
	return classes
}

func operands(restriction syntax.Restriction) []syntax.Term {
	if restriction.Disjunction {
		return restriction.Choices
	}
	return []syntax.Term{restriction.Operand}
}

func (r *reader) restrictions(classes []*class, fields []syntax.Field) {
	type pending struct {
		field *node
		syntax.Restriction
	}
	var comparisons []pending // read last, as one may precede the binding of its variable
	at := cursor{classes: classes, offset: -1}
	for _, field := range fields {
		if at.offset++; field.Label != nil {
			at = r.label(classes, *field.Label)
		}
		n := r.field(at)
		for _, restriction := range field.Restrictions {
			key := r.symbols.Fold(restriction.Operand.Text)
			if _, bound := r.variables[key]; !bound && restriction.Operand.Kind == syntax.Variable && restriction.Predicate == wm.Equal {
				r.variables[key] = n
			} else {
				comparisons = append(comparisons, pending{n, restriction})
			}
		}
	}
	for _, p := range comparisons {
		for _, operand := range operands(p.Restriction) {
			r.compare(p.field, p.Predicate, r.value(operand), operand.Pos)
		}
	}
}
