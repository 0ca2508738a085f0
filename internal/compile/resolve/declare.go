package resolve

import (
	"slices"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

var declarations = map[string]func(*Resolver, syntax.Term){
	"literalize":       (*Resolver).literalize,
	"relation":         (*Resolver).literalize,
	"literal":          (*Resolver).literal,
	"vector-attribute": (*Resolver).vectorAttribute,
	"table":            (*Resolver).table,
	"types":            (*Resolver).types,
	"external":         (*Resolver).external,
}

// declare applies the declarations and numbers the fields.
func (r *Resolver) declare() {
	var forms []syntax.Term
	for _, form := range r.forms {
		if command, ok := form.(*syntax.Command); ok && declarations[command.Head()] != nil {
			forms = append(forms, command.Term)
		}
	}
	if len(forms) == 0 && len(r.GoTypes) == 0 && len(r.feeds) == 0 && r.Columns == nil {
		r.gainAttributes()
		return
	}
	earlier := r.Schema
	r.Schema = r.Schema.Clone(r.Symbols)
	for _, form := range forms {
		declarations[form.Head()](r, form)
	}
	r.Schema.Number() // first, so that data does not change the numbers that a program can see
	if r.Columns != nil {
		r.declareTables()
	}
	r.declareGoTypes()
	r.shapeData()
	r.declareData(earlier)
	r.declareTypes()
	if r.usage = nil; len(r.data) > 0 {
		r.Usage() // now with every field, and before the forms are used up
		r.readData()
	}
	for _, form := range forms {
		if (form.Head() == "literalize" || form.Head() == "relation") && len(form.Items) > 1 && form.Items[1].IsSymbol() {
			r.checkLayout(form, earlier, r.Schema.Class(r.constant(form.Items[1])))
		}
	}
}

// symbols returns the text of terms that must all be symbols.
func (r *Resolver) symbols(terms []syntax.Term, what string) []string {
	var names []string
	for _, t := range terms {
		switch {
		case t.IsSymbol():
			names = append(names, t.Text)
		case t.Kind == syntax.Caret:
			r.errorf(t, "%s is declared without ^", what)
		default:
			r.errorf(t, "expected %s, found %s", what, t)
		}
	}
	return names
}

func (r *Resolver) literalize(form syntax.Term) {
	if !r.fits(form, takes(1, ir.MaxAttributes+1, "("+form.Head()+" class attribute...), with at most 2000 attributes")) ||
		r.symbols(form.Items[1:2], "a class") == nil {
		return
	}
	class, attributes := r.constant(form.Items[1]), r.symbols(form.Items[2:], "an attribute")
	isNew := func(name string) bool {
		_, own := r.Schema.Class(class).Attribute(name)
		return !own
	}
	if r.Schema.Class(class) != nil && slices.ContainsFunc(attributes, isNew) {
		r.Problems.Warnf(form.Pos, "class %s is declared again; it gains the new attributes", form.Items[1])
	}
	r.Schema.Declare(class, attributes, form.Head() == "relation")
}

func (r *Resolver) checkLayout(form syntax.Term, earlier *wm.Schema, class *wm.Class) {
	if class == nil {
		return
	}
	if vectors := class.Vectors(); len(vectors) > 1 {
		r.errorf(form, "class %s has two vector attributes, %s and %s", form.Items[1], vectors[0].Name, vectors[1].Name)
	} else if class.HoldsData() {
		r.checkVectors(form.Pos, earlier.Class(class.Name), class)
	}
}

func (r *Resolver) literal(form syntax.Term) {
	for triple := range slices.Chunk(form.Arguments(), 3) {
		if len(triple) < 3 || !triple[0].IsSymbol() || !triple[1].Is("=") || triple[2].Kind != syntax.Number {
			r.errorf(triple[0], "literal is written (literal attribute = number ...)")
			return
		}
		if !r.Schema.Bind(triple[0].Text, r.attribute(wm.Nil, triple[2]).Field) {
			r.errorf(triple[0], "attribute %s already has another number", triple[0])
		}
	}
}

func (r *Resolver) vectorAttribute(form syntax.Term) {
	for _, name := range r.symbols(form.Arguments(), "an attribute") {
		r.Schema.DeclareVector(name)
	}
}

func (r *Resolver) external(form syntax.Term) {
	r.Declared = slices.Clone(r.Declared) // those of an earlier load are shared
	for _, name := range r.symbols(form.Arguments(), "a function") {
		r.Declared = appendOnce(r.Declared, r.Symbols.Fold(name))
	}
}
