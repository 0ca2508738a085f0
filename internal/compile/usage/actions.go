package usage

import (
	"slices"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/builtin"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

func (r *reader) actions(terms []syntax.Term) {
	for _, t := range terms {
		r.action(t)
	}
}

func (r *reader) action(t syntax.Term) {
	if t.Head() == "" || len(t.Items) < 2 {
		return
	}
	subject, rest := t.Items[1], t.Items[2:]
	switch t.Head() {
	case "make", "unmake":
		r.make(t.Arguments())
	case "modify", "set-modify":
		r.lastMade = r.element(subject)
		r.fill(cursor{classes: r.lastMade, offset: 1}, rest)
	case "bind":
		r.bind(subject, rest)
	case "cbind":
		r.elements[r.symbols.Fold(subject.Text)] = r.lastMade
	case "if":
		r.test(t.Items[1:2])
		r.branch(rest)
	case "foreach":
		if len(rest) > 0 && rest[0].Kind == syntax.Word {
			r.sortings = append(r.sortings, demand{of: r.value(subject), pos: subject.Pos})
		}
		r.branch(rest)
	case "build":
		r.template(t.Arguments())
	case "write", "call", "sql", "rollback", "openfile":
		r.values(t.Arguments())
	}
}

func (r *reader) branch(actions []syntax.Term) {
	r.branches++
	r.actions(actions)
	r.branches--
}

func (r *reader) bind(variable syntax.Term, terms []syntax.Term) {
	key, values := r.symbols.Fold(variable.Text), r.values(terms)
	if values = values[:min(len(values), 1)]; r.branches > 0 { // it may keep the value that it had
		values = append(values, r.variables[key])
	}
	r.variables[key] = either(values...)
}

func (r *reader) make(terms []syntax.Term) {
	if name := terms[0]; name.IsConstant() && !name.Is("//") {
		r.lastMade = []*class{r.class(name)}
	} else {
		r.lastMade = r.anyClass(name.Pos)
	}
	r.lastMade[0].made = true
	r.fill(cursor{classes: r.lastMade}, terms)
}

// element returns the classes of the element that a number or a variable names.
func (r *reader) element(t syntax.Term) []*class {
	if t.Kind == syntax.Number && t.Number.IsInt() && t.Number.Int() >= 1 && t.Number.Int() <= int64(len(r.positives)) {
		return r.positives[t.Number.Int()-1]
	}
	if classes := r.elements[r.symbols.Fold(t.Text)]; classes != nil {
		return classes
	}
	return r.anyClass(t.Pos)
}

// fill lets the values of a make or a modify flow into their fields.
func (r *reader) fill(at cursor, terms []syntax.Term) {
	for i := 0; i < len(terms); i++ {
		t := &terms[i]
		if t.Kind == syntax.Caret && i+1 < len(terms) {
			i++
			name := terms[i]
			name.Pos = t.Pos
			at = r.label(at.classes, name)
			continue
		}
		if t.Is("//") {
			continue
		}
		var value *node
		if !t.IsConstant() {
			value = r.value(*t)
		}
		for _, c := range at.classes {
			switch field := r.attribute(c, at); {
			case field == nil:
			case t.IsConstant():
				field.give(t)
			default:
				field.sources = append(field.sources, value)
			}
		}
		at.offset++
	}
}

// template notes the classes and the attributes that a build action spells out.
func (r *reader) template(terms []syntax.Term) {
	made := slices.IndexFunc(terms, func(t syntax.Term) bool { return t.Is("-->") })
	for i, t := range terms {
		switch {
		case made >= 0 && i > made:
			r.builtAction(t)
		case t.Kind == syntax.Braces:
			r.template(t.Items)
		case len(t.Items) > 0 && t.Items[0].IsSymbol():
			c := r.class(t.Items[0])
			if r.labels(c, t.Items); c.awaited == nil {
				c.awaited = &Mention{t.Items[0].Text, t.Items[0].Pos}
			}
		}
	}
}

func (r *reader) builtAction(t syntax.Term) {
	if t.Head() == "make" && len(t.Items) > 1 && t.Items[1].IsSymbol() {
		c := r.class(t.Items[1])
		c.made = true
		r.labels(c, t.Items)
	}
}

func (r *reader) labels(c *class, terms []syntax.Term) {
	for i, t := range terms[:len(terms)-1] {
		if name := terms[i+1]; t.Kind == syntax.Caret && !name.Is(`\\`) {
			r.label([]*class{c}, name)
		}
	}
}

func (r *reader) values(terms []syntax.Term) []*node {
	nodes := make([]*node, len(terms))
	for i, t := range terms {
		nodes[i] = r.value(t)
	}
	return nodes
}

// value returns the node of an expression, or nil if nothing is known of it.
func (r *reader) value(t syntax.Term) *node {
	switch {
	case t.IsConstant():
		return constant(t)
	case t.Kind == syntax.Variable:
		return r.variables[r.symbols.Fold(t.Text)]
	case t.Head() == "":
		return either(r.values(t.Items)...)
	}
	function, arguments := builtin.Lookup(t.Head()), t.Arguments()
	if function == nil {
		r.values(arguments)
		return nil
	}
	switch form := function.Form.(type) {
	case *ir.Aggregate:
		if len(arguments) == 1 || !r.isExternal(t.Items[0].Text) {
			return r.aggregate(form.Function, arguments)
		}
	case *ir.Substr:
		return r.substr(arguments)
	}
	if !function.Reserved && r.isExternal(t.Items[0].Text) {
		r.values(arguments)
		return nil
	}
	if _, computes := function.Form.(*ir.Compute); computes {
		return r.arithmetic(arguments)
	}
	values := r.values(arguments)
	for i, sort := range builtin.Sorts(t.Head(), arguments) {
		r.need(values[i], sort, arguments[i].Pos)
	}
	if function.Gives == ir.OrderedSort { // it gives one of its arguments
		all := either(values...)
		r.compare(all, wm.Less, all, t.Pos)
		return all
	}
	return &node{sort: function.Gives}
}

func (r *reader) arithmetic(terms []syntax.Term) *node {
	adds := func(i int) bool { return i < 0 || i >= len(terms) || terms[i].Is("+") || terms[i].Is("-") }
	result := &node{sort: ir.NumberSort}
	for i, t := range terms {
		var operand *node
		if t.Kind == syntax.List && builtin.Lookup(t.Head()) == nil && (t.Head() == "" || !r.isExternal(t.Items[0].Text)) {
			operand = r.arithmetic(t.Items)
		} else if !t.IsConstant() {
			operand = r.value(t)
			r.need(operand, ir.NumberSort, t.Pos)
		}
		if operand != nil && adds(i-1) && adds(i+1) { // a factor may be a rate, which changes the unit
			if len(result.addends) > 0 {
				r.additions = append(r.additions, link{result.addends[0], operand, t.Pos})
			}
			result.addends = append(result.addends, operand)
		}
	}
	return result
}

func (r *reader) aggregate(function ir.Function, arguments []syntax.Term) *node {
	if len(arguments) == 0 {
		return nil
	}
	switch subject := r.value(arguments[0]); function {
	case ir.Min, ir.Max:
		r.need(subject, ir.OrderedSort, arguments[0].Pos)
		return subject
	case ir.Sum, ir.Avg:
		r.need(subject, ir.NumberSort, arguments[0].Pos)
		r.additions = append(r.additions, link{subject, subject, arguments[0].Pos})
		return &node{sort: ir.NumberSort, addends: []*node{subject}}
	}
	return &node{sort: ir.NumberSort}
}

// substr returns the node of the first field that is copied.
func (r *reader) substr(arguments []syntax.Term) *node {
	if len(arguments) != 3 {
		return nil
	}
	classes := r.element(arguments[0])
	first := r.field(r.label(classes, arguments[1]))
	if !arguments[2].Is("inf") {
		r.label(classes, arguments[2])
	}
	return first
}

var comparisons = map[string]wm.Predicate{"==": wm.Equal, "=": wm.Equal, "<>": wm.NotEqual, "!=": wm.NotEqual,
	"<": wm.Less, "<=": wm.LessOrEqual, ">": wm.Greater, ">=": wm.GreaterOrEqual, "<=>": wm.SameType}

// test reads the expression of a :test or an if. How its parts are combined makes no difference.
func (r *reader) test(terms []syntax.Term) {
	for i := 0; i < len(terms); i++ {
		t := terms[i]
		if i+2 < len(terms) && isComparison(terms[i+1]) {
			r.compare(r.value(t), comparisons[terms[i+1].Text], r.value(terms[i+2]), t.Pos)
			i += 2
		} else if head := t.Head(); t.Kind == syntax.List && (head == "" || head == "not" || len(t.Items) > 1 && isComparison(t.Items[1])) {
			r.test(t.Items)
		} else if !t.IsConstant() {
			r.need(r.value(t), ir.BooleanSort, t.Pos)
		}
	}
}

func isComparison(t syntax.Term) bool {
	_, ok := comparisons[t.Text]
	return ok && t.Kind == syntax.Word
}
