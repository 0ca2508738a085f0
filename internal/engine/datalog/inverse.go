package datalog

import (
	"hash/maphash"
	"math"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// An inverse finds the rows of an atom for which a formula of its variables may have a given
// value. With it, a change to b in (a ^n <n>) (b ^n (calc <n> + 1)) need not try every a.
type inverse struct {
	atom    *atom
	formula *ir.Formula
	seed    maphash.Seed
	rows    map[uint64][]uint32 // by the hash of the value
	failing []uint32            // those for which the formula is an error
	seen    uint32              // the rows that have been taken in
}

func newInverse(a *atom, formula *ir.Formula) *inverse {
	x := &inverse{atom: a, formula: formula, seed: maphash.MakeSeed()}
	a.table.inverses = append(a.table.inverses, x)
	return x
}

func (x *inverse) clear() { x.rows, x.failing, x.seen = nil, nil, 0 }

// hash goes by the text of a symbol, since nothing protects a computed one from being swept.
func (x *inverse) hash(symbols *wm.Symbols, v wm.Value) uint64 {
	switch {
	case v.IsWhole():
		return uint64(v.Int())
	case v.IsNumber():
		return math.Float64bits(v.Float())
	}
	return maphash.String(x.seed, symbols.Text(v))
}

func (x *inverse) catchUp(config *Config) {
	t := x.atom.table
	if x.seen == t.rows {
		return
	}
	if x.rows == nil {
		x.rows = map[uint64][]uint32{}
	}
	arguments := make([]wm.Value, len(x.formula.Variables))
	for ; x.seen < t.rows; x.seen++ {
		for i, v := range x.formula.Variables {
			arguments[i] = t.values.value(t.row(x.seen)[header+t.column(v.Field)])
		}
		if v, err := config.Machine.Evaluate(x.formula, arguments); err != nil {
			x.failing = append(x.failing, x.seen)
		} else if v != wm.Missing {
			hash := x.hash(config.Symbols, v)
			x.rows[hash] = append(x.rows[hash], x.seen)
		}
	}
}
