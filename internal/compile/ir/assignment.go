package ir

import "github.com/c5/c5/wm"

// An Assignment gives one field one value: that of Left, or of "Left Operator Right" if Sum is set.
type Assignment struct {
	Field       int
	Left, Right Atom
	Operator    wm.Operator
	Sum         *Compute // the same as a tree, for operands that are not integers and for errors
}

// An Atom is the variable in a slot, or a constant if the slot is negative.
type Atom struct {
	Slot  int
	Value wm.Value
}

// Assignments flattens the items of a modify that only gives labelled fields constants, variables
// and the results of one operation on those. For any other it returns nil.
func Assignments(items []Expr) (flat []Assignment) {
	if len(items)%2 != 0 {
		return nil
	}
	for i := 0; i < len(items); i += 2 {
		label, ok := items[i].(*Label)
		if !ok || label.Name != nil || label.Field < 0 || label.Field >= MaxFields {
			return nil
		}
		a := Assignment{Field: label.Field}
		if sum, computes := items[i+1].(*Compute); computes && len(sum.Operators) == 1 {
			a.Sum, a.Operator = sum, sum.Operators[0]
			ok = a.Left.set(sum.Operands[0]) && a.Right.set(sum.Operands[1])
		} else {
			ok = a.Left.set(items[i+1])
		}
		if !ok {
			return nil
		}
		flat = append(flat, a)
	}
	return flat
}

// set reports whether an item is an atom. A constant whose spelling matters is none.
func (a *Atom) set(item Expr) bool {
	switch x := item.(type) {
	case *Variable:
		a.Slot = x.Slot
		return true
	case *Constant:
		a.Slot, a.Value = -1, x.Value
		return x.Spelling == ""
	}
	return false
}

// In returns the value of the atom, given those of the variables.
func (a *Atom) In(variables []wm.Value) wm.Value {
	if uint(a.Slot) < uint(len(variables)) {
		return variables[a.Slot]
	}
	return a.Value
}
