package rete

import (
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// A set condition's elements are not joined one by one, so they need no tokens. Such a condition has
// an α-node of its own, called a feed, which hands each element straight to the bundles. Its memory
// only counts them and has the listeners. With no token to lead back to it, a removal finds its
// feeds by going through the dispatch tree again.

// mostFeeds bounds the feeds with the same tests. Each costs every element a little at once, so any
// further set conditions share an α-memory of tokens, which costs nothing until they read it.
const mostFeeds = 4

// fedBit is set in the Hook of an element that a feed has taken. The other bits are its first α-token.
const fedBit = 1 << 30

func firstToken(e *wm.Element) ref { return ref(e.Hook &^ fedBit) }

// feed returns a new α-node for c alone, whose field feeds the caller must set, or nil if c cannot have one.
func (n *Network) feed(c *ir.Condition) *node {
	if c.Event != ir.NoEvent || c.Virtual {
		return nil
	}
	fresh := newAlpha(c)
	for i := range mostFeeds {
		if _, isNew := n.share(appendInts(fresh.alphaShape(), i), fresh); isNew {
			n.root.insert(fresh)
			return fresh
		}
	}
	return nil
}

// feed is the part of store that is special to a feed.
func (m *Matcher) feed(in *memory, e *wm.Element) {
	m.memory(in.node.feeds).sets.bundles.Add(e)
	e.Hook |= fedBit
	in.size++
	in.made++
}

// unfeed takes an element out of the bundles of all its feeds.
func (m *Matcher) unfeed(e *wm.Element) {
	m.settle()            // every set is delicate
	kept := len(m.routed) // Replace has routed the next version already
	m.route(m.net.root, e)
	for _, id := range m.routed[kept:] {
		if in := m.memories[id]; in != nil && in.node.feeds != nil && m.memory(in.node.feeds).sets.remove(m, e) {
			in.size--
			m.notify(in)
		}
	}
	m.routed = m.routed[:kept]
}
