package rhs

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

func (m *Machine) perform(f *Frame, actions []ir.Action) error {
	for _, action := range actions {
		if m.quiet && ir.IsEffect(action) {
			continue
		}
		if err := m.act(f, action); err != nil {
			return diag.At(action.Position(), err)
		}
	}
	return nil
}

func (m *Machine) act(f *Frame, action ir.Action) (err error) {
	if f.Bulks != nil && f.Bulks[action] != nil {
		return f.Bulks[action]()
	}
	switch a := action.(type) {
	case *ir.Make:
		return m.make(f, a)
	case *ir.Unmake:
		return m.withValues(f, a.Items, m.Host.Unmake)
	case *ir.Modify:
		if a.Each {
			return m.eachElement(f, a.Element, func(e *wm.Element) error { return m.modify(f, e, a.Items) })
		}
		return m.modify(f, f.Elements[a.Element], a.Items)
	case *ir.Remove:
		if a.Each {
			return m.eachElement(f, a.Element, func(e *wm.Element) error { return m.remove(f, e) })
		}
		return m.remove(f, f.Elements[a.Element])
	case *ir.Write:
		return m.write(f, a)
	case *ir.Bind:
		f.variables[a.Variable.Slot], err = m.first(f, a.Items)
	case *ir.Cbind:
		if f.Elements[a.Element] = f.made; f.made == nil {
			return errors.New("cbind comes before any make or modify")
		}
	case *ir.Call:
		_, err = m.call(f, a)
	case *ir.Halt:
		m.Host.Halt()
	case *ir.Build:
		return m.build(f, a)
	case *ir.File:
		return m.file(f, a)
	case *ir.If:
		return m.choose(f, a)
	case *ir.Foreach:
		return m.foreach(f, a)
	case *ir.Rollback:
		return m.rollback(f, a)
	case *ir.SQL:
		return m.withValues(f, a.Items, func(values []wm.Value) error { return m.Host.SQL(a.Statement, values) })
	case *ir.Arrange:
		return m.Host.Arrange(a)
	default:
		panic(fmt.Sprintf("rhs: no case for %T", action))
	}
	return err
}

func (m *Machine) make(f *Frame, a *ir.Make) (err error) {
	r := m.push()
	defer m.pop()
	if err = m.fill(f, r, a.Items); err != nil {
		return err
	}
	if len(r.values) == 0 {
		return errors.New("make got no value for the class")
	}
	f.made, err = m.Host.Make(r.values)
	return err
}

// target returns the element that an action on e should change, or nil if it should do nothing.
func (m *Machine) target(f *Frame, e *wm.Element) *wm.Element {
	if e != nil && f.Rule.Follows() {
		return m.Memory.Current(e)
	}
	return e
}

func (m *Machine) modify(f *Frame, e *wm.Element, items []ir.Expr) (err error) {
	if e = m.target(f, e); e == nil {
		return nil
	}
	r := m.push()
	defer m.pop()
	r.values, r.next = append(r.values, e.Fields...), undecided
	if err = m.fill(f, r, items); err == nil {
		f.made, err = m.Host.Modify(e, r.values)
	}
	return err
}

func (m *Machine) remove(f *Frame, e *wm.Element) error {
	if e = m.target(f, e); e == nil {
		return nil
	}
	return m.Host.Remove(e)
}

func (m *Machine) choose(f *Frame, a *ir.If) error {
	switch holds, err := m.holds(f, a.Test); {
	case err != nil:
		return err
	case holds:
		return m.perform(f, a.Then)
	}
	return m.perform(f, a.Else)
}

// build spells out a rule. As in OPS5, a symbol that looks like a variable becomes one.
func (m *Machine) build(f *Frame, a *ir.Build) error {
	var text strings.Builder
	text.WriteString("(p")
	previous := "p"
	for _, item := range a.Items {
		words, err := m.spell(f, item)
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
	return m.Host.Build(text.String() + ")")
}

func (m *Machine) spell(f *Frame, item ir.Expr) ([]string, error) {
	if text, ok := item.(*ir.Text); ok {
		return []string{text.Text}, nil
	}
	r := m.push()
	defer m.pop()
	err := m.put(f, r, item)
	printer := syntax.Printer{Symbols: m.Symbols, Exact: true}
	words := make([]string, len(r.values))
	for i, v := range r.values {
		words[i] = m.Symbols.Text(v)
		if kind := syntax.KindOf(words[i]); kind != syntax.Variable && kind != syntax.Caret {
			words[i] = printer.Value(v)
		}
	}
	return words, err
}

func (m *Machine) file(f *Frame, a *ir.File) error {
	r := m.push()
	defer m.pop()
	if err := m.fill(f, r, a.Items); err != nil {
		return err
	}
	text := func(i int) string { return m.Symbols.Text(r.at(i)) }
	switch a.Verb {
	case "openfile":
		return m.Ports.Open(m.Symbols.Fold(text(0)), text(1), text(2))
	case "default":
		return m.Ports.SetDefault(m.Symbols.Fold(text(0)), text(1))
	}
	for i := range r.values {
		if err := m.Ports.CloseFile(m.Symbols.Fold(text(i))); err != nil {
			return err
		}
	}
	return nil
}

// A Rollback is the error with which the rollback action ends its step.
type Rollback struct{ Message string }

func (r *Rollback) Error() string { return strings.TrimSuffix("rolled back: "+r.Message, ": ") }

func (m *Machine) rollback(f *Frame, a *ir.Rollback) error {
	pieces, err := m.evaluatePieces(f, a.Items)
	if err != nil {
		return err
	}
	var words []string
	for _, p := range pieces {
		if p.layout == nil {
			words = append(words, p.text)
		}
	}
	return &Rollback{strings.Join(words, " ")}
}

func (m *Machine) withValues(f *Frame, items []ir.Expr, use func([]wm.Value) error) error {
	r := m.push()
	defer m.pop()
	if err := m.fill(f, r, items); err != nil {
		return err
	}
	return use(r.values)
}
