package resolve

import (
	"errors"
	"slices"
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/convert"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

const typesUsage = "(types class ^attribute type...)"

func (r *Resolver) types(form syntax.Term) {
	if r.fits(form, takes(1, ir.Many, typesUsage)) && r.symbols(form.Items[1:2], "a class") != nil {
		r.typeForms = append(r.typeForms, form)
	}
}

type classField struct {
	class wm.Value
	field int
}

// declareTypes applies the types forms, once every class of the load has its attributes.
func (r *Resolver) declareTypes() {
	given := map[classField]bool{} // by this load
	for _, form := range r.typeForms {
		name := form.Items[1]
		class, _ := r.Schema.FindClass(name.Text)
		switch {
		case r.Schema.Class(class) == nil:
			hint := diag.Suggest("", name.Text, slices.DeleteFunc(r.Schema.ClassNames(), func(s string) bool { return s == name.Text }))
			r.errorf(name, "class %s has no attributes to give types to; it needs a literalize, a relation or a data file%s", name, hint)
		default:
			r.typeAttributes(class, form.Items[2:], given)
		}
	}
}

func (r *Resolver) isTable(class wm.Value) bool {
	if r.Columns != nil {
		if columns, _ := r.Columns(r.Symbols.Text(class)); columns != nil { // a database that fails will say so again
			return true
		}
	}
	return slices.ContainsFunc(r.Tables, func(t *ir.Table) bool { return t.Class == class })
}

// isTextColumn reports whether an attribute without a declared type is a table's column of text.
func (r *Resolver) isTextColumn(class wm.Value, a *wm.Attribute) bool {
	if r.TextColumns == nil || a.Type != nil {
		return false
	}
	table := r.Symbols.Text(class)
	if i := slices.IndexFunc(r.Tables, func(t *ir.Table) bool { return t.Class == class }); i >= 0 {
		table = r.Tables[i].From
	}
	names, _ := r.TextColumns(table) // a database that fails will say so again
	return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, a.Name) })
}

func (r *Resolver) typeAttributes(name wm.Value, terms []syntax.Term, given map[classField]bool) {
	for triple := range slices.Chunk(terms, 3) {
		if len(triple) < 3 || triple[0].Kind != syntax.Caret || !triple[1].IsConstant() || triple[2].Kind == syntax.Caret {
			r.errorf(triple[0], "types is written %s", typesUsage)
			return
		}
		class, label := r.Schema.Class(name), triple[1]
		a, own := class.Attribute(label.Text)
		if !own && label.Kind == syntax.Number && label.Number.IsInt() {
			a, own = class.AttributeAt(int(label.Number.Int()) - 1)
		}
		if !own {
			r.errorf(triple[0], "class %s has no attribute ^%s%s", r.Symbols.Text(name), label, diag.Suggest("^", label.Text, class.AttributeNames()))
		} else if a.Type = r.typeOf(triple[2]); a.Type != nil {
			r.setType(triple[0], class, &a, given[classField{name, a.Field}])
			given[classField{name, a.Field}] = true
		}
	}
}

func (r *Resolver) setType(at syntax.Term, class *wm.Class, a *wm.Attribute, twice bool) {
	old, place := class.TypedAt(a.Field), convert.Place(r.Symbols, class, a)
	switch {
	case convert.Same(old, a):
		return
	case twice:
		r.errorf(at, "%s is already declared %s", place, old.Type)
		return
	case r.MayRetype != nil && class.Origin == wm.FromTable:
		r.errorf(at, "it is too late to declare %s %s: its table is open; put the form with the program's files and start again", place, a.Type)
		return
	case r.MayRetype != nil:
		if err := r.MayRetype(class, a); err != nil {
			r.errorf(at, "it is too late to declare %s %s: %w; put the form with the program's files and start again", place, a.Type, err)
			return
		}
	}
	r.Schema.SetType(class.Name, a.Field, a.Type)
}

// typeOf resolves a type. It returns nil after an error.
func (r *Resolver) typeOf(t syntax.Term) (resolved wm.Type) {
	var err error
	switch head, word := t.Head(), strings.ToLower(t.Text); {
	case head == "decimal" && len(t.Items) > 1:
		resolved, err = decimalType(t.Arguments())
	case head == "date" && len(t.Items) > 1 && !slices.ContainsFunc(t.Items, func(t syntax.Term) bool { return !t.IsSymbol() }):
		resolved, err = convert.Date(r.symbols(t.Arguments(), "a pattern")...)
	case t.Kind != syntax.Word:
		err = errNoType
	default:
		if resolved = convert.Named(word); resolved == nil {
			r.errorf(t, "expected one of %s, found %s%s", strings.Join(convert.Names(), ", "), t, diag.Suggest("", word, convert.Names()))
		} else if word == "boolean" { // so that a later TRUE is not their first spelling
			r.Symbols.Keep(r.Symbols.Word("true"))
			r.Symbols.Keep(r.Symbols.Word("false"))
		}
	}
	if err != nil {
		r.errorf(t, "%w", err)
	}
	return resolved
}

var errNoType = errors.New(`a type is a word, (decimal places) or (date "pattern")`)

// decimalType resolves the places and the notation of a decimal type.
func decimalType(terms []syntax.Term) (t wm.Type, err error) {
	if t = convert.Named("decimal"); terms[0].Kind == syntax.Number && terms[0].Number.IsInt() {
		if t, err = convert.Decimal(terms[0].Number.Int()); err != nil {
			return nil, err
		}
		terms = terms[1:]
	}
	var notation convert.Notation
	for _, term := range terms {
		if term.Kind != syntax.Word {
			return nil, errNoType
		}
		notation = append(notation, strings.ToLower(term.Text))
	}
	return convert.Notated(t, notation)
}
