package rhs

import (
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/rhs/ports"
	"github.com/c5/c5/wm"
)

// A result is a list of values that is being built.
type result struct {
	values []wm.Value
	next   int
}

// undecided is where modify starts: its first value, if unlabelled, replaces the class if it
// names one, and otherwise goes to the field after it.
const undecided = -1

func (r *result) at(i int) wm.Value {
	if i < len(r.values) {
		return r.values[i]
	}
	return wm.Nil
}

func (m *Machine) push() *result {
	if m.depth == len(m.results) {
		m.results = append(m.results, &result{})
	}
	r := m.results[m.depth]
	m.depth++
	r.values, r.next = r.values[:0], 0
	return r
}

func (m *Machine) pop() { m.depth-- }

func (m *Machine) add(r *result, v wm.Value) {
	if r.next == undecided {
		if r.next = 1; m.Host.Schema().Knows(v) {
			r.next = 0
		}
	}
	r.values = wm.SetField(r.values, r.next, v)
	r.next++
}

func (m *Machine) fill(f *Frame, r *result, items []ir.Expr) error {
	for _, item := range items {
		if err := m.put(f, r, item); err != nil {
			return err
		}
	}
	if len(r.values) > ir.MaxFields {
		return fmt.Errorf("there are more values than the limit of %d", ir.MaxFields)
	}
	return nil
}

// put adds the values of one item to a result.
func (m *Machine) put(f *Frame, r *result, item ir.Expr) (err error) {
	switch x := item.(type) {
	case *ir.Constant:
		m.add(r, x.Value)
	case *ir.Variable:
		m.add(r, f.variables[x.Slot])
	case *ir.Label:
		r.next, err = m.field(f, r.at(0), x)
	case *ir.SetValues:
		for _, branch := range f.view.Split(x.Variable.Condition, x.Variable) {
			m.add(r, branch.Value)
		}
	case *ir.Substr:
		return m.substr(f, r, x)
	case *ir.Accept:
		return diag.At(x.Pos, m.accept(f, r, x))
	case *ir.Call:
		return m.putOutputs(f, r, x)
	default:
		var v wm.Value
		v, err = m.value(f, item)
		m.add(r, v)
	}
	return err
}

// value evaluates an item where one value is needed.
func (m *Machine) value(f *Frame, item ir.Expr) (wm.Value, error) {
	switch x := item.(type) {
	case *ir.Constant:
		return x.Value, nil
	case *ir.Variable:
		return f.variables[x.Slot], nil
	case *ir.Compute:
		return m.compute(f, x)
	case *ir.Aggregate:
		return m.aggregate(f, x)
	case *ir.Genatom:
		return m.genatom(), nil
	case *ir.Litval:
		field, err := m.field(f, wm.Nil, x.Label)
		return wm.Int(int64(field + 1)), err
	}
	return m.first(f, []ir.Expr{item})
}

// first returns the first value that some items give, or nil.
func (m *Machine) first(f *Frame, items []ir.Expr) (wm.Value, error) {
	r := m.push()
	defer m.pop()
	err := m.fill(f, r, items)
	return r.at(0), err
}

// field returns the field that a label names in an element of the given class.
func (m *Machine) field(f *Frame, class wm.Value, label *ir.Label) (int, error) {
	if label.Name == nil {
		return label.Field, nil
	}
	if name, ok := label.Name.(*ir.Text); ok {
		return m.attribute(label.Pos, class, name.Text)
	}
	switch v, err := m.value(f, label.Name); {
	case err != nil:
		return 0, err
	case !v.IsNumber():
		return m.attribute(label.Pos, class, m.Symbols.Text(v))
	case v.IsInt() && v.Int() >= 1 && v.Int() <= ir.MaxFields:
		return int(v.Int()) - 1, nil
	default:
		return 0, diag.Errorf(label.Pos, "a field number must be a whole number from 1 to %d, not %s", ir.MaxFields, m.show(v))
	}
}

func (m *Machine) attribute(pos diag.Pos, class wm.Value, name string) (int, error) {
	schema := m.Host.Schema()
	if attribute, ok := schema.Attribute(class, name); ok {
		return attribute.Field, nil
	}
	return 0, diag.Errorf(pos, "no class has an attribute ^%s%s", diag.Shorten(syntax.Name(name)),
		diag.Suggest("^", name, schema.AttributeNames()))
}

func (m *Machine) show(v wm.Value) string {
	return diag.Shorten(syntax.Printer{Symbols: m.Symbols}.Value(v))
}

func (m *Machine) compute(f *Frame, x *ir.Compute) (wm.Value, error) {
	last := len(x.Operators)
	right, err := m.value(f, x.Operands[last])
	if err == nil && last == 0 && !right.IsNumber() {
		err = diag.Errorf(x.Pos, "%w: %s", wm.ErrNotNumber, m.show(right))
	}
	for i := last - 1; i >= 0 && err == nil; i-- {
		var left, outcome wm.Value
		if left, err = m.value(f, x.Operands[i]); err != nil {
			break
		}
		if outcome, err = x.Operators[i].Apply(left, right); err != nil {
			err = diag.Errorf(x.Pos, "%w: %s %s %s", err, m.show(left), x.Operators[i], m.show(right))
		}
		right = outcome
	}
	return right, err
}

func (m *Machine) genatom() wm.Value {
	for {
		m.genatoms++
		name := "g" + strconv.FormatInt(m.genatoms, 10)
		_, isWord := m.Symbols.FindWord(name)
		if _, isText := m.Symbols.FindExact(name); !isWord && !isText {
			return m.Symbols.Word(name)
		}
	}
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
	for i := from; i <= to && err == nil; i++ {
		m.add(r, e.Field(i))
	}
	return err
}

func (m *Machine) isInf(f *Frame, label *ir.Label) bool {
	v, ok := label.Name.(*ir.Variable)
	return ok && m.Symbols.Fold(m.Symbols.Text(f.variables[v.Slot])) == "inf"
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
		if file = m.Ports.Input(m.Symbols.Fold(m.Symbols.Text(defaults[0]))); file != nil {
			defaults = defaults[1:]
		} else if !x.Line && !defaults[0].IsNil() {
			return fmt.Errorf("no file named %s is open for input", m.show(defaults[0]))
		}
	}
	atoms, err := m.Ports.Read(m.Host.Context(), file, x.Line)
	switch ended := errors.Is(err, io.EOF); {
	case err != nil && !ended:
		return err
	case x.Line && len(atoms) == 0 && len(defaults) > 0:
		for _, v := range defaults {
			m.add(r, v)
		}
	case ended:
		m.add(r, m.Symbols.Word("end-of-file"))
	}
	for i := range atoms {
		m.add(r, atoms[i].Value(m.Symbols))
	}
	return nil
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
	for _, output := range outputs {
		if output.Attribute != "" {
			if r.next, err = m.attribute(x.Pos, r.at(0), output.Attribute); err != nil {
				break
			}
		}
		m.add(r, output.Value)
	}
	return err
}

func (m *Machine) holds(f *Frame, test ir.Bool) (bool, error) {
	switch x := test.(type) {
	case *ir.Comparison:
		left, err := m.value(f, x.Left)
		if err != nil {
			return false, err
		}
		right, err := m.value(f, x.Right)
		return x.Predicate.Holds(left, right), err
	case *ir.Truth:
		v, err := m.value(f, x.Value)
		return !v.IsNil() && (v.IsNumber() || m.Symbols.Fold(m.Symbols.Text(v)) != "false"), err
	case *ir.Not:
		holds, err := m.holds(f, x.Operand)
		return !holds, err
	}
	junction := test.(*ir.Junction)
	for _, operand := range junction.Operands {
		if holds, err := m.holds(f, operand); holds == junction.Any || err != nil {
			return holds, err
		}
	}
	return !junction.Any, nil
}
