package model

import "slices"

// Fixpoint returns the sorted tuples of a stratified program. Its rules must only make tuples,
// and the name of each must start with a letter that says in which round it is complete.
func Fixpoint(text string) (tuples []string, affordable bool) {
	m := &machine{budget: budget}
	var rules []*rule
	add := func(form node, s *scope) (isNew bool) {
		class := form.items[1].atom
		fields := m.assign(class, map[string]string{}, form.items[2:], s)
		if isNew = !slices.Contains(tuples, Describe(0, class, fields)); isNew {
			tuples = append(tuples, Describe(0, class, fields))
			m.add(class, fields, 0)
		}
		return isNew
	}
	for _, form := range read(text) {
		if form.head() == "p" {
			rules = append(rules, readRule(form.items))
		} else if form.head() == "make" {
			add(form, &scope{})
		}
	}
	for round := byte('a'); round <= 'z'; round++ {
		for changed := true; changed; {
			changed = false
			for _, r := range slices.DeleteFunc(slices.Clone(rules), func(r *rule) bool { return r.name[0] != round }) {
				for _, in := range m.instantiations(r) {
					changed = add(r.actions[0], &scope{rule: r, rows: in.rows}) || changed
				}
			}
		}
	}
	slices.Sort(tuples)
	return tuples, m.tried <= budget
}
