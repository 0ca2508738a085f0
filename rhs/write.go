package rhs

import (
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
)

// A piece is the text of a value, or a layout function with its amount.
type piece struct {
	text   string
	layout *ir.Layout
	amount int
}

// widestLayout is the limit of tabto and rjust.
const widestLayout = 10_000

// Write evaluates all its arguments before it prints any, so one that fails prints nothing.
func (f *firing) Write(items []ir.Expr) error {
	m := f.machine
	pieces, err := m.evaluatePieces(f.frame(), items)
	if err != nil {
		return err
	}
	out := m.Ports.DefaultOutput()
	if len(pieces) > 0 && pieces[0].layout == nil && m.Ports.HasFiles() {
		if file := m.Ports.Output(m.env.Symbols.Fold(pieces[0].text)); file != nil {
			out, pieces = file, pieces[1:]
		}
	}
	for _, p := range pieces {
		switch {
		case p.layout == nil:
			out.Value(p.text)
		case p.layout.Kind == ir.Crlf:
			out.Newline()
		case p.layout.Kind == ir.Tabto:
			out.Tab(p.amount)
		default:
			out.Justify(p.amount)
		}
	}
	return out.Done()
}

func (f *firing) Words(items []ir.Expr) (words []string, err error) {
	pieces, err := f.machine.evaluatePieces(f.frame(), items)
	for _, p := range pieces {
		if p.layout == nil {
			words = append(words, p.text)
		}
	}
	return words, err
}

func (m *Machine) evaluatePieces(f *Frame, items []ir.Expr) ([]piece, error) {
	r := m.push()
	defer m.pop()
	m.pieces = m.pieces[:0]
	for _, item := range items {
		switch x := item.(type) {
		case *ir.Text:
			m.pieces = append(m.pieces, piece{text: x.Text})
		case *ir.Layout:
			amount, err := m.amount(f, x)
			if err != nil {
				return nil, err
			}
			m.pieces = append(m.pieces, piece{layout: x, amount: amount})
		default:
			r.values, r.next = r.values[:0], 0
			if err := m.put(f, r, item); err != nil {
				return nil, err
			}
			for _, v := range r.values {
				m.pieces = append(m.pieces, piece{text: m.env.Symbols.Text(v)})
			}
		}
	}
	return m.pieces, nil
}

func (m *Machine) amount(f *Frame, x *ir.Layout) (int, error) {
	if x.Amount == nil {
		return 0, nil
	}
	v, err := m.value(f, x.Amount)
	if err == nil && (!v.IsWhole() || v.IsFloat() || v.Int() < 1 || v.Int() > widestLayout) {
		err = diag.Errorf(x.Pos, "expected a whole number from 1 to %d, found %s", widestLayout, m.show(v))
	}
	return int(v.Int()), err
}
