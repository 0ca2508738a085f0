// Package resolve checks syntax trees and turns them into the steps of package ir.
//
// A load is resolved in three passes. The first reads the files, following load forms. The second
// takes the declarations, wherever they stand, because the number of a field depends on all of
// them. The third resolves the other forms in order, which is also the order in which symbols get
// the spelling that they print with. A mistake is recorded and resolution goes on, so one load
// reports them all.
//
// The actions are listed in action.go, the commands in command.go, and the functions in package builtin.
package resolve

import (
	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/compile/usage"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A Resolver resolves one load.
type Resolver struct {
	Symbols *wm.Symbols
	// Schema receives the declarations. If there are any, it is replaced by a changed copy, so
	// that a load which fails leaves the original as it was.
	Schema    *wm.Schema
	Functions []string // the names of the external functions
	// Open reads the file of a load form, or the data files of a directory. It may be nil.
	Open func(path string) ([]*diag.File, error)
	// SkipData, if not nil, picks the data files whose rows are not wanted.
	SkipData func(*diag.File) bool
	// Columns describes a table of the database, or gives nil if there is none of that name.
	// It is nil without a database.
	Columns func(table string) ([]string, error)
	// TextColumns names the columns of a table that hold only text. It is nil if Columns is.
	TextColumns func(table string) ([]string, error)
	// MayRetype says why it is too late for an attribute to get a new type. It is nil for a first load.
	MayRetype func(*wm.Class, *wm.Attribute) error
	Problems  *diag.List

	// GoTypes are declared along with the classes of the data files.
	GoTypes []GoType
	// Tables receives the table forms, and may start with those of an earlier load.
	Tables []*ir.Table
	// Declared does the same for the folded names in external forms.
	Declared []string
	// FirstTuples receives the place of the first fact or data file of each relation, as facts keep none.
	// Those of dumps are left out, and HasDump says whether there was one.
	FirstTuples map[wm.Value]diag.Pos
	HasDump     bool

	files     []*diag.File
	forms     []syntax.Form // a nil marks the place of the next file in data
	data      []dataFile
	feeds     []*feed
	warned    []string // see warnOnce
	typeForms []syntax.Term
	steps     []ir.Step
	usage     *usage.Usage // see Usage
}

// Resolve returns the steps of all that was added. They may run only if there was no error.
func (r *Resolver) Resolve() []ir.Step {
	r.declare()
	for i, form := range r.forms {
		if r.Problems.Full() {
			break
		}
		r.form(form)
		r.forms[i] = nil
	}
	return postponeArrangements(r.steps)
}

// Files returns the files that were read, in order.
func (r *Resolver) Files() []*diag.File { return r.files }

func (r *Resolver) form(form syntax.Form) {
	switch form := form.(type) {
	case nil:
		r.dataFacts()
	case *syntax.Rule:
		r.steps = append(r.steps, &ir.Define{At: ir.At{Pos: form.Pos}, Rule: r.rule(form)})
	case *syntax.Facts:
		r.facts(form)
	case *syntax.Command:
		r.command(form.Term)
	}
}

func (r *Resolver) errorf(at syntax.Term, format string, args ...any) {
	r.Problems.Errorf(at.Pos, format, args...)
}

// constant returns the value of a constant in a rule or a command, and protects its symbol from
// being collected.
func (r *Resolver) constant(t syntax.Term) wm.Value {
	if t.Overflows() {
		r.errorf(t, "the number %s does not fit in 64 bits; quote it to make it a symbol", t)
	}
	return r.Symbols.Keep(t.Value(r.Symbols))
}

func (r *Resolver) name(t syntax.Term) ir.Name {
	if !t.IsConstant() {
		r.errorf(t, "expected a name, found %s", t)
	}
	return ir.Name{Pos: t.Pos, Text: t.Text, Key: r.Symbols.Fold(t.Text)}
}

// fits checks the number of arguments of a list.
func (r *Resolver) fits(list syntax.Term, signature ir.Signature) bool {
	if n := len(list.Arguments()); n < signature.Least || signature.Most != ir.Many && n > signature.Most {
		r.errorf(list, "%s is written %s", list.Head(), signature.Usage)
		return false
	}
	return true
}

// attribute resolves what follows a ^ for an element of the given class, which may be nil.
func (r *Resolver) attribute(class wm.Value, label syntax.Term) wm.Attribute {
	if label.Kind == syntax.Number {
		n := label.Number
		if !n.IsInt() || n.Int() < 1 || n.Int() > ir.MaxFields {
			r.errorf(label, "a field number must be a whole number from 1 to %d, not %s", ir.MaxFields, label)
			return wm.Attribute{Field: 1}
		}
		attribute, _ := r.Schema.Class(class).AttributeAt(int(n.Int()) - 1)
		attribute.Field = int(n.Int()) - 1
		return attribute
	}
	attribute, ok := r.Schema.Attribute(class, label.Text)
	if !ok {
		r.errorf(label, "no class has an attribute ^%s%s", label, r.attributeHint(class, label.Text))
		return wm.Attribute{Field: 1}
	}
	if !class.IsNil() && r.Schema.IsForeign(class, attribute) {
		r.borrow(class, attribute, label)
	}
	return attribute
}

func (r *Resolver) attributeHint(class wm.Value, name string) string {
	for _, names := range [][]string{r.Schema.Class(class).AttributeNames(), r.Schema.AttributeNames()} {
		if near, ok := diag.Nearest(name, names); ok {
			return "; did you mean ^" + syntax.Name(near) + "?"
		}
	}
	if class.IsNil() {
		return ""
	}
	return "; declare it with (literalize " + syntax.Name(r.Symbols.Text(class)) + " ... " + syntax.Name(diag.Shorten(name)) + ")"
}

// postponeArrangements moves each precedes and the like behind the first definitions of the
// names in it, so that a file may state its order before its rules.
func postponeArrangements(steps []ir.Step) []ir.Step {
	defined := map[string]int{}
	for i := len(steps) - 1; i >= 0; i-- {
		switch step := steps[i].(type) {
		case *ir.Define:
			defined[step.Rule.Name.Key] = i
		case *ir.Ruleset:
			defined[step.Name.Key] = i
		}
	}
	ordered, waiting := make([]ir.Step, 0, len(steps)), map[int][]ir.Step{}
	for i, step := range steps {
		due := i
		for _, name := range awaited(step) {
			due = max(due, defined[name.Key])
		}
		if due > i {
			waiting[due] = append(waiting[due], step)
			continue
		}
		ordered = append(append(ordered, step), waiting[i]...)
	}
	return ordered
}

// awaited returns the rules and rulesets that must be defined before a step.
func awaited(step ir.Step) (names []ir.Name) {
	switch step := step.(type) {
	case *ir.Arrange:
		if step.Verb != "excise" {
			return step.Names
		}
	case *ir.Control:
		names = append(names, step.Ruleset)
		for leaf := range step.Expr.Leaves() {
			names = append(names, leaf.Rule)
		}
	}
	return names
}
