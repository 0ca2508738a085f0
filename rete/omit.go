package rete

import "github.com/c5/c5/internal/compile/ir"

// Omit is Skip for a rule that takes part in the agenda, and so starts awake. It must not be asked for
// instantiations until Matcher.AddRule has added it after all.
func (n *Network) Omit(id int, rule *ir.Rule) {
	n.number(&rulePlan{id: id, rule: rule, omitted: true})
	n.awake = append(n.awake, id)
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
