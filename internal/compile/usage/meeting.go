package usage

import (
	"iter"
	"slices"

	"github.com/c5/c5/internal/diag"
)

// A Meeting is a place where values of some attributes are compared with or added to values of
// others, which makes sense only if they are in one unit.
type Meeting struct {
	Left, Right []Key
	Pos         diag.Pos
}

// Meetings visits all those of the rules.
func (u *Usage) Meetings() iter.Seq[Meeting] {
	return func(yield func(Meeting) bool) {
		if u == nil {
			return
		}
		for _, l := range slices.Concat(u.equalities, u.orderings, u.additions) {
			if !yield(Meeting{u.measures(l.left), u.measures(l.right), l.pos}) {
				return
			}
		}
	}
}

// measures returns the attributes whose unit a node may have. Unlike origins, it passes through
// types and sums.
func (g *graph) measures(n *node) (keys []Key) {
	g.searches++
	for stack := []*node{n}; len(stack) > 0; {
		n, stack = stack[len(stack)-1], stack[:len(stack)-1]
		if n == nil || n.seen == g.searches {
			continue
		}
		if n.seen = g.searches; n.key.Attribute != "" {
			keys = append(keys, n.key)
		}
		stack = append(append(stack, n.sources...), n.addends...)
	}
	return keys
}
