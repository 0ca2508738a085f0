package resolve

import (
	"fmt"
	"slices"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// The checks that no value is put in, or taken from, the place of another.

// borrow notes an attribute that only other classes declare, or refuses it. By now a file's class
// has gained what it may.
func (r *Resolver) borrow(name wm.Value, a wm.Attribute, label syntax.Term) {
	class := r.Schema.Class(name)
	if !class.HoldsData() {
		r.Schema.Borrow(name, a)
		return
	}
	hint := diag.Suggest("^", label.Text, class.AttributeNames())
	if class.Origin == wm.FromFile {
		r.errorf(label, "class %s has no attribute ^%s%s", r.Symbols.Text(name), label, hint)
		return
	}
	if hint == "" {
		hint = "; the table needs such a column, and a literalize of the class must list it"
	}
	r.errorf(label, "class %s is a table and has no attribute ^%s%s", r.Symbols.Text(name), label, hint)
}

// warnOfOverwriting is for a label in a make or a modify of a class of the program.
func (r *Resolver) warnOfOverwriting(name wm.Value, a wm.Attribute, label syntax.Term) {
	class := r.Schema.Class(name)
	if class == nil || class.HoldsData() || !label.IsSymbol() || a.Name == "" || !r.Schema.IsForeign(name, a) {
		return
	}
	if holder, taken := class.Holder(a.Field); taken {
		r.warnOnce(label.Pos, "class %s does not declare ^%s, so this overwrites its ^%s; add %[2]s to its literalize",
			r.Symbols.Text(name), syntax.Name(a.Name), syntax.Name(holder.Name))
	}
}

// checkUnlabelled is for a value that has no label of its own, in a condition or an action. It
// follows the value of a labelled attribute, or else after is empty.
func (r *Resolver) checkUnlabelled(at diag.Pos, name wm.Value, field int, after string) {
	class := r.Schema.Class(name)
	if !class.HoldsData() || field < 1 {
		return
	}
	holder, taken := class.Holder(field)
	switch text := r.Symbols.Text(name); {
	case after != "":
		if taken && r.Symbols.Fold(holder.Name) != r.Symbols.Fold(after) {
			r.warnOnce(at, "^%s of %s takes one value, so this one stands for ^%s; label it, or quote text that has spaces", after, text, syntax.Name(holder.Name))
		}
	case field <= len(class.Attributes) && class.Attributes[field-1].Field != field && !slices.ContainsFunc(class.Attributes[:field-1], func(a wm.Attribute) bool { return a.Vector }):
		r.warnOnce(at, "the fields of %s are not in the order of its columns, so this does not stand for ^%s; label it", text, syntax.Name(class.Attributes[field-1].Name))
	}
}

// checkSharedLabel is for a label in a condition with several classes, all of which are read at one field.
func (r *Resolver) checkSharedLabel(c *ir.Condition, field int, label syntax.Term) {
	if !r.Schema.HasData() || !label.IsSymbol() {
		return
	}
	names := c.Classes()
	for _, class := range r.Schema.Classes() {
		listed := slices.Contains(names, class.Name)
		a, known := r.Schema.Attribute(class.Name, label.Text)
		if !known || !class.HoldsData() || !listed && !slices.Contains(names, wm.Nil) {
			continue
		}
		_, taken := class.Holder(field)
		problem := "keeps ^%s in another field"
		if foreign := r.Schema.IsForeign(class.Name, a); foreign && (taken || listed) {
			problem = "has no attribute ^%s"
		} else if foreign || a.Field == field {
			continue
		}
		message := fmt.Sprintf("this condition could match class %s, which "+problem+"; name one class", r.Symbols.Text(class.Name), label)
		if listed {
			r.errorf(label, "%s", message)
		} else { // other tests may rule the class out
			r.warnOnce(label.Pos, "%s", message)
		}
	}
}

// checkLitval warns if the number of an attribute in the schema is not its number in some data.
func (r *Resolver) checkLitval(label syntax.Term, shared wm.Attribute) {
	if !r.Schema.HasData() || !label.IsSymbol() || shared.Name == "" {
		return
	}
	for _, class := range r.Schema.Classes() {
		if a, own := class.Attribute(label.Text); own && class.HoldsData() && a.Field != shared.Field {
			r.warnOnce(label.Pos, "litval gives %d for %s, but class %s keeps it in field %d; use the attribute's name for that class",
				shared.Field+1, label, r.Symbols.Text(class.Name), a.Field+1)
		}
	}
}

func (r *Resolver) warnOnce(at diag.Pos, format string, args ...any) {
	if message := fmt.Sprintf(format, args...); !slices.Contains(r.warned, message) && len(r.warned) < diag.MaxErrors {
		r.warned = append(r.warned, message)
		r.Problems.Warnf(at, "%s", message)
	}
}
