package repl

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/builtin"
	"github.com/c5/c5/internal/compile/resolve"
	"github.com/c5/c5/internal/diag"
)

// A topic is the help on one form.
type topic struct{ usage, summary, detail string }

func (t topic) name() string { return strings.Trim(strings.Fields(t.usage)[0], "()") }

var chapters = []struct {
	title  string
	topics []topic
}{
	{"Run", []topic{
		{"(run [N])", "fire until nothing can, or N times", "Ctrl-C stops it and keeps the state; another (run) goes on."},
		{"(step [N])", "fire once, or N times, and show the changes", "(cs) shows what is next, and (back) undoes a step."},
		{"(back [N])", "undo the last firing, or N of them", "Up to 32, and none from before a commit. Output and changes to the rules stay."},
		{"(pbreak [RULE...])", "toggle a stop after a rule fires", "Without a rule, it lists the breakpoints."},
		{"(watch [0|1|2|3])", "set or print the level of tracing", "1 shows firings, 2 also changes, 3 also the conflict set."},
	}},
	{"Look", []topic{
		{"(why-not RULE)", "say why a rule does not fire", "It shows the first condition that fails and the nearest elements, or the rule that wins."},
		{"(why TAG)", "show where an element came from", "It prints the firings and elements behind it, back to the input. (wm) shows the tags."},
		{"(wm [TAG...])", "print elements, with their tags", ""},
		{"(ppwm CLASS ^ATTRIBUTE VALUE...)", "print the elements that match", "Example: (ppwm guest ^age > 17)"},
		{"(cs)", "print the conflict set, the next to fire first", ""},
		{"(pm [RULE...])", "print rules", ""},
		{"(matches RULE...)", "print the partial matches of rules", ""},
		{"(query CLASS ^ATTRIBUTE VALUE...)", "derive and print elements", "It runs the rules that can affect the class. What they derive stays."},
	}},
	{"Change", []topic{
		{"(literalize CLASS ATTRIBUTE...)", "declare a class", "Example: (literalize guest name age)"},
		{"(make CLASS ^ATTRIBUTE VALUE...)", "add an element", "Example: (make guest ^name Ada ^age 36)"},
		{"(modify TAG ^ATTRIBUTE VALUE...)", "change an element", "It gets a new tag."},
		{"(remove TAG...)", "remove elements, or with * all", ""},
		{"(p NAME CONDITION... --> ACTION...)", "add or replace a rule", "Example: (p greet (guest ^name <n>) --> (write Welcome <n> (crlf)))"},
		{"(excise RULE...)", "delete rules", ""},
	}},
	{"Session", []topic{
		{`(load "FILE")`, "read a file of rules or data", "A file that has been loaded before is treated as by (reload)."},
		{"(reload)", "take the rules from the files again", "Working memory stays: the makes and commands in the files are not repeated.\nRules that have left a file go. Those that have not changed do not fire again."},
		{"(reset)", "start afresh from the command line's files", "All that was typed or loaded since is dropped, with what was not committed."},
		{"(help [FORM])", "list the forms and functions, or explain one", ""},
		{"(exit)", "leave, as Ctrl-D does", "With a database it commits; (rollback) first to discard the changes."},
	}},
	{"", []topic{
		{"(strategy [lex|mea|precedence])", "set or print the way to choose a firing", ""},
		{"(commit)", "fire until nothing can, then end the transaction", ""},
		{"(rollback [VALUE...])", "undo the transaction", "The values are the message. An engine keeps transactions if it has a database,\nand otherwise from the first load that has an event or a rollback."},
		{`(sql "STATEMENT" VALUE...)`, "run SQL on the database", ""},
		{"(table CLASS OPTION...)", "tie a class to a table", "It belongs in a file on the command line, with --db."},
		{"(relation CLASS ATTRIBUTE...)", "declare a class without duplicates", ""},
		{"(types CLASS ^ATTRIBUTE TYPE...)", "declare the types of attributes", "A type is text, integer, float, decimal, (decimal PLACES), boolean, date, (date PATTERN) or timestamp.\nIt must come before the rules and elements of the class; after editing one in a file, use (reset)."},
		{"(unmake CLASS ^ATTRIBUTE VALUE...)", "remove a tuple from a relation", ""},
		{"(ruleset NAME [:in PARENT] [:deductive|:maintained])", "declare a group of rules", "A rule joins it with :in NAME after its own name."},
		{"(control RULESET EXPRESSION...)", "order the rules of a deductive ruleset", "An expression is a rule, or all, seq, or, repeat or saturate of further ones."},
		{"(precedes RULE RULE...)", "put each rule or ruleset before the next", ""},
		{"(unprecedes RULE RULE...)", "withdraw pairs of precedes", ""},
		{"(activate RULE...)", "let rules or rulesets fire again", ""},
		{"(deactivate RULE...)", "keep rules or rulesets from firing", ""},
		{"(vector-attribute ATTRIBUTE...)", "let an attribute take all remaining fields", ""},
		{"(literal ATTRIBUTE = NUMBER...)", "choose field numbers", ""},
		{"(external FUNCTION...)", "declare functions", "--externals supplies them."},
		{"(call FUNCTION VALUE...)", "call an external function", ""},
		{"(write [FILE] VALUE...)", "print values", "(crlf) ends a line."},
		{"(openfile NAME PATH in|out|append)", "open a file", ""},
		{"(closefile NAME...)", "close files", ""},
		{"(default NAME write|accept|trace)", "redirect a stream to a file", "The name nil restores it."},
		{"(quit)", "leave, as (exit) does", ""},
	}},
}

func (s *session) help(_ context.Context, form syntax.Term) error {
	if len(form.Arguments()) == 0 {
		_, err := fmt.Fprint(&s.stdout, overview())
		return err
	}
	for _, argument := range form.Arguments() {
		name := strings.ToLower(argument.Text)
		if argument.Kind == syntax.List {
			name = argument.Head()
		}
		i := slices.Index(topicNames(), name)
		if i < 0 {
			return diag.Errorf(argument.Pos, "there is no help on %s%s", argument, diag.Suggest("", name, topicNames()))
		}
		t := topics()[i]
		text := fmt.Sprintf("%s\n%s%s.\n%s", t.usage, strings.ToUpper(t.summary[:1]), t.summary[1:], t.detail)
		fmt.Fprintln(&s.stdout, strings.ReplaceAll(strings.TrimSpace(text), "\n", "\n  "))
	}
	return nil
}

func overview() string {
	var text strings.Builder
	for _, chapter := range chapters {
		if chapter.title == "" {
			text.WriteString("More, with (help FORM)")
			for row := range slices.Chunk(chapter.topics, 8) {
				text.WriteString("\n ")
				for _, t := range row {
					text.WriteString(" " + t.name())
				}
			}
			continue
		}
		fmt.Fprintln(&text, chapter.title)
		for _, t := range chapter.topics {
			fmt.Fprintf(&text, "  %-36s%s\n", t.usage, t.summary)
		}
	}
	text.WriteString("\nFunctions, with (help FUNCTION)")
	for row := range slices.Chunk(builtin.Names(), 9) {
		text.WriteString("\n  " + strings.Join(row, " "))
	}
	return text.String() + "\n"
}

// topics returns those of the chapters, and a brief one for any top-level action that they leave
// out and for each function.
func topics() (all []topic) {
	for _, chapter := range chapters {
		all = append(all, chapter.topics...)
	}
	for _, name := range resolve.FormNames() {
		hasTopic := slices.ContainsFunc(all, func(t topic) bool { return t.name() == name })
		if usage := resolve.ActionUsage(name); usage != "" && !hasTopic {
			all = append(all, topic{usage: usage, summary: "perform the action at once"})
		}
	}
	for _, name := range builtin.Names() {
		function := builtin.Lookup(name)
		all = append(all, topic{usage: function.Usage, summary: cmp.Or(function.Summary, "see the functions in docs/language.md")})
	}
	return all
}

func topicNames() (names []string) {
	for _, t := range topics() {
		names = append(names, t.name())
	}
	return names
}
