package rete

import "github.com/c5/c5/internal/compile/ir"

// Omit gives a number to a rule that the engine matches in another way. The rule has no nodes, so it
// costs an element nothing. It starts awake and can be woken, but must not be asked for instantiations
// until Matcher.AddRule has added it after all.
func (n *Network) Omit(id int, rule *ir.Rule) {
	for len(n.rules) <= id {
		n.rules = append(n.rules, nil)
	}
	n.rules[id], n.awake = &rulePlan{id: id, rule: rule, omitted: true}, append(n.awake, id)
}

// Omit is Network.Omit for this matcher alone.
func (m *Matcher) Omit(id int, rule *ir.Rule) {
	m.ownNetwork()
	m.net.Omit(id, rule)
	m.grow()
	m.Wake(id)
}

// Omits reports whether a rule was omitted and has not been added since.
func (m *Matcher) Omits(id int) bool { return m.net.rules[id].omitted }
