package test

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/c5/c5"
	"github.com/c5/c5/grammar"
	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/ir"
)

// shell runs a command line in which $0 is c5run.
func shell(t *testing.T, directory, line string) (status int, output string) {
	t.Helper()
	if runtime.GOOS != "linux" {
		t.Skip("needs ulimit and /dev/full")
	}
	command := exec.CommandContext(t.Context(), "bash", "-o", "pipefail", "-c", line, c5run(t))
	command.Dir = directory
	text, _ := command.CombinedOutput() // the status says how it went
	return command.ProcessState.ExitCode(), string(text)
}

func TestLimitsHoldExactly(t *testing.T) {
	for name, c := range map[string]struct {
		limit int
		text  func(n int) string
	}{
		"nesting": {grammar.MaxNesting, func(n int) string {
			return "(write (compute " + strings.Repeat("(", n-2) + "1" + strings.Repeat(")", n)
		}},
		"atom":       {syntax.MaxAtom, func(n int) string { return "(make a " + strings.Repeat("x", n) + ")" }},
		"field":      {ir.MaxFields, func(n int) string { return fmt.Sprintf("(make a ^%d x)", n) }},
		"conditions": {ir.MaxConditions, func(n int) string { return "(p r" + repeat(n, " (a <x%d>)") + " -->) (make a 1)" }},
		"variables":  {ir.MaxUses, func(n int) string { return "(p r (a {" + repeat(n, " <x%d>") + "}) -->)" }},
		"tests":      {ir.MaxTests, func(n int) string { return "(p r (a <x>)" + repeat(n, " :test (<x> > %d)") + " -->)" }},
		"attributes": {ir.MaxAttributes, func(n int) string { return "(literalize a" + repeat(n, " x%d") + ")" }},
	} {
		directory := t.TempDir()
		for size, want := range map[int]int{c.limit: 0, c.limit + 1: 2, 10 * c.limit: 2} {
			check(t, os.WriteFile(filepath.Join(directory, "big.ops"), []byte(c.text(size)), 0o600))
			status, output := shell(t, directory, `ulimit -d 2000000 -t 30; "$0" big.ops`)
			if status != want || want != 0 && (!strings.Contains(output, fmt.Sprint(c.limit)) || len(output) > 2000) {
				t.Errorf("%s at %d: status %d\n%.500s", name, size, status, output)
			}
		}
	}
}

func TestRunawaysStopBeforeTheKernelDoes(t *testing.T) {
	directory := t.TempDir()
	for name, text := range map[string]string{
		"join.ops": "(p explode :fire all (n <a>) (n { <b> <> <a> }) (n { <> <b> <c> }) (n <> <c>) -->)" + repeat(2000, "(make n %d)"),
		"all.ops":  "(p product :fire all (n) (n) (n) (n) -->)" + repeat(2000, "(make n %d)"),
		"grow.ops": "(p breed (n) --> (make n (genatom))) (make n)",
		"self.ops": `(load "self.ops")`,
		"eat.star": "def eat():\n    held = []\n    while True:\n        held.append('x' * 100000 + str(len(held)))\n",
	} {
		check(t, os.WriteFile(filepath.Join(directory, name), []byte(text), 0o600))
	}
	for _, c := range []struct {
		line   string
		status int
		says   string
	}{
		{`ulimit -v 2500000; "$0" join.ops`, 3, "while matching rule explode: the limit on memory"},
		{`"$0" all.ops --max-memory 64M`, 3, "while matching rule product: the limit on memory was reached (64 MB)"},
		{`"$0" grow.ops --max-memory 64M`, 3, "fired most: breed"},
		{`"$0" -e '(p r (a) --> (call eat)) (make a)' --externals eat.star --max-memory 64M`, 3, "limit on memory"},
		{`"$0" /dev/zero --max-memory 64M`, 3, "stopped while loading: the limit on memory"},
		{`"$0" self.ops`, 2, "self.ops"},
		{`"$0" grow.ops --max-memory 1K`, 2, "at least 16M"},
	} {
		if status, output := shell(t, directory, c.line); status != c.status || !strings.Contains(output, c.says) {
			t.Errorf("%s: status %d\n%.500s", c.line, status, output)
		}
	}
}

func TestOutputThatCannotBeWritten(t *testing.T) {
	const (
		endless = `"$0" -e '(p r (a) --> (write line (crlf)) (modify 1)) (make a)'`
		many    = `"$0" -e '(p r (a { <n> < 5000 }) --> (make a (compute <n> + 1))) (make a 0)'`
	)
	for line, want := range map[string]int{
		endless + " | head -1":                                   141, // SIGPIPE, as for any filter
		endless + " > /dev/full":                                 1,
		`"$0" -e '(write x)' > /dev/full`:                        1,
		`"$0" order -e '(p r (a) -->)' - > /dev/full`:            1,
		`"$0" -e '(openfile f /dev/full out) (write f x)'`:       1,
		"trap '' XFSZ; ulimit -f 8; " + many + " --dump old.ops": 1,
	} {
		directory := t.TempDir()
		old := filepath.Join(directory, "old.ops")
		check(t, os.WriteFile(old, []byte("kept"), 0o600))
		status, output := shell(t, directory, line)
		if files := glob(t, filepath.Join(directory, "*")); status != want || output == "" || len(files) != 1 || readFile(t, old) != "kept" {
			t.Errorf("%s: status %d, files %v\n%.500s", line, status, files, output)
		}
	}
}

func TestRuleFilesAsEditorsSaveThem(t *testing.T) {
	const clean = "; café\n(literalize guest name)\n(p greet (guest ^name <n>)\n --> (write <n> (crlf)))\n(make guest ^name |Zoë|)\n"
	encoded := func(text string, err error) string {
		check(t, err)
		return text
	}
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	for name, text := range map[string]string{
		"BOM": "\ufeff" + clean, "CRLF": crlf, "CR": strings.ReplaceAll(clean, "\n", "\r"), "Ctrl-Z": crlf + "\x1a",
		"no-break spaces": strings.ReplaceAll(clean, " ", "\u00a0"), "up-arrow": strings.ReplaceAll(clean, "^", "↑"),
		"upper case":   strings.Replace(strings.ToUpper(clean), "ZOË", "Zoë", 1),
		"Windows-1252": encoded(charmap.Windows1252.NewEncoder().String(crlf)),
		"UTF-16LE":     encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)),
		"UTF-16BE":     encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(clean)),
	} {
		if got := output(t, text); got != "Zoë\n" {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestUntrustedRulesReachNothing(t *testing.T) {
	secret := filepath.Join(t.TempDir(), "secret.csv")
	check(t, os.WriteFile(secret, []byte("a\n1\n"), 0o600))
	for _, form := range []string{`(load "%s")`, `(openfile f "%s" in)`, `(openfile f "%s" out)`, `(sql "ATTACH '%s' AS x")`,
		`(p r (go) --> (build b (go) --> (openfile f "%s" append))) (make go)`} {
		text := fmt.Sprintf(form, filepath.ToSlash(secret))
		program, err := c5.Compile(c5.Text("untrusted.ops", text))
		if err == nil {
			err = program.NewEngine(c5.Options{}).Execute(t.Context())
		}
		late := compile(t, "").NewEngine(c5.Options{})
		if err == nil || errors.Join(late.Load(t.Context(), c5.Command(text)), late.Run(t.Context())) == nil || readFile(t, secret) != "a\n1\n" {
			t.Errorf("%s was allowed", text)
		}
	}
}
