package rhs

import (
	"fmt"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A result is a list of values that is being built.
type result struct {
	values   []wm.Value
	next     int // the field that the next value goes to
	labelled int // the field that the last label named, or 0
}

// undecided is the next field at the start of a modify. Its first value, if unlabelled, replaces the class if it
// names one, and otherwise goes to the field after it.
const undecided = -1

func (r *result) at(i int) wm.Value {
	if i < len(r.values) {
		return r.values[i]
	}
	return wm.Nil
}

func (r *result) add(v wm.Value) {
	for len(r.values) <= r.next {
		r.values = append(r.values, wm.Nil)
	}
	r.values[r.next] = v
	r.next++
}

func (m *Machine) push() *result {
	if m.depth == len(m.results) {
		m.results = append(m.results, &result{})
	}
	r := m.results[m.depth]
	m.depth++
	r.values, r.next, r.labelled = r.values[:0], 0, 0
	return r
}

func (m *Machine) pop() { m.depth-- }

func (m *Machine) add(r *result, v wm.Value) {
	if r.next == undecided {
		if r.next = 1; m.Host.Schema().Knows(v) {
			r.next = 0
		}
	}
	r.add(v)
}

// addSpelled adds a number to an element. If its field has a declared type, that reads the spelling.
func (m *Machine) addSpelled(r *result, v wm.Value, spelling string) {
	m.add(r, v)
	if a := m.Host.Schema().Class(r.values[0]).TypedAt(r.next - 1); a != nil {
		read, err := a.Type.Read(m.env.Symbols, spelling)
		if err != nil { // leave it as text, which the host will refuse in the same way
			read = m.env.Symbols.Exact(spelling)
		}
		r.values[r.next-1] = read
	}
}

func (m *Machine) fill(f *Frame, r *result, items []ir.Expr) error {
	for _, item := range items {
		// Most items are fixed labels, variables and arithmetic, so it is worth saving a call for those.
		if label, ok := item.(*ir.Label); ok && label.Name == nil {
			r.next, r.labelled = label.Field, label.Field
		} else if v, ok := item.(*ir.Variable); ok && r.next != undecided {
			r.add(f.variables[v.Slot])
		} else if x, ok := item.(*ir.Compute); ok {
			v, err := m.compute(f, x)
			if m.add(r, v); err != nil {
				return err
			}
		} else if err := m.put(f, r, item); err != nil {
			return err
		}
	}
	if len(r.values) > ir.MaxFields {
		return fmt.Errorf("there are more values than the limit of %d", ir.MaxFields)
	}
	return nil
}

// assign is fill for items that have been flattened.
func (m *Machine) assign(f *Frame, r *result, assignments []ir.Assignment) (err error) {
	for i := range assignments {
		a := &assignments[i]
		v, ok := a.Left.In(f.variables), true
		if a.Sum != nil {
			v, ok = a.Operator.OnIntegers(v, a.Right.In(f.variables))
		}
		if !ok {
			if v, err = m.compute(f, a.Sum); err != nil {
				return err
			}
		}
		r.next = a.Field
		r.add(v)
	}
	return nil
}

// put adds the values of one item to a result.
func (m *Machine) put(f *Frame, r *result, item ir.Expr) (err error) {
	switch x := item.(type) {
	case *ir.Constant:
		if x.Spelling != "" {
			m.addSpelled(r, x.Value, x.Spelling)
		} else {
			m.add(r, x.Value)
		}
	case *ir.Variable:
		m.add(r, f.variables[x.Slot])
	case *ir.Label:
		r.next, err = m.field(f, r.at(0), x)
		r.labelled = r.next
	case *ir.SetValues:
		start := r.next
		for _, branch := range f.view.Split(x.Variable.Condition, x.Variable) {
			m.add(r, branch.Value)
		}
		return m.checkSpill(r, start, nil, 0)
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

// checkSpill fails if the values that one item has added from start on have run from a labelled
// attribute of a data class into another. A substr gives the element and the field that it began at,
// since a range may be copied to the attributes of the same names.
func (m *Machine) checkSpill(r *result, start int, source *wm.Element, from int) error {
	if r.next <= start+1 || start == 0 || start != r.labelled {
		return nil
	}
	class := m.Host.Schema().Class(r.at(0))
	own, named := class.AttributeAt(start)
	if !class.HoldsData() || !named || own.Vector {
		return nil
	}
	var sourceClass *wm.Class
	if source != nil {
		sourceClass = m.Host.Schema().Class(source.Class())
	}
	for field := start + 1; field < r.next; field++ {
		other, taken := class.Holder(field)
		if copied, _ := sourceClass.Holder(from + field - start); taken && m.env.Symbols.Fold(copied.Name) != m.env.Symbols.Fold(other.Name) {
			return fmt.Errorf("^%s of %s takes one value but is given %d, which would overwrite ^%s",
				syntax.Name(own.Name), m.show(class.Name), r.next-start, syntax.Name(other.Name))
		}
	}
	return nil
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
	case *ir.Apply:
		return m.apply(f, x)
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
		return m.attribute(label.Pos, class, m.env.Symbols.Text(v))
	case v.IsWhole() && !v.IsFloat() && v.Int() >= 1 && v.Int() <= ir.MaxFields:
		return int(v.Int()) - 1, nil
	default:
		return 0, diag.Errorf(label.Pos, "a field number must be a whole number from 1 to %d, not %s", ir.MaxFields, m.show(v))
	}
}

func (m *Machine) attribute(pos diag.Pos, class wm.Value, name string) (int, error) {
	schema := m.Host.Schema()
	if attribute, ok := schema.Attribute(class, name); ok {
		if declared := schema.Class(class); declared.HoldsData() && schema.IsForeign(class, attribute) {
			return 0, diag.Errorf(pos, "class %s has no attribute ^%s%s", m.show(class), diag.Shorten(syntax.Name(name)),
				diag.Suggest("^", name, declared.AttributeNames()))
		}
		return attribute.Field, nil
	}
	return 0, diag.Errorf(pos, "no class has an attribute ^%s%s", diag.Shorten(syntax.Name(name)),
		diag.Suggest("^", name, schema.AttributeNames()))
}

func (m *Machine) show(v wm.Value) string {
	return diag.Shorten(syntax.Printer{Symbols: m.env.Symbols}.Value(v))
}

func (m *Machine) holds(f *Frame, test ir.Bool) (bool, error) {
	switch x := test.(type) {
	case *ir.Comparison:
		left, err := m.value(f, x.Left)
		if err != nil {
			return false, err
		}
		right, err := m.value(f, x.Right)
		return x.Predicate.Holds(m.env.Symbols, left, right), err
	case *ir.Truth:
		v, err := m.value(f, x.Value)
		return !v.IsNil() && (v.IsNumber() || m.env.Symbols.Fold(m.env.Symbols.Text(v)) != "false"), err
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
