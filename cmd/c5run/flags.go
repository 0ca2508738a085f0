package main

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge"
	"github.com/c5/c5/wm"
)

// A job is what the flags ask for.
type job struct {
	console *console

	forms         []string
	externals     []string
	caseSensitive bool
	strict        bool
	location      string // of the database
	dbOptions     dbbridge.Options
	db            *dbbridge.DB // once it is open

	options   c5.Options
	maxMemory *int64 // nil for the default
	timeout   time.Duration
	stats     bool
	profile   bool
	dump      string
	report    string

	inspecting bool // the command only looks at the program
}

// loadFlags adds the flags of every command that compiles a program.
func (j *job) loadFlags(command *cobra.Command) {
	flags := command.Flags()
	flags.SortFlags = false
	flags.FuncP("eval", "e", "a top-level `FORM`, applied after the files; repeatable", appendTo(&j.forms))
	flags.Func("externals", "a Starlark `FILE` of external functions; repeatable", appendTo(&j.externals))
	flags.BoolVar(&j.caseSensitive, "case-sensitive", false, "tell names and symbols apart by letter case")
	flags.BoolVar(&j.strict, "strict", false, "make any warning an error")
	flags.StringVar(&j.location, "db", "", "keep classes in the tables of a `DATABASE`: a SQLite file or a postgres:// URL")
}

// engineFlags adds the flags of every command that fires rules.
func (j *job) engineFlags(command *cobra.Command) {
	flags := command.Flags()
	flags.Func("strategy", "`lex|mea|precedence`, in place of the program's strategy", j.setStrategy)
	flags.Func("watch", "trace `LEVEL` on stderr: 0 none, 1 firings, 2 also changes, 3 also the conflict set", j.setWatch)
	flags.Func("max-firings", "stop after `N` firings", j.setMaxFirings)
	flags.Func("now", "fix the clock of (today) and (now) at a `DATE` such as 2026-03-01T09:30:00Z", j.setNow)
	flags.BoolVar(&j.dbOptions.Create, "create", false, "make the tables that the database lacks")
}

// runFlags adds the flags of every command that runs a program to its end.
func (j *job) runFlags(command *cobra.Command) {
	j.engineFlags(command)
	flags := command.Flags()
	flags.Func("timeout", "stop after a `DURATION` such as 30s or 5m", j.setTimeout)
	j.memoryFlag(command)
	flags.Func("match", "`memory|sql`: where rules are matched against tables", j.setMatch)
	flags.BoolVar(&j.stats, "stats", false, "print firings, elements and times on stderr")
	flags.BoolVar(&j.profile, "profile", false, "print the firings, partial matches and time of each rule on stderr")
	flags.Func("dump", "write the final working memory to `PATH`: a .ops or .jsonl file, or a directory of CSV", j.setDump)
	j.reportFlag(command)
}

func (j *job) setStrategy(name string) error {
	strategies := map[string]c5.Strategy{"lex": c5.LEX, "mea": c5.MEA, "precedence": c5.Precedence}
	if j.options.Strategy = strategies[strings.ToLower(name)]; j.options.Strategy == 0 {
		return errors.New("expected lex, mea or precedence")
	}
	return nil
}

func (j *job) setMatch(place string) error {
	if j.dbOptions.MatchInDatabase = place == "sql"; place != "sql" && place != "memory" {
		return errors.New("expected memory or sql")
	}
	return nil
}

func (j *job) setWatch(text string) error {
	level, err := strconv.Atoi(text)
	if err != nil || level < 0 || level > 3 {
		return errors.New("expected 0, 1, 2 or 3")
	}
	j.options.Watch = &level
	return nil
}

func (j *job) setMaxFirings(text string) (err error) {
	if j.options.MaxFirings, err = strconv.ParseInt(text, 10, 64); err != nil || j.options.MaxFirings < 1 {
		return errors.New("expected a whole number above 0")
	}
	return nil
}

func (j *job) setNow(text string) error {
	instant, _, ok := wm.ParseDate(text)
	if !ok {
		return errors.New("expected a date such as 2026-03-01 or 2026-03-01T09:30:00+01:00")
	}
	j.options.Now = func() time.Time { return instant }
	return nil
}

func (j *job) setTimeout(text string) (err error) {
	if _, notSeconds := strconv.ParseFloat(text, 64); notSeconds == nil {
		text += "s"
	}
	if j.timeout, err = time.ParseDuration(text); err != nil || j.timeout <= 0 {
		return errors.New("expected a duration such as 500ms, 30s or 5m")
	}
	return nil
}

func appendTo(list *[]string) func(string) error {
	return func(text string) error {
		*list = append(*list, text)
		return nil
	}
}
