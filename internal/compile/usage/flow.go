package usage

import (
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// Values flow along a graph. What is done with a node is done with its origins: itself, and all
// that can flow into it. The origins of two sides that must be equal form one group with one Use,
// as they have to be read alike.

// A node is an attribute, a constant, the result of a function, or a choice of other nodes.
type node struct {
	key      Key          // of an attribute
	constant *syntax.Term // of a constant
	sort     ir.Sort      // of a result, or of an attribute with a type
	typed    bool         // it converts what flows in, so that is no origin of it
	sources  []*node
	addends  []*node         // of a sum, which is in their unit
	given    map[ir.Sort]int // how many constants of each sort are among the sources

	leader *node // of its group; nil if it leads
	use    Use   // of the group, if it leads
	joined bool  // it and its origins are in one group
	seen   int   // the last search that met it
}

// A link is a comparison of two nodes.
type link struct {
	left, right *node
	pos         diag.Pos
}

// A demand is a use of one node.
type demand struct {
	of   *node
	sort ir.Sort
	pos  diag.Pos
}

type graph struct {
	attributes map[Key]*node
	typed      []demand // what declared types ask of their sources
	demands    []demand
	sortings   []demand
	equalities []link
	tests      []link // equalities whose right side is a constant
	orderings  []link
	additions  []link
	searches   int
}

func (n *node) group() *node {
	for n.leader != nil {
		if n.leader.leader != nil {
			n.leader = n.leader.leader
		}
		n = n.leader
	}
	return n
}

// either returns a node for the values of all the given ones, which may be nil.
func either(nodes ...*node) *node {
	if len(nodes) == 1 {
		return nodes[0]
	}
	return &node{sources: nodes}
}

// origins visits those of a node, which may be nil, unless the current search has met them.
func (g *graph) origins(n *node, visit func(*node)) {
	for stack := []*node{n}; len(stack) > 0; {
		n, stack = stack[len(stack)-1], stack[:len(stack)-1]
		if n == nil || n.seen == g.searches {
			continue
		}
		n.seen = g.searches
		if visit(n); !n.typed {
			stack = append(stack, n.sources...)
		}
	}
}

func (g *graph) originsOf(n *node) (all []*node) {
	g.searches++
	g.origins(n, func(origin *node) { all = append(all, origin) })
	return all
}

func (g *graph) solve() {
	for _, l := range g.equalities {
		g.join(l)
	}
	for _, l := range g.tests {
		use := useOf(sortOfConstant(l.right.constant), l.pos)
		use.Number, use.Constants = false, []syntax.Term{*l.right.constant} // its spelling may be that of a code
		for _, leader := range g.groupsOf(l.left) {
			leader.use.add(use)
		}
	}
	for _, d := range g.typed {
		g.demands = append(g.demands, demand{either(d.of.sources...), d.sort, d.pos})
	}
	for _, d := range g.demands {
		for _, leader := range g.groupsOf(d.of) {
			leader.use.add(useOf(d.sort, d.pos))
		}
	}
	for _, d := range g.sortings {
		for _, leader := range g.groupsOf(d.of) {
			leader.use.add(Use{Sorted: true, Pos: d.pos})
		}
	}
	g.order()
}

// groupsOf returns the leaders of the groups that hold the attributes among a node's origins.
func (g *graph) groupsOf(n *node) (leaders []*node) {
	origins := g.originsOf(n)
	g.searches++
	for _, origin := range origins {
		if leader := origin.group(); origin.key.Attribute != "" && leader.seen != g.searches {
			leader.seen, leaders = g.searches, append(leaders, leader)
		}
	}
	return leaders
}

func (g *graph) join(l link) {
	leader := &node{use: Use{Pos: l.pos}}
	g.searches++
	for _, side := range []*node{l.left, l.right} {
		if side.joined {
			leader = merge(leader, side.group())
			continue
		}
		g.origins(side, func(n *node) {
			if !n.joined {
				n.joined = true
				n.use.add(n.offer())
			}
			leader = merge(leader, n.group())
		})
	}
}

// offer returns what a node asks of those that must equal it.
func (n *node) offer() Use {
	use := useOf(n.sort, diag.Pos{})
	if n.constant != nil {
		use.Number, use.Constants = false, []syntax.Term{*n.constant}
	} else if n.key.Attribute != "" {
		use.Joined = []Key{n.key}
	}
	return use
}

// merge makes one group of two, and returns its leader.
func merge(a, b *node) *node {
	if a == b {
		return a
	}
	if len(a.use.Joined)+len(a.use.Constants) < len(b.use.Joined)+len(b.use.Constants) {
		a, b = b, a
	}
	a.use.add(b.use)
	b.leader, b.use = a, Use{}
	return a
}

// order spreads "number" and "date" across the orderings, until nothing changes.
func (g *graph) order() {
	type side struct{ groups, others []*node }
	var sides []side
	for _, l := range g.orderings {
		sides = append(sides, side{g.groupsOf(l.left), g.originsOf(l.right)}, side{g.groupsOf(l.right), g.originsOf(l.left)})
		for _, s := range sides[len(sides)-2:] {
			use := Use{Ordered: true, Pos: l.pos}
			for _, other := range s.others {
				if other.key.Attribute != "" {
					use.Compared = append(use.Compared, other.key)
				}
			}
			for _, leader := range s.groups {
				leader.use.add(use)
			}
		}
	}
	for changed := true; changed; {
		changed = false
		for _, s := range sides {
			var number, date bool
			for _, other := range s.others {
				use := &other.group().use
				number, date = number || use.Number || other.sort == ir.NumberSort, date || use.Date || other.sort == ir.DateSort
			}
			for _, leader := range s.groups {
				if use := &leader.use; number && !use.Number || date && !use.Date {
					use.Number, use.Date, changed = use.Number || number, use.Date || date, true
				}
			}
		}
	}
}

func useOf(sort ir.Sort, pos diag.Pos) Use {
	return Use{Ordered: sort == ir.OrderedSort, Number: sort == ir.NumberSort, Date: sort == ir.DateSort,
		Boolean: sort == ir.BooleanSort, Text: sort == ir.TextSort, Pos: pos}
}

func sortOfConstant(t *syntax.Term) ir.Sort {
	switch {
	case t.Kind == syntax.Number:
		return ir.NumberSort
	case t.Is("true") || t.Is("false"):
		return ir.BooleanSort
	case isDate(t.Text):
		return ir.DateSort
	}
	return ir.AnySort
}

// isDate reports whether text starts as an ISO date does.
func isDate(text string) bool {
	const day = len("2006-01-02")
	return len(text) >= day && text[4] == '-' && text[7] == '-' && strings.Trim(text[:4]+text[5:7]+text[8:day], "0123456789") == ""
}

// compare records "left predicate right", of which either side may be nil.
func (g *graph) compare(left *node, predicate wm.Predicate, right *node, pos diag.Pos) {
	switch {
	case predicate.Orders():
		g.orderings = append(g.orderings, link{left, right, pos})
	case left == nil || right == nil || predicate == wm.SameType:
	case right.constant != nil:
		g.tests = append(g.tests, link{left, right, pos})
	case left.constant != nil:
		g.tests = append(g.tests, link{right, left, pos})
	default:
		g.equalities = append(g.equalities, link{left, right, pos})
	}
}

func (g *graph) need(n *node, sort ir.Sort, pos diag.Pos) {
	if n != nil && sort != ir.AnySort {
		g.demands = append(g.demands, demand{n, sort, pos})
	}
}

// mostGiven bounds the constants of one sort that an attribute remembers, as facts may be millions.
const mostGiven = 64

// give lets a constant flow into an attribute. Numbers that would print otherwise, such as 02134,
// are counted apart, since one of them decides a reading.
func (n *node) give(t *syntax.Term) {
	kind := sortOfConstant(t)
	if kind == ir.NumberSort && len(t.Text) > 1 && (t.Text[0] == '+' || t.Text[0] == '0' && t.Text[1] != '.') {
		kind = ir.TextSort
	}
	if n.given == nil {
		n.given = map[ir.Sort]int{}
	}
	if n.given[kind] < mostGiven {
		n.given[kind]++
		n.sources = append(n.sources, constant(*t))
	}
}

func constant(t syntax.Term) *node { return &node{constant: &t, sort: sortOfConstant(&t)} }
