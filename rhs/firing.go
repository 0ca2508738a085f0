package rhs

import (
	"errors"
	"slices"
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A firing is a frame while its actions are performed. Its methods, which make it an [ir.Firing],
// are all that an action can do; the separate type keeps them off the exported Frame.
type firing Frame

func (f *firing) frame() *Frame { return (*Frame)(f) }

func (f *firing) Perform(actions []ir.Action) error {
	m := f.machine
	for _, action := range actions {
		if m.skipEffects && ir.IsEffect(action) {
			continue
		}
		var err error
		if f.Bulks != nil && f.Bulks[action] != nil {
			err = f.Bulks[action]()
		} else {
			depth := m.depth
			err = action.Perform(f)
			m.depth = depth // frees the buffers that the action took
		}
		if err != nil {
			return diag.At(action.Position(), err)
		}
	}
	return nil
}

func (f *firing) Values(items []ir.Expr) ([]wm.Value, error) {
	r := f.machine.push()
	err := f.machine.fill(f.frame(), r, items)
	return r.values, err
}

func (f *firing) Holds(test ir.Bool) (bool, error) { return f.machine.holds(f.frame(), test) }
func (f *firing) Symbols() *wm.Symbols             { return f.machine.env.Symbols }
func (f *firing) Files() ir.Files                  { return f.machine.Ports }
func (f *firing) Unmake(fields []wm.Value) error   { return f.machine.Host.Unmake(fields) }
func (f *firing) Arrange(a *ir.Arrange) error      { return f.machine.Host.Arrange(a) }
func (f *firing) Halt()                            { f.machine.Host.Halt() }
func (f *firing) Rollback(message string) error    { return &Rollback{message} }

func (f *firing) SQL(statement string, arguments []wm.Value) error {
	return f.machine.Host.SQL(statement, arguments)
}

func (f *firing) Call(call *ir.Call) error {
	_, err := f.machine.call(f.frame(), call)
	return err
}

func (f *firing) Make(items []ir.Expr) error {
	fields, err := f.Values(items)
	if err != nil {
		return err
	}
	if len(fields) == 0 {
		return errors.New("make got no value for the class")
	}
	f.made, err = f.machine.Host.Make(fields)
	return err
}

func (f *firing) Modify(action *ir.Modify) error {
	switch slot := action.Element; {
	case !action.Each:
		return f.modify(action, f.Elements[slot])
	case f.holdsTuples(slot):
		return f.modifyTuples(slot, action.Items)
	}
	return f.eachElement(action.Element, func(e *wm.Element) error { return f.modify(action, e) })
}

func (f *firing) modify(action *ir.Modify, matched *wm.Element) (err error) {
	e := f.version(action.Element, matched)
	if e == nil {
		return nil
	}
	m := f.machine
	r := m.push()
	r.values = append(r.values, e.Fields...)
	if action.Assignments != nil {
		err = m.assign(f.frame(), r, action.Assignments)
	} else {
		r.next = undecided
		err = m.fill(f.frame(), r, action.Items)
	}
	if err == nil {
		f.made, err = m.Host.Modify(e, r.values)
	}
	if m.pop(); err == nil && f.isDeleted(action.Element) {
		if m.revived == nil {
			m.revived = map[wm.Tag]*wm.Element{}
		}
		m.revived[matched.ID] = f.made
	}
	return err
}

func (f *firing) Remove(slot int, each bool) error {
	if each {
		return f.eachElement(slot, func(e *wm.Element) error { return f.remove(slot, e) })
	}
	return f.remove(slot, f.Elements[slot])
}

func (f *firing) remove(slot int, e *wm.Element) error {
	if e = f.version(slot, e); e == nil {
		return nil
	}
	return f.machine.Host.Remove(e)
}

// version returns the version of e that an action should change, or nil if it should do nothing.
// A :deleted element was gone before the step, so as in OPS5 a modify makes a new one, which is
// followed from then on.
func (f *firing) version(slot int, e *wm.Element) *wm.Element {
	if e == nil || !f.Rule.Follows() {
		return e
	}
	return f.follow(slot, e)
}

func (f *firing) follow(slot int, e *wm.Element) *wm.Element {
	if f.isDeleted(slot) {
		revived := f.machine.revived[e.ID]
		if revived == nil {
			return e
		}
		e = revived
	}
	return f.machine.memory.Current(e)
}

func (f *firing) isDeleted(slot int) bool {
	return f.Rule.HasEvents && slot < len(f.Rule.Positives) && f.Rule.Positives[slot].Event == ir.Deleted
}

func (f *firing) Bind(v *ir.Variable, items []ir.Expr) (err error) {
	f.variables[v.Slot], err = f.machine.first(f.frame(), items)
	return err
}

func (f *firing) BindLastMade(slot int) error {
	if f.Elements[slot] = f.made; f.made == nil {
		return errors.New("cbind comes before any make or modify")
	}
	return nil
}

// Build spells out a rule. As in OPS5, a symbol that looks like a variable becomes one.
func (f *firing) Build(items []ir.Expr) error {
	var text strings.Builder
	text.WriteString("(p")
	previous := "p"
	for _, item := range items {
		words, err := f.machine.spell(f.frame(), item)
		if err != nil {
			return err
		}
		for _, word := range words {
			if !slices.Contains([]string{"(", "[", "^"}, previous) && word != ")" && word != "]" {
				text.WriteByte(' ')
			}
			text.WriteString(word)
			previous = word
		}
	}
	return f.machine.Host.Build(text.String() + ")")
}

// spell returns the values of an item as program text.
func (m *Machine) spell(f *Frame, item ir.Expr) ([]string, error) {
	if text, ok := item.(*ir.Text); ok {
		return []string{text.Text}, nil
	}
	r := m.push()
	defer m.pop()
	err := m.put(f, r, item)
	printer := syntax.Printer{Symbols: m.env.Symbols, Exact: true}
	words := make([]string, len(r.values))
	for i, v := range r.values {
		words[i] = m.env.Symbols.Text(v)
		if kind := syntax.KindOf(words[i]); kind != syntax.Variable && kind != syntax.Caret {
			words[i] = printer.Value(v)
		}
	}
	return words, err
}

// A Rollback is the error with which the rollback action ends a firing. The engine then undoes the transaction.
type Rollback struct{ Message string }

func (r *Rollback) Error() string { return strings.TrimSuffix("rolled back: "+r.Message, ": ") }
