// Package rete matches rules against working memory, lazily and by factors.
//
// A Network is the static part, which the engines of a program share. A Matcher holds one
// engine's tokens, and only for the nodes that it has touched.
//
// Each rule is split into factors: groups of conditions that share no variable. Each factor is a
// chain of nodes that ends in a heap of rows, and an instantiation is one row from each. The
// product is never built, so changing a control element costs the same however much matches
// beside it.
//
// Additions are lazy. A new element only enters its α-memories. Every memory lists its tokens by
// age and every node remembers how far it has read, so a node catches up when a rule asks for its
// best instantiation, and only if none of the rule's factors is known to be empty. Removals are
// eager and follow pointers: a token dies with its parents, and no join is repeated. An element
// that comes and goes while a rule sleeps therefore costs that rule nothing.
//
// Laziness could hide that a fired instantiation left the conflict set and came back. A rule
// that has one is therefore brought up to date before any change that could hide it; see settle.
package rete

import (
	"maps"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/snode"
	"github.com/c5/c5/wm"
)

// A Network is the compiled left-hand sides of some rules. Nodes are only ever added, and never
// change. A Network that no one adds to may serve many goroutines.
type Network struct {
	nodes    []*node // by id; 0 is no node
	indexes  []*indexPlan
	rules    []*rulePlan // by the number that Add was given
	byShape  map[string]*node
	indexIDs map[string]*indexPlan

	root     *dispatch
	streams  map[*ir.Condition]*node // the α-nodes of event conditions
	usage    []alphaUsage            // by node id
	restless []int                   // rules that need no element to match
}

// alphaUsage is what later rules may change about an α-node.
type alphaUsage struct {
	// watchers are the rules that start out asleep on this memory. Each rule has one such
	// memory, so a new matcher needs no state for it until that gets an element.
	watchers []int
	delicate bool // some rule's input is delicate here
}

type nodeKind uint8

const (
	alphaNode   nodeKind = iota // a token for each element that passes
	unitNode                    // one empty token, for a factor that starts with a negation
	joinNode                    // a token for each left token and right element that agree
	negateNode                  // a token for each left token with which no right one agrees
	waitingNode                 // the negation before it keeps here the tokens whose blocker died
	unionNode                   // a copy of each left and each right token
	bundleNode                  // the newest element of each bundle of left
	groupNode                   // a token for each group of the rows of left
)

type node struct {
	id          int32
	kind        nodeKind
	left, right *node

	// Joins and negations. The tests start with those for equality, on which the indexes hash.
	tests                 []joinTest
	keys                  int
	leftIndex, rightIndex *indexPlan // a negation's left index is on its own memory
	conjunction           bool       // right descends from left, and blocks its ancestor

	virtual *ir.Condition // that of right, if its elements must be asked for

	// α-nodes.
	constants []ir.ConstantTest
	pairs     []pairTest

	// Bundles and groups.
	sets      *snode.Plan
	condition *ir.Condition
	bundles   []*node // by position
	layout    layout
}

// A locator finds a value from a token: in the element of the ancestor that is up steps away.
type locator struct{ up, field int32 }

// A joinTest holds if "field of the right element, predicate, left value" does.
type joinTest struct {
	field     int
	predicate wm.Predicate
	left      locator
}

// A pairTest compares two fields of one element.
type pairTest struct {
	field, other int
	predicate    wm.Predicate
}

// An indexPlan describes an index on a memory.
type indexPlan struct {
	id      int32
	memory  *node
	keys    []locator
	ordered bool  // by its one key; otherwise hashed
	up      int32 // without keys: hashed on the identity of this ancestor
}

// A layout says where the elements of a token's ancestry go in a row.
type layout struct {
	positions []int // for the token, its parent and so on; -1 where there is no element
	width     int
	first     bool // position 0 is the rule's first condition
}

// NewNetwork returns a network without rules.
func NewNetwork() *Network {
	return &Network{nodes: []*node{nil}, usage: make([]alphaUsage, 1), root: &dispatch{},
		byShape: map[string]*node{}, indexIDs: map[string]*indexPlan{}, streams: map[*ir.Condition]*node{}}
}

// Clone returns a network to which rules can be added without affecting n.
func (n *Network) Clone() *Network {
	clone := &Network{nodes: slices.Clone(n.nodes), indexes: slices.Clone(n.indexes), rules: slices.Clone(n.rules),
		byShape: maps.Clone(n.byShape), indexIDs: maps.Clone(n.indexIDs), root: &dispatch{},
		streams: maps.Clone(n.streams), usage: slices.Clone(n.usage), restless: slices.Clone(n.restless)}
	for i := range clone.usage {
		clone.usage[i].watchers = slices.Clip(clone.usage[i].watchers)
	}
	for _, a := range n.nodes[1:] {
		if a.kind == alphaNode && a.condition == nil {
			clone.root.insert(a)
		}
	}
	return clone
}

// Seal finishes the indexes that Add leaves for their first use. It must be called before a
// network is shared.
func (n *Network) Seal() { n.root.seal() }

// share returns the node of this shape, adding the given one if it is the first. An empty shape
// is never shared.
func (n *Network) share(shape []byte, fresh *node) (shared *node, isNew bool) {
	if old := n.byShape[string(shape)]; old != nil {
		return old, false
	}
	fresh.id = int32(len(n.nodes))
	n.nodes, n.usage = append(n.nodes, fresh), append(n.usage, alphaUsage{})
	if len(shape) > 0 {
		n.byShape[string(shape)] = fresh
	}
	return fresh, true
}
