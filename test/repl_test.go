//go:build unix

package test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/c5/c5/internal/compile/resolve"
)

const guests = `(literalize guest name age)
(p greet (guest ^name <n>) --> (write Hello <n> (crlf)))
(p check (guest ^name <n> ^age < 18) --> (write <n> is young (crlf)))
(precedes greet check)
(make guest ^name Ada ^age 9)
`

func saveRules(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func startRepl(t *testing.T, text string) (term *terminal, path string) {
	t.Helper()
	t.Parallel()
	path = saveRules(t, filepath.Join(t.TempDir(), "rules.ops"), text)
	term = startTerminal(t, "repl", path)
	return term, path
}

// enter types keys at the next prompt, and expects the pattern after the line that they end.
func (t *terminal) enter(keys, pattern string) {
	t.Helper()
	t.expect(`c5> `)
	t.send(keys)
	t.expect(`\n`)
	t.expect(pattern)
}

// abandonLine types Ctrl-C at a prompt. The editor takes that key over only just after it has drawn
// the prompt, so this first waits for it to echo another.
func (t *terminal) abandonLine() {
	t.Helper()
	t.send("@")
	t.expect("@")
	t.send("\x03")
}

func pipeToRepl(t *testing.T, input string, arguments ...string) (output string, status int) {
	t.Helper()
	command := exec.CommandContext(t.Context(), c5run(t), append([]string{"repl"}, arguments...)...)
	command.Stdin = strings.NewReader(input)
	text, _ := command.CombinedOutput() // the status says how it went
	return string(text), command.ProcessState.ExitCode()
}

func TestReplStepsAndSurvivesMistakes(t *testing.T) {
	term, _ := startRepl(t, guests)
	term.enter("(rnu)\r", `unknown form rnu`)
	term.enter("(step)\r", `(?s)1\. greet 1.*Hello Ada`)
	term.enter("(back) (cs)\r", `greet 1`)
	term.enter("(pbreak greet) (run)\r", `has a breakpoint`)
	term.enter("(p bad (guest ^name <n>) ; a comment\r--> (write (compute <n> + 1)))\r", ``)
	term.enter("run\r", `in rule bad`)
	term.enter("(why 1)\r", `guest`)
	term.enter("(p unfinished\r", `\.\.\. `)
	term.abandonLine()
	term.enter("(wm)\r", `1: \(guest`)
	term.enter("\x04", ``)
	term.expectStatus(0)
}

func TestReplCompletes(t *testing.T) {
	term, _ := startRepl(t, guests)
	term.enter("(mak\tgu\t^n\tBo ^a\t40) (ppw\tg\t^age 40)\r", `2: \(guest \^name Bo \^age 40\)`)
	term.enter("(why-n\tch\t)\r", `check`)
	term.enter("(p old\r\t(gu\t^a\t> 30) --> (wri\tsenior)) (run)\r", `\nsenior `)
	term.enter("(ruleset view :m\t) (deactivate view)\r", `view is maintained`)
}

func TestReplReloads(t *testing.T) {
	term, path := startRepl(t, guests)
	term.enter("(run)\r", `2 firings`)
	saveRules(t, path, strings.NewReplacer("Hello", "Welcome", "greet check", "check greet").Replace(guests))
	term.enter("(reload)\r", `^reloaded \S+: changed greet;`)
	term.enter("(run)\r", `^Welcome Ada\r\n1 firing\r`)
	saveRules(t, path, "(p broken")
	term.enter("(reload)\r", `rules.ops:1:1`)
	saveRules(t, path, "(p wave (guest) --> (write wave)) (make guest)")
	term.enter(`(load "`+path+`")`+"\r", `added wave; removed check, greet;`)
	term.enter("(run)\r", `^wave\r\n1 firing\r`)
}

func TestReplStartsWithABrokenFile(t *testing.T) {
	term, path := startRepl(t, "(p broken")
	term.expect(`Nothing is loaded`)
	saveRules(t, path, guests)
	term.enter("(reload) (run)\r", `Hello Ada`)
	term.enter("(reset) (run)\r", `Hello Ada`)
}

func TestReplKeepsTheStateAtCtrlC(t *testing.T) {
	term, _ := startRepl(t, spinForever+"(p first :priority 1 (start) --> (write started (crlf))) (make start)")
	term.enter("(run)\r", `started`)
	term.send("\x03")
	term.expect(`interrupted`)
	term.enter("(run 3) (wm)\r", `(?s)3 firings.*\(go\)`)
}

func TestReplAccepts(t *testing.T) {
	term, _ := startRepl(t, "(p ask (go) --> (write Name?) (write Hello (accept) (crlf))) (make go)")
	term.enter("(run)\r", `Name\? \rName\? `)
	term.abandonLine()
	term.expect(`interrupted`)
	term.enter("(back) (run)\r", `Name\? \rName\? `)
	term.send("Ada\r")
	term.expect(`Hello Ada`)
}

func TestReplKeepsHistory(t *testing.T) {
	term, _ := startRepl(t, "")
	term.enter("(write ; a sum\r(compute 40 + 2))\r", `42`)
	term.enter("\x1b[A\r", `42`)
	term.enter("(exit)\r", ``)
	term.expectStatus(0)
	home := strings.TrimPrefix(term.command.Env[len(term.command.Env)-1], "XDG_CACHE_HOME=")
	if text, _ := os.ReadFile(filepath.Join(home, "c5run", "history")); !strings.HasPrefix(string(text), "(write (compute 40 + 2))\n") {
		t.Errorf("the history is %q", text)
	}
}

func TestReplReadsAPipe(t *testing.T) {
	t.Parallel()
	output, status := pipeToRepl(t, "(p ask (go)\n--> (write Hello (accept)))\n(make go) (run)\nAda\n(oops)\n(wm)\n(exit)\n(wm)")
	if !regexp.MustCompile(`(?s)^Hello Ada\nrepl:4:2: .*\^\n1: \(go\)\n$`).MatchString(output) || status != 1 {
		t.Errorf("status %d after %q", status, output)
	}
}

func TestReplCommitsToADatabase(t *testing.T) {
	t.Parallel()
	directory := t.TempDir()
	rules, db := saveRules(t, filepath.Join(directory, "r.ops"), "(literalize guest name) (table guest)"), filepath.Join(directory, "g.db")
	if output, status := pipeToRepl(t, "(make guest ^name Bo) (reset) (make guest ^name Ada) (reload)", rules, "--db", db, "--create"); status != 0 {
		t.Fatal(output)
	}
	if output, _ := pipeToRepl(t, "(wm)", rules, "--db", db); output != "1: (guest ^name Ada)\n" {
		t.Errorf("got %q", output)
	}
}

func TestReplHelpsWithEveryForm(t *testing.T) {
	t.Parallel()
	if output, status := pipeToRepl(t, "(help) (help "+strings.Join(resolve.FormNames(), " ")+")"); status != 0 {
		t.Error(output)
	}
}

func TestReplStatusAfterARollback(t *testing.T) {
	const guard = "(literalize a x) (p refuse (a ^x 1) --> (rollback no))\n"
	for forms, want := range map[string]int{"(make a ^x 2)": 0, "(make a ^x 1)": 4, "(make a ^x 1) (run)": 1, "(nonsense)\n(make a ^x 1)": 1} {
		command := exec.CommandContext(t.Context(), c5run(t), "repl")
		command.Stdin = strings.NewReader(guard + forms)
		if output, _ := command.CombinedOutput(); command.ProcessState.ExitCode() != want {
			t.Errorf("%s: %v, want status %d\n%s", forms, command.ProcessState, want, output)
		}
	}
}
