package resolve

import (
	"maps"
	"slices"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
)

// An actionEntry says how an action is written. What it does is up to the type that resolve returns.
type actionEntry struct {
	ir.Signature
	// resolve is given a form that fits the signature. After reporting a mistake it still
	// returns an action, which will never be performed.
	resolve  func(*scope, syntax.Term) ir.Action
	subject  Subject
	topLevel bool // it may also stand outside a rule
	repeats  bool // (verb a b) is short for (verb a) (verb b)
}

// actionTable is the table of actions.
var actionTable = map[string]actionEntry{
	"make":       {Signature: takes(1, ir.Many, "(make class ^attribute value...)"), resolve: (*scope).make, subject: Class, topLevel: true},
	"unmake":     {Signature: takes(1, ir.Many, "(unmake relation ^attribute value...)"), resolve: (*scope).unmake, subject: Class, topLevel: true},
	"modify":     {Signature: takes(1, ir.Many, "(modify element ^attribute value...)"), resolve: (*scope).modify},
	"remove":     {Signature: takes(1, ir.Many, "(remove element...)"), resolve: (*scope).remove, repeats: true},
	"set-modify": {Signature: takes(1, ir.Many, "(set-modify <set> ^attribute value...)"), resolve: (*scope).setModify},
	"set-remove": {Signature: takes(1, ir.Many, "(set-remove <set>...)"), resolve: (*scope).setRemove, repeats: true},

	"bind":    {Signature: takes(1, ir.Many, "(bind <variable> value)"), resolve: (*scope).bind},
	"cbind":   {Signature: takes(1, 1, "(cbind <variable>)"), resolve: (*scope).cbind},
	"if":      {Signature: takes(1, ir.Many, "(if (test) action... else action...)"), resolve: (*scope).conditional},
	"foreach": {Signature: takes(1, ir.Many, "(foreach <variable> [ascending|descending] action...)"), resolve: (*scope).foreach},

	"write":     {Signature: takes(0, ir.Many, "(write value...)"), resolve: (*scope).write, topLevel: true},
	"openfile":  {Signature: takes(3, 3, "(openfile name path in|out|append)"), resolve: (*scope).file, topLevel: true},
	"closefile": {Signature: takes(1, ir.Many, "(closefile name...)"), resolve: (*scope).file, topLevel: true},
	"default":   {Signature: takes(2, 2, "(default name write|accept|trace)"), resolve: (*scope).file, topLevel: true},
	"call":      {Signature: takes(1, ir.Many, "(call function value...)"), resolve: (*scope).callAction, topLevel: true},
	"sql":       {Signature: takes(1, ir.Many, `(sql "statement" value...)`), resolve: (*scope).sql, topLevel: true},
	"rollback":  {Signature: takes(0, ir.Many, "(rollback value...)"), resolve: (*scope).rollback, topLevel: true},
	"halt":      {Signature: takes(0, 0, "(halt)"), resolve: (*scope).halt},
	"build":     {Signature: takes(1, ir.Many, "(build name condition... --> action...)"), resolve: (*scope).build},

	"precedes":   {Signature: takes(2, ir.Many, "(precedes first second...)"), resolve: (*scope).arrangement, subject: Rules, topLevel: true},
	"unprecedes": {Signature: takes(2, ir.Many, "(unprecedes first second...)"), resolve: (*scope).arrangement, subject: Rules, topLevel: true},
	"activate":   {Signature: takes(1, ir.Many, "(activate name...)"), resolve: (*scope).arrangement, subject: Rules, topLevel: true},
	"deactivate": {Signature: takes(1, ir.Many, "(deactivate name...)"), resolve: (*scope).arrangement, subject: Rules, topLevel: true},
}

func takes(least, most int, usage string) ir.Signature {
	return ir.Signature{Least: least, Most: most, Usage: usage}
}

// ActionNames returns the name of every action, sorted.
func ActionNames() []string { return slices.Sorted(maps.Keys(actionTable)) }

// ActionUsage shows how an action is written. It returns "" if there is none of that name.
func ActionUsage(name string) string { return actionTable[name].Usage }

// A Subject is what the arguments of an action or a command name.
type Subject uint8

// The subjects.
const (
	NoSubject Subject = iota
	Class             // the first argument is a class
	Rules             // the arguments are rules or rulesets
)

// SubjectOf returns the subject of the action or the command with a name.
func SubjectOf(name string) Subject {
	if command, ok := commandTable[name]; ok {
		return command.subject
	}
	return actionTable[name].subject
}

func (s *scope) actions(terms []syntax.Term) []ir.Action {
	var actions []ir.Action
	for _, t := range terms {
		switch entry, known := s.actionTable[t.Head()]; {
		case !known:
			s.unknownAction(t)
		case !s.fits(t, entry.Signature):
		case entry.repeats:
			for _, argument := range t.Arguments() {
				single := t
				single.Items = []syntax.Term{t.Items[0], argument}
				actions = append(actions, entry.resolve(s, single))
			}
		default:
			actions = append(actions, entry.resolve(s, t))
		}
	}
	return actions
}

func (s *scope) unknownAction(t syntax.Term) {
	_, isExternal := s.findExternal(t.Head())
	switch head := t.Head(); {
	case head == "":
		s.errorf(t, "expected an action such as (make ...), found %s", t)
	case head == "p" || head == "literalize":
		s.errorf(t, "(%s ...) cannot stand inside a rule; is a ) missing at the end of rule %s?", head, s.rule.Name.Text)
	case isExternal:
		s.errorf(t.Items[0], "%s is a function, not an action; write (call %s ...)", t.Items[0], t.Items[0])
	default:
		s.errorf(t.Items[0], "unknown action %s%s", t.Items[0], diag.Suggest("", head, slices.Collect(maps.Keys(s.actionTable))))
	}
}
