package dbbridge

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/dbbridge/internal/sqlgen"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
)

// With MatchInDatabase a table is remote: its rows stay in the database, and the rules that read
// it are pushed there. A rule that SQL cannot match as memory would is matched here instead, and
// the tables that it touches are loaded. Pushed rules see classes in memory through mirrors.

// A pushdown is the decision which rules go to the database.
type pushdown struct {
	// rules gives the form in which each is matched. A deductive rule gains a condition that says
	// that its tuple is missing.
	rules         map[*ir.Rule]*ir.Rule
	reasons       map[*ir.Rule]error // why the others stay
	mirrors       map[wm.Value]*mirror
	reconnections int // of the connection that has the temporary tables
	targets       int // temporary tables so far
	// owed is the statements that must run before any tag is read or written, and committed what
	// they were at the last commit.
	owed, committed []string
}

// planPushdown marks the remote tables.
func (s *session) planPushdown(program store.Program) {
	p := &pushdown{rules: map[*ir.Rule]*ir.Rule{}, reasons: map[*ir.Rule]error{}, mirrors: map[wm.Value]*mirror{}}
	s.pushed = p
	for _, t := range s.tables {
		t.whyLoaded = s.obstacle(t)
		if t.remote = t.whyLoaded == ""; !t.remote && !t.virtual {
			s.host.Warn(diag.Errorf(diag.Pos{}, "table %s is loaded: it %s", t.Name, t.whyLoaded))
		}
	}
	for changed := true; changed; {
		changed = false
		for _, rule := range program.Rules {
			if p.reasons[rule] != nil {
				continue
			}
			if p.rules[rule], p.reasons[rule] = s.pushable(rule, program); p.reasons[rule] != nil {
				s.keepHere(rule, program.Deductive[rule], p.reasons[rule])
				changed = true
			}
		}
	}
	for _, rule := range program.Rules {
		if form := p.rules[rule]; form == nil || !s.readsRemote(form) {
			delete(p.rules, rule)
		} else {
			s.planMirrors(form)
		}
	}
}

// obstacle says what keeps a table from being remote, whatever the rules.
func (s *session) obstacle(t *table) string {
	switch {
	case t.View:
		return "is a view"
	case t.Rank == nil:
		return "has no unique integer column"
	case s.changesByItself(t):
		return "may be changed by a trigger or a cascade"
	}
	return ""
}

func (s *session) changesByItself(t *table) bool {
	return slices.ContainsFunc(s.tables, func(other *table) bool { return other.HasTriggers || slices.Contains(other.Cascades, t.SQL) })
}

func (s *session) readsRemote(rule *ir.Rule) bool {
	for c := range rule.Patterns() {
		if s.Remote(c.Class) {
			return true
		}
	}
	return false
}

// keepHere loads the tables that a rule needs in memory.
func (s *session) keepHere(rule *ir.Rule, deductive bool, reason error) {
	var classes []wm.Value
	for c := range rule.Patterns() {
		classes = append(classes, c.Classes()...)
	}
	for action := range ir.Walk(rule.Actions) {
		switch a := action.(type) {
		case *ir.Build:
			classes = append(classes, wm.Nil)
		case *ir.Make:
			if deductive {
				classes = append(classes, a.Class)
			}
		case *ir.Unmake:
			classes = append(classes, a.Class)
		}
	}
	var names []string
	for _, t := range s.tables {
		if t.remote && (slices.Contains(classes, t.class) || slices.Contains(classes, wm.Nil)) {
			t.remote, t.whyLoaded, names = false, "is loaded for rule "+rule.Name.Text, append(names, t.Name)
		}
	}
	if names != nil {
		s.host.Warn(diag.Errorf(rule.Name.Pos, "rule %s is matched in memory, which needs the rows of %s: %w", rule.Name.Text, strings.Join(names, ", "), reason))
	}
}

// mostJoined is below SQLite's limit of 64 tables in a join, as each condition may take two.
const mostJoined = 30

func (s *session) pushable(rule *ir.Rule, program store.Program) (*ir.Rule, error) {
	sets := 0
	for c := range rule.Patterns() {
		t := s.byClass[c.Class]
		switch {
		case c.Class.IsNil() || slices.ContainsFunc(c.Uses, func(use ir.Use) bool { return use.Field == 0 }) ||
			slices.ContainsFunc(c.Constants[1:], func(test ir.ConstantTest) bool { return test.Field == 0 }):
			return nil, errors.New("a condition does not just name its class")
		case t != nil && t.virtual && !t.remote:
			return nil, fmt.Errorf("another rule reads the virtual table %s in memory", t.Name)
		case c.Set:
			sets++
		}
	}
	for action := range ir.Walk(rule.Actions) {
		if _, builds := action.(*ir.Build); builds {
			return nil, errors.New("it builds rules")
		}
	}
	switch {
	case rule.HasEvents:
		return nil, errors.New("it has an event condition")
	case sets > sqlgen.MostRanked || len(rule.Conditions) > mostJoined:
		return nil, fmt.Errorf("it has more than %d sets or %d conditions", sqlgen.MostRanked, mostJoined)
	case program.Deductive[rule]:
		return s.withMissingHead(rule, program.Controlled[rule])
	}
	return rule, nil
}

// withMissingHead turns a deductive rule into the ordinary one that is enabled when it is.
func (s *session) withMissingHead(rule *ir.Rule, controlled bool) (*ir.Rule, error) {
	head, makes := rule.Actions[0].(*ir.Make)
	switch {
	case controlled || !makes || len(rule.Actions) > 1 || rule.HasSets || rule.Tests != nil || len(rule.Positives) > sqlgen.MostRanked:
		return nil, errors.New("a deductive rule goes to the database only if it is one make, without sets, :test or control")
	case !rule.FireAll:
		return nil, errors.New("it derives one tuple at a time; with :fire all it would be INSERT ... SELECT")
	}
	missing := &ir.Condition{Index: -1, Negated: true, Class: head.Class, Constants: []ir.ConstantTest{{Value: head.Class}}}
	fields := ir.StaticFields(head.Items, 0)
	for _, attribute := range s.schema.Class(head.Class).Attributes {
		field := attribute.Field
		switch x := fields[field].(type) {
		case nil:
			missing.Constants = append(missing.Constants, ir.ConstantTest{Field: field})
		case *ir.Constant:
			missing.Constants = append(missing.Constants, ir.ConstantTest{Field: field, Value: x.Value})
		case *ir.Variable:
			missing.Uses = append(missing.Uses, ir.Use{Field: field, Variable: x})
		default:
			fields = nil
		}
	}
	if fields == nil {
		return nil, errors.New("its tuple is computed")
	}
	form := *rule
	form.Conditions = append(slices.Clip(rule.Conditions), missing)
	return &form, nil
}

func (s *session) Remote(class wm.Value) bool {
	return s.byClass[class] != nil && s.byClass[class].remote
}

func (s *session) Pushed(rule *ir.Rule) *ir.Rule {
	if s.pushed == nil {
		return nil
	}
	return s.pushed.rules[rule]
}

func (s *session) sourceOf(class wm.Value) *sqlgen.Source {
	if s.Remote(class) {
		return s.byClass[class].source
	}
	return &s.pushed.mirrors[class].Source
}
