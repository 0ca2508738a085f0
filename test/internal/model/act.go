package model

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

// A scope is the rows that actions see, narrowed by the loops around them.
type scope struct {
	rule  *rule
	rows  []row
	whole *scope            // inside set-modify, whose aggregates are not narrowed
	bound map[string]string // the scalars, and what bind has set
}

func (s *scope) with(rows []row) *scope { return &scope{rule: s.rule, rows: rows, bound: s.bound} }

// position returns the positive condition that an element number or variable names, or -1.
func (s *scope) position(name string) int {
	if n := integer(name); n > 0 {
		return n - 1
	}
	return slices.IndexFunc(s.rule.positives, func(c *condition) bool { return c.name == name })
}

// A branch is the rows that agree on an element or on a value.
type branch struct {
	key  string
	rows []row
}

// split divides the rows by an element variable or a value variable, in order of first rows.
func (s *scope) split(name string) (branches []branch) {
	for _, r := range s.rows {
		key := r.values[name]
		if position := s.position(name); position >= 0 && r.elements[position] != nil {
			key = strconv.Itoa(r.elements[position].tag)
		}
		if key == "" {
			continue
		}
		i := slices.IndexFunc(branches, func(b branch) bool { return holds(b.key, "=", key) })
		if i < 0 {
			i, branches = len(branches), append(branches, branch{key: key})
		}
		branches[i].rows = append(branches[i].rows, r)
	}
	return branches
}

func ascending(a, b branch) int {
	switch aIsNumber, bIsNumber := isNumber(a.key), isNumber(b.key); {
	case aIsNumber && bIsNumber:
		return compareNumbers(a.key, b.key)
	case aIsNumber:
		return -1
	case bIsNumber:
		return 1
	}
	return strings.Compare(a.key, b.key)
}

func (m *machine) perform(actions []node, s *scope) {
	for _, action := range actions {
		if m.tried += len(s.rows); !m.aborted && m.tried <= m.budget {
			m.act(action, s)
		}
	}
}

func (m *machine) act(action node, s *scope) {
	switch verb, arguments := action.head(), action.items[1:]; verb {
	case "make":
		m.add(arguments[0].atom, m.assign(arguments[0].atom, map[string]string{}, arguments[1:], s), 0)
	case "unmake":
		tuple := &element{fields: m.assign(arguments[0].atom, map[string]string{}, arguments[1:], s)}
		if i := slices.IndexFunc(m.memory, func(e *element) bool { return e.class == arguments[0].atom && !changed(e, tuple, nil) }); i >= 0 {
			m.remove(m.memory[i])
		}
	case "modify", "remove":
		m.changeMatched(verb, arguments, s)
	case "set-modify", "set-remove":
		m.changeSet(verb[len("set-"):], arguments, s)
	case "write":
		m.write(arguments, s)
	case "bind":
		s.bound[arguments[0].atom] = s.value(arguments[1])
	case "halt":
		m.halted = true
	case "rollback":
		m.aborted = true
	case "if":
		split := slices.IndexFunc(append(slices.Clip(arguments), node{atom: "else"}), func(n node) bool { return n.atom == "else" })
		if s.passes(arguments[0]) {
			m.perform(arguments[1:split], s)
		} else if split < len(arguments) {
			m.perform(arguments[split+1:], s)
		}
	case "foreach":
		m.foreach(arguments[0].atom, arguments[1:], s)
	default:
		m.arrange(verb, arguments)
	}
}

func (m *machine) changeSet(verb string, arguments []node, s *scope) {
	branches := s.split(arguments[0].atom)
	slices.SortFunc(branches, ascending)
	var scopes []*scope
	for _, b := range branches {
		each := s.with(b.rows)
		each.whole, scopes = s, append(scopes, each)
		e := version(b.rows[0].elements[s.position(arguments[0].atom)], m.memory)
		if e != nil && slices.Contains(m.relations, e.class) && changed(e, &element{fields: m.assign(e.class, maps.Clone(e.fields), arguments[1:], each)}, nil) {
			m.leaving = append(m.leaving, e)
		}
	}
	for _, each := range scopes {
		if m.tried += len(s.rows); m.tried <= m.budget {
			m.changeMatched(verb, arguments, each)
		}
	}
	m.leaving = nil
}

// changeMatched changes the element that an action names, or the version that has taken its place.
func (m *machine) changeMatched(verb string, arguments []node, s *scope) {
	position := s.position(arguments[0].atom)
	matched := s.rows[0].elements[position]
	e, deleted := matched, s.rule.positives[position].event == ":deleted"
	switch {
	case deleted && m.revived[e.identity] != nil:
		e = version(m.revived[e.identity], m.memory)
	case !deleted && (s.rule.hasSets || s.rule.fireAll):
		e = version(e, m.memory)
	}
	if e == nil {
		return
	}
	if made := m.change(verb, e, arguments[1:], s); deleted && made != nil {
		m.revived[matched.identity] = made
	}
}

func (m *machine) change(verb string, e *element, assignments []node, s *scope) (made *element) {
	identity := 0
	if m.remove(e) {
		identity = e.identity
	}
	if verb == "modify" {
		made = m.add(e.class, m.assign(e.class, maps.Clone(e.fields), assignments, s), identity)
	}
	return made
}

func (m *machine) assign(class string, fields map[string]string, assignments []node, s *scope) map[string]string {
	for pair := range slices.Chunk(assignments, 2) {
		value := s.value(pair[1])
		switch declared, isTyped := m.types[class+pair[0].atom]; {
		case !isTyped || value == "nil":
		case declared.head() == "decimal":
			value = call("round", []string{value, declared.items[1].atom})
		case value == pair[1].atom: // a constant is read from its spelling
			value = decimalMark + value
		default:
			value = call("decimal", []string{value})
		}
		fields[pair[0].atom[1:]] = value
	}
	return fields
}

func (m *machine) write(items []node, s *scope) {
	for _, item := range items {
		switch {
		case item.head() == "crlf":
			m.newline()
		case isVariable(item.atom) && s.bound[item.atom] == "":
			for _, b := range s.split(item.atom) {
				m.line = append(m.line, printed(b.key))
			}
		default:
			m.line = append(m.line, printed(s.value(item)))
		}
	}
}

func (m *machine) foreach(name string, body []node, s *scope) {
	branches := s.split(name)
	if order := body[0].atom; order != "(" {
		if body = body[1:]; order == "ascending" {
			slices.SortFunc(branches, ascending)
		} else {
			slices.SortFunc(branches, func(a, b branch) int { return ascending(b, a) })
		}
	}
	for _, b := range branches {
		m.perform(body, s.with(b.rows))
	}
}
