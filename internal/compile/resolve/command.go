package resolve

import (
	"maps"
	"slices"
	"strings"

	"github.com/c5/c5/grammar"
	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// commandTable lists the top-level forms that are not rules, declarations or actions. Its remove and
// modify take time tags, unlike the actions of those names.
var commandTable = map[string]struct {
	ir.Signature
	subject Subject
}{
	"strategy": {Signature: takes(0, 1, "(strategy lex|mea|precedence)")},
	"watch":    {Signature: takes(0, 1, "(watch 0|1|2|3)")},
	"run":      {Signature: takes(0, 1, "(run) or (run firings)")},
	"back":     {Signature: takes(0, 1, "(back firings)")},
	"remove":   {Signature: takes(1, ir.Many, "(remove tag...) or (remove *)")},
	"modify":   {Signature: takes(1, ir.Many, "(modify tag ^attribute value...)")},
	"wm":       {Signature: takes(0, ir.Many, "(wm tag...)")},
	"ppwm":     {Signature: takes(0, ir.Many, "(ppwm class ^attribute value...)"), subject: Class},
	"pm":       {Signature: takes(0, ir.Many, "(pm rule...)"), subject: Rules},
	"cs":       {Signature: takes(0, 0, "(cs)")},
	"matches":  {Signature: takes(1, ir.Many, "(matches rule...)"), subject: Rules},
	"why":      {Signature: takes(1, ir.Many, "(why tag...)")},
	"why-not":  {Signature: takes(1, ir.Many, "(why-not rule...)"), subject: Rules},
	"pbreak":   {Signature: takes(0, ir.Many, "(pbreak rule...)"), subject: Rules},
	"excise":   {Signature: takes(1, ir.Many, "(excise rule...)"), subject: Rules},
	"commit":   {Signature: takes(0, 0, "(commit)")},
	"exit":     {Signature: takes(0, 0, "(exit)")},
	"ruleset":  {Signature: takes(1, 5, "(ruleset name [:in parent] [:deductive|:maintained])")},
	"control":  {Signature: takes(2, ir.Many, "(control ruleset expression...)"), subject: Rules},
	"query":    {Signature: takes(1, ir.Many, "(query class ^attribute value...)"), subject: Class},
}

// FormNames returns the head of every top-level form, sorted.
func FormNames() []string {
	names := slices.Concat([]string{"p", "load"}, slices.Collect(maps.Keys(commandTable)), slices.Collect(maps.Keys(declarations)))
	for name, action := range actionTable {
		if action.topLevel {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

func (r *Resolver) command(t syntax.Term) {
	verb := t.Head()
	command, isCommand := commandTable[verb]
	action, isAction := actionTable[verb]
	switch {
	case declarations[verb] != nil: // applied in the second pass
	case isCommand:
		if r.fits(t, command.Signature) {
			r.steps = append(r.steps, r.step(t))
		}
	case action.topLevel:
		r.topLevelAction(t)
	case isAction:
		r.errorf(t, "%s is an action, so it belongs after the --> of a rule; is there a ) too many before it?", verb)
	case verb == "":
		r.errorf(t, "a form starts with a word such as p or make")
	default:
		r.errorf(t.Items[0], "unknown form %s%s", t.Items[0], diag.Suggest("", verb, FormNames()))
	}
}

// topLevelAction wraps an action in a rule without conditions, unless it is a step by itself.
func (r *Resolver) topLevelAction(t syntax.Term) {
	s := r.newScope(&ir.Rule{})
	if s.rule.Actions = s.actions([]syntax.Term{t}); len(s.rule.Actions) == 0 {
		return
	}
	step, isStep := s.rule.Actions[0].(ir.Step)
	if !isStep {
		step = &ir.Do{At: ir.At{Pos: t.Pos}, Rule: s.rule}
	}
	r.steps = append(r.steps, step)
}

// step resolves a command whose number of arguments is right.
func (r *Resolver) step(t syntax.Term) ir.Step {
	command, arguments := &ir.Command{At: ir.At{Pos: t.Pos}, Verb: t.Head()}, t.Arguments()
	switch command.Verb {
	case "ruleset":
		return r.ruleset(t)
	case "control":
		return r.control(t)
	case "query":
		command.Pattern = r.query(t)
	case "excise":
		return r.arrange(t)
	case "modify":
		return r.modifyByTag(t)
	case "pm", "matches", "pbreak", "why-not":
		command.Names = r.arrange(t).Names
	case "ppwm":
		command.Pattern = r.pattern(t, arguments)
	case "strategy":
		command.Word = r.choice(arguments, "lex", "mea", "precedence")
	case "watch":
		if r.choice(arguments, "0", "1", "2", "3") != "" {
			command.Numbers = r.counts(arguments)
		}
	case "remove":
		if len(arguments) == 1 && arguments[0].Is("*") {
			break
		}
		fallthrough
	default:
		command.Numbers = r.counts(arguments)
	}
	return command
}

// choice returns the optional argument, which must be one of the given words.
func (r *Resolver) choice(arguments []syntax.Term, words ...string) string {
	if len(arguments) == 0 {
		return ""
	}
	word := strings.ToLower(arguments[0].Text)
	if !slices.Contains(words, word) {
		r.errorf(arguments[0], "expected one of %s, found %s%s", strings.Join(words, ", "), arguments[0], diag.Suggest("", word, words))
		return ""
	}
	return word
}

func (r *Resolver) counts(terms []syntax.Term) []int64 {
	numbers := make([]int64, len(terms))
	for i, t := range terms {
		if t.Kind != syntax.Number || !t.Number.IsInt() || t.Number.Int() < 0 {
			r.errorf(t, "expected a whole number that is not negative, found %s", t)
		}
		numbers[i] = t.Number.Int()
	}
	return numbers
}

func (r *Resolver) ruleset(t syntax.Term) ir.Step {
	ruleset := &ir.Ruleset{At: ir.At{Pos: t.Pos}, Name: r.name(t.Items[1])}
	for options := t.Items[2:]; len(options) > 0; options = options[1:] {
		if options[0].Is(":deductive") {
			ruleset.Deductive = true
			continue
		}
		if options[0].Is(":maintained") {
			ruleset.Maintained = true
			continue
		}
		if !options[0].Is(":in") || len(options) == 1 {
			r.errorf(options[0], "ruleset is written %s", commandTable["ruleset"].Usage)
			break
		}
		options = options[1:]
		ruleset.Parent = r.name(options[0])
	}
	return ruleset
}

func (r *Resolver) modifyByTag(t syntax.Term) ir.Step {
	s := r.newScope(&ir.Rule{Cbinds: 1})
	at := ir.At{Pos: t.Pos}
	s.rule.Actions = []ir.Action{s.newModify(t, 0)}
	return &ir.Do{At: at, Rule: s.rule, Tag: wm.Tag(r.counts(t.Items[1:2])[0])}
}

func (r *Resolver) query(t syntax.Term) *ir.Condition {
	if class := t.Items[1]; !class.IsSymbol() {
		r.errorf(class, "expected a class, found %s", class)
	} else if !r.Schema.Knows(r.constant(class)) {
		r.errorf(class, "there is no class %s%s", class, diag.Suggest("", class.Text, r.Schema.ClassNames()))
	}
	return r.pattern(t, t.Arguments())
}

// pattern resolves the arguments of a command as a condition without variables.
func (r *Resolver) pattern(form syntax.Term, terms []syntax.Term) *ir.Condition {
	return r.parsedPattern(form, grammar.ParsePattern(form, terms, r.Problems))
}

// parsedPattern takes nil for a pattern with a mistake.
func (r *Resolver) parsedPattern(form syntax.Term, tree *syntax.Condition) *ir.Condition {
	c := &ir.Condition{Pos: form.Pos, Index: -1}
	if tree == nil {
		return c
	}
	s := r.newScope(&ir.Rule{})
	if s.fields(c, tree.Fields); len(c.Uses) > 0 {
		r.Problems.Errorf(c.Uses[0].Pos, "this takes constants, not variables; leave out a field that may have any value")
	} else if c.Computes() || tree.Tests != nil {
		r.errorf(form, "this takes constants and built-in functions of constants, but no :test and no external")
	}
	return c
}
