package model

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A node is an atom, or a list whose atom is its opening bracket.
type node struct {
	atom  string
	items []node
}

var tokenPattern = regexp.MustCompile(`;[^\n]*|\|[^|]*\||[(){}\[\]]|[^\s(){}\[\];|]+`)

func read(text string) []node {
	stack := []node{{}}
	for _, token := range tokenPattern.FindAllString(text, -1) {
		item := node{atom: strings.Trim(token, "|")}
		switch token[0] {
		case ';':
			continue
		case '(', '[', '{':
			stack = append(stack, item)
			continue
		case ')', ']', '}':
			item, stack = stack[len(stack)-1], stack[:len(stack)-1]
		}
		top := &stack[len(stack)-1]
		top.items = append(top.items, item)
	}
	return stack[0].items
}

func (n node) head() string {
	if n.atom == "(" && len(n.items) > 0 {
		return n.items[0].atom
	}
	return ""
}

func isVariable(atom string) bool {
	return len(atom) > 2 && atom[0] == '<' && atom != "<=>" && strings.HasSuffix(atom, ">")
}

type rule struct {
	member
	conditions  []*condition
	positives   []*condition
	scalars     []string
	tests       []node
	actions     []node
	specificity int
	fireAll     bool
	hasSets     bool
	hasEvents   bool
	window      []*element // memory when the window began
}

type condition struct {
	class, name            string
	tests                  []test
	parts                  []*condition
	filters                []node // the :test clauses that close it
	negated, set, optional bool
	event                  string
	watched                []string
}

type test struct {
	attribute, predicate string
	operands             []node // several between << and >>
}

func readRule(items []node) *rule {
	r := &rule{member: member{name: items[1].atom}}
	arrow := slices.IndexFunc(items, func(n node) bool { return n.atom == "-->" })
	r.actions = items[arrow+1:]
	var lhs []node
	for i := 2; i < arrow; i++ {
		switch next := items[i+1]; items[i].atom {
		case ":in":
			r.parent = next.atom
		case ":priority":
			r.priority, _ = strconv.ParseFloat(next.atom, 64)
		case ":fire":
			r.fireAll = true
		case ":test":
			r.tests = append(r.tests, next)
		case ":scalar":
			for _, v := range next.items {
				r.scalars = append(r.scalars, v.atom)
			}
		default:
			lhs = append(lhs, items[i])
			continue
		}
		i++
	}
	r.conditions = readConditions(lhs)
	r.specificity = countTests(r.conditions, map[string]bool{})
	for _, c := range r.conditions {
		if !c.negated {
			r.positives = append(r.positives, c)
		}
		r.hasSets, r.hasEvents = r.hasSets || c.set, r.hasEvents || c.event != ""
	}
	r.fireAll = r.fireAll || r.hasEvents
	return r
}

func readConditions(items []node) (conditions []*condition) {
	c := &condition{}
	for _, item := range items {
		switch {
		case item.atom == "-":
			c.negated = true
		case item.atom == ":optional":
			c.optional = true
		case item.atom[0] == ':':
			c.event = item.atom
		case item.atom[0] == '^':
			c.watched = append(c.watched, item.atom[1:])
		default:
			c.read(item)
			conditions, c = append(conditions, c), &condition{}
		}
	}
	return conditions
}

func (c *condition) read(pattern node) {
	if pattern.atom == "{" {
		name := pattern.items[0]
		if pattern = pattern.items[1]; !isVariable(name.atom) {
			name, pattern = pattern, name
		}
		c.name = name.atom
	}
	for n := len(pattern.items); n > 2 && pattern.items[n-2].atom == ":test"; n -= 2 {
		c.filters, pattern.items = append(c.filters, pattern.items[n-1]), pattern.items[:n-2]
	}
	if c.set, c.class = pattern.atom == "[", pattern.items[0].atom; c.class == "(" {
		c.parts = readConditions(pattern.items)
	} else {
		c.tests = readTests("", pattern.items[1:])
	}
}

func readTests(attribute string, items []node) (tests []test) {
	for i := 0; i < len(items); i++ {
		switch atom := items[i].atom; {
		case atom[0] == '^':
			attribute = atom[1:]
		case atom == "{":
			tests = append(tests, readTests(attribute, items[i].items)...)
		case atom == "<<":
			t := test{attribute: attribute, predicate: "="}
			for i++; items[i].atom != ">>"; i++ {
				t.operands = append(t.operands, items[i])
			}
			tests = append(tests, t)
		case slices.Contains([]string{"=", "<>", "<", "<=", ">", ">=", "<=>"}, atom):
			i++
			tests = append(tests, test{attribute: attribute, predicate: atom, operands: items[i : i+1]})
		default:
			tests = append(tests, test{attribute: attribute, predicate: "=", operands: items[i : i+1]})
		}
	}
	return tests
}

func countTests(conditions []*condition, bound map[string]bool) (count int) {
	for _, c := range conditions {
		seen := bound
		if c.negated {
			seen = maps.Clone(bound)
		}
		if c.parts != nil {
			count += countTests(c.parts, seen)
			continue
		}
		count++
		for _, t := range c.tests {
			if first := t.operands[0].atom; isVariable(first) && !seen[first] {
				seen[first] = true
			} else {
				count++
			}
		}
	}
	return count
}
