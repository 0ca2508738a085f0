package model

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
)

type row struct {
	elements []*element // nil for an empty optional condition
	values   map[string]string
}

func (r row) tags() []int {
	tags := make([]int, len(r.elements))
	for i, e := range r.elements {
		if e != nil {
			tags[i] = e.tag
		}
	}
	return tags
}

type instantiation struct {
	rule *rule
	key  string
	rows []row // in conflict-set order
}

// scalars returns the variables that have one value, as the first row spells it.
func (in *instantiation) scalars() map[string]string {
	values := maps.Clone(in.rows[0].values)
	maps.DeleteFunc(values, func(name, _ string) bool {
		return !slices.Contains(in.rule.scalars, name) && !slices.ContainsFunc(in.rule.positives, func(c *condition) bool {
			return !c.set && c.equates(name)
		})
	})
	return values
}

func (in *instantiation) signature() string {
	var rows []string
	for _, r := range in.rows {
		rows = append(rows, fmt.Sprint(r.tags()))
	}
	slices.Sort(rows)
	return fmt.Sprint(rows)
}

// bind returns values with what c binds in e, or nil if e does not match.
func (c *condition) bind(e *element, values map[string]string) map[string]string {
	if e.class != c.class {
		return nil
	}
	bound := make([]string, 0, 8) // lent to values, since copying them for each try would cost most of a run
	defer func() {
		for _, name := range bound {
			delete(values, name)
		}
	}()
	for _, t := range c.tests {
		field, first := e.get(t.attribute), t.operands[0].atom
		if isVariable(first) && values[first] == "" {
			values[first], bound = field, append(bound, first)
		} else if !t.admits(field, seeing(values)) {
			return nil
		}
	}
	return maps.Clone(values)
}

func (t test) admits(field string, s *scope) (admits bool) {
	for _, operand := range t.operands {
		value := s.value(operand)
		if value == failed {
			return false
		}
		admits = admits || holds(field, t.predicate, value)
	}
	return admits
}

// equates reports whether c binds a variable or tests it for equality.
func (c *condition) equates(name string) bool {
	return slices.ContainsFunc(c.tests, func(t test) bool { return t.predicate == "=" && t.operands[0].atom == name })
}

func version(e *element, memory []*element) *element {
	for _, other := range memory {
		if other.identity == e.identity {
			return other
		}
	}
	return nil
}

// candidates returns memory, or for an event its difference from the start of the rule's window.
func (m *machine) candidates(r *rule, c *condition, so row) []*element {
	unless := func(memory []*element, unwanted func(*element) bool) []*element {
		return slices.DeleteFunc(slices.Clone(memory), unwanted)
	}
	switch c.event {
	case ":inserted":
		return unless(m.memory, func(e *element) bool { return version(e, r.window) != nil })
	case ":deleted":
		return unless(r.window, func(e *element) bool { return version(e, m.memory) != nil })
	case ":updated":
		return unless(m.memory, func(e *element) bool { return !changed(version(e, r.window), e, c.watched) })
	case ":previous":
		return []*element{version(so.elements[len(so.elements)-1], r.window)}
	}
	return m.memory
}

func changed(old, now *element, watched []string) bool {
	if old != nil && watched == nil {
		watched = slices.AppendSeq(slices.Collect(maps.Keys(old.fields)), maps.Keys(now.fields))
	}
	return old != nil && slices.ContainsFunc(watched, func(a string) bool { return !holds(old.get(a), "=", now.get(a)) })
}

func (m *machine) rows(r *rule, conditions []*condition, so row) (rows []row) {
	if len(conditions) == 0 {
		return []row{so}
	}
	if m.tried += len(m.memory); m.tried > m.budget {
		return nil
	}
	c := conditions[0]
	var next []row
	if c.parts != nil {
		next = m.rows(r, c.parts, so)
	} else {
		for _, e := range m.candidates(r, c, so) {
			if values := c.bind(e, so.values); values != nil {
				next = append(next, row{append(slices.Clip(so.elements), e), values})
			}
		}
	}
	for _, filter := range c.filters {
		next = slices.DeleteFunc(next, func(r row) bool { return !seeing(r.values).passes(filter) })
	}
	switch {
	case c.negated && len(next) > 0:
		return nil
	case c.negated:
		next = []row{so}
	case c.optional && len(next) == 0:
		next = []row{{append(slices.Clip(so.elements), nil), so.values}}
	}
	for _, extended := range next {
		rows = append(rows, m.rows(r, conditions[1:], extended)...)
	}
	return rows
}

// instantiations returns those that have fired and those whose :test fails, too.
func (m *machine) instantiations(r *rule) (all []*instantiation) {
	byKey := map[string]*instantiation{}
	for _, found := range m.rows(r, r.conditions, row{values: map[string]string{}}) {
		key := r.name + " "
		for i, c := range r.positives {
			if !c.set {
				key += strconv.Itoa(found.elements[i].tag) + " "
			}
		}
		for _, v := range r.scalars {
			key += canonical(found.values[v]) + " "
		}
		if byKey[key] == nil {
			byKey[key] = &instantiation{rule: r, key: key}
			all = append(all, byKey[key])
		}
		byKey[key].rows = append(byKey[key].rows, found)
	}
	return all
}

// recency is larger for the row that the strategy prefers.
func (m *machine) recency(r row) []int {
	tags, lead := r.tags(), 0
	if m.strategy == "mea" && len(tags) > 0 {
		tags, lead = tags[1:], tags[0]
	}
	tags = slices.DeleteFunc(tags, func(tag int) bool { return tag == 0 })
	slices.Sort(tags)
	slices.Reverse(tags)
	return append([]int{lead}, tags...)
}

func (m *machine) compareRows(a, b row) int {
	return cmp.Or(slices.Compare(m.recency(b), m.recency(a)), slices.Compare(b.tags(), a.tags()))
}

func (m *machine) conflictSet() (set []*instantiation) {
	for _, r := range m.rules {
		for _, in := range m.instantiations(r) {
			slices.SortFunc(in.rows, m.compareRows)
			fails := func(test node) bool { return !(&scope{rule: r, rows: in.rows}).passes(test) }
			if _, fired := m.fired[in.key]; !fired && m.active(r.name) && (!m.guarding || hasRollback(r.actions)) && !slices.ContainsFunc(r.tests, fails) {
				set = append(set, in)
			}
		}
	}
	return set
}

// choose returns the instantiations of the next step.
func (m *machine) choose() []*instantiation {
	set := m.conflictSet()
	if set == nil {
		return nil
	}
	m.tried += 5 * len(set) // for sorting them
	top := slices.MaxFunc(set, func(a, b *instantiation) int { return cmp.Compare(a.rule.priority, b.rule.priority) }).rule.priority
	set = slices.DeleteFunc(set, func(in *instantiation) bool { return in.rule.priority < top })
	kept := map[string]bool{}
	for _, in := range set {
		kept[in.rule.name] = true
	}
	for name := range kept {
		set = slices.DeleteFunc(set, func(in *instantiation) bool { return m.precedes(name, in.rule.name) })
	}
	total := m.total()
	slices.SortFunc(set, func(a, b *instantiation) int {
		byOrder := slices.Index(total, a.rule.name) - slices.Index(total, b.rule.name)
		if m.strategy == "precedence" {
			return cmp.Or(byOrder, m.compareRows(a.rows[0], b.rows[0]))
		}
		return cmp.Or(slices.Compare(m.recency(b.rows[0]), m.recency(a.rows[0])),
			b.rule.specificity-a.rule.specificity, byOrder, m.compareRows(a.rows[0], b.rows[0]))
	})
	if winner := set[0].rule; winner.fireAll {
		return slices.DeleteFunc(set, func(in *instantiation) bool { return in.rule != winner })
	}
	return set[:1]
}
