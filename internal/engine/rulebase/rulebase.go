// Package rulebase holds the rules of one engine: which exist, which may run, and which of them
// are on the agenda.
//
// A Base starts by sharing its program's catalog, and copies it only when a command
// or an action changes it. It makes the state of a rule when that is first needed. So a new engine
// costs the same however many rules there are.
package rulebase

import (
	"iter"

	"github.com/c5/c5/conflict"
	"github.com/c5/c5/internal/compile"
	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/workspace"
)

// A Base is the rules of one engine. Its exported fields are there to be read.
type Base struct {
	Catalog *catalog.Catalog
	Agenda  conflict.Agenda

	program   *compile.Program
	space     *workspace.Workspace
	kindOf    func(*Rule) Kind
	rules     table
	listeners []Listener
	revised   bool // the rules have changed since the listeners were last told
	lead      func() (*Rule, error)

	postponing bool
	postponed  []*Rule // off the agenda, and not yet asked again
	waiting    waiting

	scope      map[int]bool // if not nil, the only rules that may run
	outOfScope []int        // the others that have changed meanwhile
}

// A Listener follows the changes to the rules. Any of its functions may be nil.
type Listener struct {
	// Added may refuse a rule that has just been defined.
	Added   func(id int, rule *ir.Rule) error
	Retired func(id int)
	// Revised is called once before the rules are next matched, however many changes there were.
	Revised func() error
}

// New returns the rules that a program starts with. kindOf chooses the kind of each.
func New(program *compile.Program, space *workspace.Workspace, kindOf func(*Rule) Kind) *Base {
	b := &Base{Catalog: program.Catalog, program: program, space: space, kindOf: kindOf,
		revised: program.Final != program.Catalog}
	b.rules.reserve(program.Catalog.Len())
	return b
}

// Listen adds a listener after the others.
func (b *Base) Listen(l Listener) { b.listeners = append(b.listeners, l) }

// Rule returns the state of a rule.
func (b *Base) Rule(id int) *Rule {
	if r := b.rules.at(id); r != nil {
		return r
	}
	return b.newRule(id)
}

func (b *Base) newRule(id int) *Rule {
	definition := b.Catalog.Member(id).Rule
	r := &Rule{Rule: definition, Shown: len(definition.Positives), Deductive: b.Catalog.Deductive(id) != catalog.None,
		Entry: conflict.Entry{ID: id, Stratum: conflict.Ordinary, Priority: definition.Priority, Specificity: definition.Specificity}}
	r.Kind = b.kindOf(r)
	b.rules.set(id, r)
	return r
}

// Known visits the rules whose state has been needed so far, retired ones too, oldest first.
func (b *Base) Known() iter.Seq[*Rule] { return b.rules.each }

// Names returns the names of the rules and rulesets.
func (b *Base) Names() (names []string) {
	for id := range b.Catalog.Len() {
		if member := b.Catalog.Member(id); !member.Gone && !member.Hidden {
			names = append(names, member.Name.Text)
		}
	}
	return names
}
