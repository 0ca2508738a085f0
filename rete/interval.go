package rete

import (
	"cmp"
	"math"
	"slices"

	"github.com/c5/c5/wm"
)

// A rangeIndex finds the α-nodes whose range of a field holds a number or a date. It does the job of the
// interval index in Hanson's "Rule Condition Testing and Action Execution in Ariel". Rules change
// seldom, so it is a sorted array that is read as a balanced tree, the middle being the root.
//
// Bounds are inclusive and rounded to floats, and numbers and dates share one line, so the index may find too many nodes. Each leaf
// repeats the exact tests.
type rangeIndex struct {
	field     int
	intervals []interval // by low, once sealed
	sealed    bool
}

type interval struct {
	low, high float64
	highest   float64 // the greatest high in the subtree of which this is the root
	leaf      leaf
}

func (r *rangeIndex) add(l leaf) {
	in := interval{low: math.Inf(-1), high: math.Inf(+1), leaf: l}
	for _, test := range l.rest {
		switch {
		case test.Field != r.field || !test.Predicate.Orders() || !test.Value.IsOrdered():
		case test.Predicate >= wm.Greater:
			in.low = max(in.low, test.Value.Position())
		default:
			in.high = min(in.high, test.Value.Position())
		}
	}
	r.intervals, r.sealed = append(r.intervals, in), false
}

func (r *rangeIndex) seal() {
	if !r.sealed {
		slices.SortStableFunc(r.intervals, func(a, b interval) int { return cmp.Compare(a.low, b.low) })
		setHighest(r.intervals)
		r.sealed = true
	}
}

func setHighest(tree []interval) float64 {
	if len(tree) == 0 {
		return math.Inf(-1)
	}
	middle := len(tree) / 2
	root := &tree[middle]
	root.highest = max(root.high, setHighest(tree[:middle]), setHighest(tree[middle+1:]))
	return root.highest
}

// stab tries e on the leaf of each interval that contains x.
func (m *Matcher) stab(tree []interval, x float64, e *wm.Element) {
	for len(tree) > 0 {
		middle := len(tree) / 2
		root := &tree[middle]
		if x > root.highest {
			return
		}
		if x < root.low {
			tree = tree[:middle]
			continue
		}
		if middle > 0 {
			m.stab(tree[:middle], x, e)
		}
		if x <= root.high {
			m.try(&root.leaf, e)
		}
		tree = tree[middle+1:]
	}
}
