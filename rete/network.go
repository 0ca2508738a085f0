// Package rete matches rules against working memory. It is a part of the engine and not its API: it
// may change in any release, so programs should use package c5.
//
// A Network is the compiled conditions, which the engines of a program share. A Matcher holds one
// engine's partial matches, called tokens. The engine tells it of each change with Add and Remove,
// asks Changed which rules that may concern, takes the Best instantiation of each, and reports with
// Fire the one that it chose.
//
// Each rule is split into factors, which share no variable and no :test. A factor is a chain of
// nodes that ends in a queue: a heap of its complete matches, called rows. An instantiation is one
// row from each factor. The product of the factors is never built, so changing a control element
// costs the same however many rows the other factors have.
//
// Additions are lazy. A new element only enters its α-memories, the memories of the nodes that test
// one element alone. Every memory lists its tokens from oldest to newest, and every node remembers
// how far it has read its inputs. A node catches up when a rule is asked for its best
// instantiation, and only if none of the rule's factors is known to be empty. Removals are eager
// and follow links: a token dies with its parents, and no join is repeated. An element that comes
// and goes while a rule cannot match therefore costs that rule nothing.
//
// Joins build every row of a factor, which for n jobs and n workers is n² rows of which n fire. A queue
// whose joins cost too much changes to a seek node, which makes the best rows alone; see adapt.go.
//
// Laziness could hide that a fired instantiation left the conflict set and came back, after which
// it must fire again. A rule that has a fired instantiation is therefore brought up to date before
// any change that could hide this; see Matcher.settle.
package rete

import (
	"maps"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/rete/internal/seek"
	"github.com/c5/c5/snode"
	"github.com/c5/c5/wm"
)

// A Network is the compiled left-hand sides of some rules. Nodes are only ever added, and never
// change. A Network that no one adds to may serve many goroutines.
type Network struct {
	nodes    []*node // by id; 0 is no node
	indexes  []*indexPlan
	rules    []*rulePlan           // by the number that Add was given
	byShape  map[string]*node      // the nodes that rules may share; see share
	indexIDs map[string]*indexPlan // likewise the indexes

	root       *dispatch
	eventNodes map[*ir.Condition]*node // the α-nodes of event conditions
	usage      []alphaUsage            // by node id
	awake      []int                   // rules that can match an empty memory, and so never start asleep
}

// An alphaUsage is how the rules use an α-node. Adding a rule changes it, so it is kept apart from
// the node, which clones of the network share.
type alphaUsage struct {
	// sleepers are the rules to wake when this memory gets its first element. A rule sleeps on one
	// memory that it cannot match without, and until then a matcher keeps no state for it.
	sleepers []int
	delicate bool // some rule has this node as a delicate input
}

type nodeKind uint8

const (
	alphaNode   nodeKind = iota // a token for each element that passes
	unitNode                    // one empty token, for a factor that starts with a negation
	joinNode                    // a token for each left token and right element that agree
	negateNode                  // a token for each left token with which no right one agrees
	waitingNode                 // follows a negation, and holds its tokens whose blocker has died
	unionNode                   // a copy of each token of both inputs, for an optional condition
	bundleNode                  // the newest element of each bundle of left
	formulaNode                 // a token for each left token that passes some filters, with some computed values
	seekNode                    // a token for each row of several α-nodes that has been asked for
	groupNode                   // a token for each group of the rows of left
)

// A node is the fixed description of one step of matching. Its state in a matcher is a memory.
type node struct {
	id          int32
	kind        nodeKind
	left, right *node

	// Joins and negations. The tests start with those for equality, on which the indexes hash.
	tests                 []joinTest
	keys                  int        // how many of the tests are for equality
	orders                bool       // one of them is an ordering
	leftIndex, rightIndex *indexPlan // a negation's left index is on its own memory
	conjunction           bool       // right extends left, and each right token blocks its left ancestor

	virtual *ir.Condition // the condition of right, if its elements are fetched on demand

	// Formula nodes. A join or a negation may have filters too, on the pairs that pass its tests.
	filters  []filterPlan
	formulas []formulaPlan

	// α-nodes.
	constants []ir.ConstantTest
	pairs     []pairTest
	feeds     *node // the bundle node that gets its elements, if it makes no tokens; see feed.go

	// Seek nodes. Left is the first of the sources.
	seek    *seek.Plan
	sources []*node

	// Bundles and groups.
	sets      *snode.Plan
	condition *ir.Condition // also set on the α-node of an event condition
	bundles   []*node       // of a group node, by position in the row; nil for a regular condition
	layout    layout
}

// A locator finds a value from a token: in the element of the ancestor that is up steps away.
type locator struct{ up, field int32 }

// A joinTest compares a field of the right element, as first operand, with a value of the left
// token.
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

// An indexPlan describes a hashed index on a memory.
type indexPlan struct {
	id     int32
	memory *node
	keys   []locator
	up     int32 // without keys: hashed on the identity of this ancestor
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
		byShape: map[string]*node{}, indexIDs: map[string]*indexPlan{}, eventNodes: map[*ir.Condition]*node{}}
}

// clone returns a network to which rules can be added without affecting n.
func (n *Network) clone() *Network {
	clone := &Network{nodes: slices.Clone(n.nodes), indexes: slices.Clone(n.indexes), rules: slices.Clone(n.rules),
		byShape: maps.Clone(n.byShape), indexIDs: maps.Clone(n.indexIDs), root: &dispatch{},
		eventNodes: maps.Clone(n.eventNodes), usage: slices.Clone(n.usage), awake: slices.Clone(n.awake)}
	for i := range clone.usage {
		clone.usage[i].sleepers = slices.Clip(clone.usage[i].sleepers)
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

// share returns the node that has this shape, and adds fresh as that node if there is none. A shape
// encodes all that a node does, so equal shapes mean equal tokens. Without a shape, fresh is always
// added.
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
