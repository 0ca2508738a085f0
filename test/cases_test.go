package test

import (
	"errors"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/c5/c5"
)

func glob(t testing.TB, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no files match %s: %v", pattern, err)
	}
	return paths
}

// expectations reads the ";; heading words" that end a case, each with the ";| text" below it.
func expectations(text string) map[string][]string {
	sections, heading := map[string][]string{}, ""
	for line := range strings.Lines(text) {
		line = strings.TrimSuffix(line, "\n")
		if rest, ok := strings.CutPrefix(line, ";; "); ok {
			words := regexp.MustCompile(`"[^"]*"|\S+`).FindAllString(rest, -1)
			heading, sections[words[0]] = words[0], []string{}
			for _, word := range words[1:] {
				sections[heading] = append(sections[heading], strings.Trim(word, `"`))
			}
		} else if rest, ok := strings.CutPrefix(line, ";|"); ok {
			sections[heading] = append(sections[heading], strings.TrimPrefix(rest, " "))
		}
	}
	return sections
}

func TestCases(t *testing.T) {
	for _, path := range glob(t, "testdata/cases/*/*.ops") {
		t.Run(strings.TrimPrefix(path, "testdata/cases/"), func(t *testing.T) {
			t.Parallel()
			want := expectations(readFile(t, path))
			absolute, _ := filepath.Abs(path)
			var stdout, stderr strings.Builder
			command := exec.CommandContext(t.Context(), c5run(t), slices.Concat([]string{"--watch", "1", absolute}, want["flags"])...)
			command.Dir, command.Stdout, command.Stderr = t.TempDir(), &stdout, &stderr
			if want["stdin"] != nil {
				command.Stdin = strings.NewReader(lines(want["stdin"]...))
			}
			_ = command.Run() // the status says how it went
			if status := strconv.Itoa(command.ProcessState.ExitCode()); status != append(want["status"], "0")[0] {
				t.Errorf("status %s\n%s", status, &stderr)
			}
			got := map[string][]string{"trace": traceLine.FindAllString(stderr.String(), -1),
				"stdout": strings.Split(stdout.String(), "\n")[:strings.Count(stdout.String(), "\n")]}
			for name := range got {
				if want[name] != nil && !slices.Equal(want[name], got[name]) {
					t.Errorf("%s (-want +got):\n%s", name, cmp.Diff(want[name], got[name]))
				}
			}
			for _, text := range want["stderr"] {
				if !strings.Contains(stderr.String(), text) {
					t.Errorf("stderr lacks %q:\n%s", text, &stderr)
				}
			}
		})
	}
}

// In testdata/errors, "; COLUMN: text" after a line is the one error that the line must get.
func TestLoadErrors(t *testing.T) {
	for _, path := range glob(t, "testdata/errors/*.ops") {
		_, err := c5.Compile(c5.File(path))
		failure, ok := errors.AsType[*c5.CompileError](err)
		if !ok {
			t.Fatalf("%s: got %v", path, err)
		}
		got := map[int]string{}
		for _, d := range failure.Errors {
			if got[d.Position.Line] != "" {
				t.Errorf("a second error on the line: %v", d)
			}
			got[d.Position.Line] = strconv.Itoa(d.Position.Column) + ": " + d.Message
		}
		for i, line := range strings.Split(readFile(t, path), "\n") {
			want := regexp.MustCompile(`; (\d+): (.*)`).FindStringSubmatch(line)
			if message := got[i+1]; want == nil && message != "" ||
				want != nil && (!strings.HasPrefix(message, want[1]+": ") || !strings.Contains(message, want[2])) {
				t.Errorf("%s:%d: got %q for\n\t%s", path, i+1, message, line)
			}
		}
	}
}

func TestScripts(t *testing.T) {
	binary := c5run(t)
	testscript.Run(t, testscript.Params{
		Dir: "testdata/scripts",
		Setup: func(env *testscript.Env) error {
			env.Setenv("PATH", filepath.Dir(binary)+string(filepath.ListSeparator)+env.Getenv("PATH"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": expectStatus},
	})
}

// expectStatus is the script command "status N command arguments...".
func expectStatus(script *testscript.TestScript, _ bool, arguments []string) {
	status := 0
	if exit, ok := errors.AsType[*exec.ExitError](script.Exec(arguments[1], arguments[2:]...)); ok {
		status = exit.ExitCode()
	}
	if strconv.Itoa(status) != arguments[0] {
		script.Fatalf("status %d, want %s", status, arguments[0])
	}
}
