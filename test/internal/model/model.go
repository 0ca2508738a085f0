// Package model is the naive interpreter that defines what a program means: after every change
// it matches every rule against all of memory, and on every cycle it sorts the whole conflict set.
//
// It shares no code with the engine, not even a parser, and is written to be obviously right. It
// knows only what random programs use: lower case, labelled fields and a few functions. Values are
// their printed text, with a mark on decimals.
package model

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// An Outcome is all that can be seen of a run.
type Outcome struct {
	Trace      []string
	Output     string
	Memory     []string // oldest first, as "tag class attribute=value ..." with attributes sorted
	Stopped    bool     // by the limit on firings
	RolledBack bool
	Derived    int // how many tuples maintained rules have added; the model's limit does not count them
}

type element struct {
	tag, identity int
	class         string
	fields        map[string]string
}

func (e *element) get(attribute string) string { return cmp.Or(e.fields[attribute], "nil") }

// A state is what undoing puts back.
type state struct {
	memory []*element        // oldest first
	fired  map[string]string // an instantiation's key to its rows when it fired
}

func (s state) clone() state { return state{slices.Clone(s.memory), maps.Clone(s.fired)} }

type machine struct {
	state
	order
	Outcome
	rules      []*rule
	maintained []*rule  // these are not among the rules
	views      []string // the maintained rulesets
	relations  []string
	attributes map[string][]node // of each relation
	types      map[string]node   // by class^attribute; all are decimal or (decimal PLACES)
	strategy   string
	clock      int
	tried      int
	budget     int
	maxFirings int
	line       []string
	past       []state // before each step
	committed  state
	halted     bool
	guarding   bool             // only the rules that have a rollback may fire
	revived    map[int]*element // what the step has made of :deleted elements, by their identity
	leaving    []*element       // the tuples that a set-modify has yet to change
	aborted    bool             // by a rollback
}

// budget is how many elements the model will try against conditions in one run. A few random
// programs explode, and would take it hours.
const budget = 150_000

// Run performs the forms of a program and then runs it to its end, unless that is too much work.
func Run(text string, maxFirings int) (outcome Outcome, affordable bool) {
	m := &machine{strategy: "lex", maxFirings: maxFirings, budget: budget, types: map[string]node{}, attributes: map[string][]node{}, state: state{fired: map[string]string{}}}
	m.committed = m.clone()
	for _, form := range append(read(text), read("(commit)")...) {
		if m.Stopped {
			break
		}
		if form.head() == "exit" {
			m.guard()
			break
		}
		m.command(form)
	}
	if !m.Stopped {
		m.maintain()
	}
	if len(m.line) > 0 {
		m.newline()
	}
	for _, e := range m.memory {
		m.Memory = append(m.Memory, Describe(int64(e.tag), e.class, e.fields))
	}
	return m.Outcome, m.tried <= m.budget
}

// Describe gives an element in the form of Outcome.Memory.
func Describe(tag int64, class string, fields map[string]string) string {
	text := fmt.Sprint(tag, " ", class)
	for _, attribute := range slices.Sorted(maps.Keys(fields)) {
		if fields[attribute] != "nil" {
			text += " " + attribute + "=" + printed(fields[attribute])
		}
	}
	return text
}

func (m *machine) command(form node) {
	arguments := form.items[1:]
	switch form.head() {
	case "literalize":
	case "relation":
		m.relations = append(m.relations, arguments[0].atom)
		m.attributes[arguments[0].atom] = arguments[1:]
	case "types":
		for pair := range slices.Chunk(arguments[1:], 2) {
			m.types[arguments[0].atom+pair[0].atom] = pair[1]
		}
	case "p":
		m.define(readRule(form.items))
	case "ruleset":
		set := &member{name: arguments[0].atom}
		if arguments[len(arguments)-1].atom == ":maintained" {
			m.views = append(m.views, set.name)
			m.budget = 10 * budget // their tuples fill memory
		} else if len(arguments) > 2 {
			set.parent = arguments[2].atom
		}
		m.members = append(m.members, set)
	case "excise":
		m.excise(arguments[0].atom)
	case "strategy":
		m.strategy = arguments[0].atom
	case "run":
		m.run(integer(arguments[0].atom))
	case "back":
		for range min(integer(arguments[0].atom), len(m.past)) {
			m.state, m.past = m.past[len(m.past)-1], m.past[:len(m.past)-1]
		}
	case "commit":
		if m.run(-1) {
			m.guard()
		}
		m.commit()
	case "modify", "remove":
		tag := integer(arguments[0].atom)
		if i := slices.IndexFunc(m.memory, func(e *element) bool { return e.tag == tag }); i >= 0 {
			m.change(form.head(), m.memory[i], arguments[1:], &scope{})
		}
	default:
		m.act(form, &scope{})
	}
}

func integer(atom string) int {
	n, _ := strconv.Atoi(atom)
	return n
}

func (m *machine) define(r *rule) {
	m.excise(r.name)
	if slices.Contains(m.views, r.parent) {
		m.maintained = append(m.maintained, r)
		return
	}
	r.window = m.committed.memory
	m.rules, m.members = append(m.rules, r), append(m.members, &r.member)
}

func (m *machine) excise(name string) {
	m.rules = slices.DeleteFunc(m.rules, func(r *rule) bool { return r.name == name })
	m.maintained = slices.DeleteFunc(m.maintained, func(r *rule) bool { return r.name == name })
	m.members = slices.DeleteFunc(m.members, func(r *member) bool { return r.name == name })
	maps.DeleteFunc(m.fired, func(key, _ string) bool { return strings.HasPrefix(key, name+" ") })
}

func (m *machine) commit() {
	m.openWindows()
	m.committed, m.past = m.clone(), nil
}

func (m *machine) openWindows() {
	for _, r := range m.rules {
		r.window = slices.Clone(m.memory)
	}
	m.forgetWhatLeft()
}

// run reports false if it ends in a rollback.
func (m *machine) run(steps int) bool {
	for m.halted = false; steps != 0 && (!m.halted || m.guarding) && !m.Stopped; steps-- {
		m.maintain()
		step := m.choose()
		if step == nil {
			break
		}
		m.past = append(m.past, m.clone())
		m.fire(step)
		if m.aborted {
			m.state, m.aborted, m.RolledBack = m.committed.clone(), false, true
			m.commit()
			return false
		}
	}
	return true
}

// guard gives the rules that have a rollback their turn before a commit.
func (m *machine) guard() {
	m.guarding = true
	m.run(-1)
	m.guarding = false
}

func hasRollback(actions []node) bool {
	return slices.ContainsFunc(actions, func(n node) bool { return len(n.items) > 0 && (n.head() == "rollback" || hasRollback(n.items)) })
}

func (m *machine) fire(step []*instantiation) {
	r := step[0].rule
	m.revived = map[int]*element{}
	for _, in := range step {
		m.fired[in.key] = in.signature()
	}
	if r.hasEvents {
		r.window = slices.Clone(m.memory)
		m.forgetWhatLeft()
	}
	for _, in := range step {
		if m.Stopped = len(m.Trace) == m.maxFirings; m.Stopped || m.aborted {
			m.Stopped = m.Stopped && !m.aborted
			return
		}
		line := fmt.Sprintf("%d. %s", len(m.Trace)+1, r.name)
		for _, tag := range in.rows[0].tags() {
			if tag != 0 {
				line += " " + strconv.Itoa(tag)
			}
		}
		m.Trace = append(m.Trace, line)
		m.perform(r.actions, &scope{rule: r, rows: in.rows, bound: in.scalars()})
	}
}

// forgetWhatLeft lifts refraction from what has left the conflict set, or changed in it.
func (m *machine) forgetWhatLeft() {
	keys, kept := slices.Collect(maps.Keys(m.fired)), map[string]string{}
	for _, r := range m.rules {
		if !slices.ContainsFunc(keys, func(key string) bool { return strings.HasPrefix(key, r.name+" ") }) {
			continue
		}
		for _, in := range m.instantiations(r) {
			if signature, fired := m.fired[in.key]; fired && signature == in.signature() {
				kept[in.key] = signature
			}
		}
	}
	m.fired = kept
}

func (m *machine) add(class string, fields map[string]string, identity int) *element {
	isDuplicate := func(e *element) bool {
		return e.class == class && !changed(e, &element{fields: fields}, nil) && !slices.Contains(m.leaving, e)
	}
	if i := slices.IndexFunc(m.memory, isDuplicate); i >= 0 && slices.Contains(m.relations, class) {
		return m.memory[i]
	}
	m.clock++
	made := &element{m.clock, cmp.Or(identity, m.clock), class, fields}
	m.memory = append(m.memory, made)
	m.forgetWhatLeft()
	return made
}

func (m *machine) remove(e *element) bool {
	i := slices.Index(m.memory, e)
	if i >= 0 {
		m.clock++
		m.memory = slices.Delete(m.memory, i, i+1)
		m.forgetWhatLeft()
	}
	return i >= 0
}

func (m *machine) newline() {
	m.Output, m.line = m.Output+strings.Join(m.line, " ")+"\n", nil
}
