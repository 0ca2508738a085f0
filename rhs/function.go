package rhs

import (
	"errors"
	"fmt"
	"io"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/rhs/ports"
	"github.com/c5/c5/wm"
)

// The evaluation of calls: of plain functions, of special forms and of externals.

// errNilArgument ends an evaluation for the matcher in which a function is given nil. It is no
// error to the user: the match fails.
var errNilArgument = errors.New("a function was given nil")

// compute runs from right to left, or for calc from left to right.
func (m *Machine) compute(f *Frame, x *ir.Compute) (wm.Value, error) {
	last := len(x.Operators)
	if last == 1 { // the usual case, in which the direction does not matter
		if n, ok := x.Operators[0].OnIntegers(f.atom(x.Operands[0]), f.atom(x.Operands[1])); ok {
			return n, nil
		}
	}
	at, step := last, -1
	if x.Calc {
		at, step = 0, +1
	}
	total, err := m.operand(f, x, at)
	if err == nil && last == 0 && !total.IsNumber() {
		err = diag.Errorf(x.Pos, "%w: %s", wm.ErrNotNumber, m.show(total))
	}
	for at += step; at >= 0 && at <= last && err == nil; at += step {
		var next wm.Value
		if next, err = m.operand(f, x, at); err != nil {
			break
		}
		left, operator, right := next, x.Operators[min(at, at-step)], total
		if x.Calc {
			left, right = total, next
		}
		if total, err = operator.Apply(m.env.Symbols, left, right); err != nil {
			err = diag.Errorf(x.Pos, "%w: %s %s %s%s", err, m.show(left), operator, m.show(right), dateHint(left, operator, right))
		}
	}
	return total, err
}

// atom returns the value of a variable or a constant, and nil for any other item.
func (f *Frame) atom(item ir.Expr) wm.Value {
	if v, ok := item.(*ir.Variable); ok {
		return f.variables[v.Slot]
	}
	if c, ok := item.(*ir.Constant); ok {
		return c.Value
	}
	return wm.Nil
}

// dateHint names the function that does what was tried with an operator.
func dateHint(left wm.Value, operator wm.Operator, right wm.Value) string {
	switch {
	case operator == wm.Subtract && left.IsDate() && right.IsDate():
		return "; use (days-between from to)"
	case (operator == wm.Add || operator == wm.Subtract) && left.IsDate() && right.IsNumber(), operator == wm.Add && left.IsNumber() && right.IsDate():
		return "; use (add-days date days)"
	}
	return ""
}

func (m *Machine) operand(f *Frame, x *ir.Compute, at int) (wm.Value, error) {
	v, err := m.value(f, x.Operands[at])
	if v.IsNil() && err == nil && x.Calc && f == &m.testFrame {
		return v, errNilArgument
	}
	return v, err
}

func (m *Machine) apply(f *Frame, x *ir.Apply) (wm.Value, error) {
	arguments := m.push()
	defer m.pop()
	for _, argument := range x.Arguments {
		v, err := m.value(f, argument)
		if err != nil {
			return wm.Nil, err
		}
		if v.IsNil() && f == &m.testFrame {
			return wm.Nil, errNilArgument
		}
		arguments.values = append(arguments.values, v)
	}
	v, err := x.Builtin.Eval(&m.env, arguments.values)
	if err != nil {
		return wm.Nil, diag.Errorf(x.Pos, "%s: %w", x.Name, err)
	}
	return v, nil
}

func (m *Machine) substr(f *Frame, r *result, x *ir.Substr) error {
	e := f.Elements[x.Element]
	if e == nil {
		return errors.New("substr of an element that cbind has not named")
	}
	from, err := m.field(f, e.Class(), x.From)
	to := len(e.Fields) - 1
	if err == nil && x.To != nil && !m.isInf(f, x.To) {
		to, err = m.field(f, e.Class(), x.To)
	}
	if err != nil {
		return err
	}
	start := r.next
	for i := from; i <= to; i++ {
		m.add(r, e.Field(i))
	}
	return m.checkSpill(r, start, e, from)
}

func (m *Machine) isInf(f *Frame, label *ir.Label) bool {
	v, ok := label.Name.(*ir.Variable)
	return ok && m.env.Symbols.Fold(m.env.Symbols.Text(f.variables[v.Slot])) == "inf"
}

func (m *Machine) accept(f *Frame, r *result, x *ir.Accept) error {
	arguments := m.push()
	defer m.pop()
	if err := m.fill(f, arguments, x.Arguments); err != nil {
		return err
	}
	var file *ports.Input
	defaults := arguments.values
	if len(defaults) > 0 {
		if file = m.Ports.Input(m.env.Symbols.Fold(m.env.Symbols.Text(defaults[0]))); file != nil {
			defaults = defaults[1:]
		} else if !x.Line && !defaults[0].IsNil() {
			return fmt.Errorf("no file named %s is open for input", m.show(defaults[0]))
		}
	}
	start := r.next
	atoms, err := m.Ports.Read(m.Host.Context(), file, x.Line)
	switch ended := errors.Is(err, io.EOF); {
	case err != nil && !ended:
		return err
	case x.Line && len(atoms) == 0 && len(defaults) > 0:
		for _, v := range defaults {
			m.add(r, v)
		}
	case ended:
		m.add(r, m.env.Symbols.Word("end-of-file"))
	}
	for i := range atoms {
		if atom := &atoms[i]; x.Typed && atom.Kind == syntax.Number {
			m.addSpelled(r, atom.Value(m.env.Symbols), atom.Text)
		} else {
			m.add(r, atom.Value(m.env.Symbols))
		}
	}
	return m.checkSpill(r, start, nil, 0)
}

func (m *Machine) call(f *Frame, x *ir.Call) ([]Output, error) {
	if x.Function < 0 {
		return nil, diag.Errorf(x.Pos, "external %s is declared but not defined", x.Name)
	}
	arguments := m.push()
	defer m.pop()
	if err := m.fill(f, arguments, x.Arguments); err != nil {
		return nil, err
	}
	outputs, err := m.Host.Call(x.Function, arguments.values)
	if err != nil {
		return nil, diag.Errorf(x.Pos, "%s: %w", x.Name, err)
	}
	return outputs, nil
}

func (m *Machine) putOutputs(f *Frame, r *result, x *ir.Call) error {
	outputs, err := m.call(f, x)
	if err != nil {
		return err
	}
	start := r.next
	for _, output := range outputs {
		if output.Attribute != "" {
			if err := m.checkSpill(r, start, nil, 0); err != nil {
				return diag.At(x.Pos, err)
			}
			if start, err = m.attribute(x.Pos, r.at(0), output.Attribute); err != nil {
				return err
			}
			r.next, r.labelled = start, start
		}
		m.add(r, output.Value)
	}
	return diag.At(x.Pos, m.checkSpill(r, start, nil, 0))
}
