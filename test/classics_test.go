package test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func corpus(t testing.TB) string {
	t.Helper()
	directory := os.Getenv("C5_CORPUS")
	if directory == "" {
		t.Skip(`set C5_CORPUS to a directory made by:
	git clone https://github.com/sharplispers/ops5 sharplispers
	git clone https://github.com/johanlindberg/ops5 johanlindberg`)
	}
	return directory
}

func readFile(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func runClassic(t *testing.T, stdin string, arguments ...string) (stdout, stderr string) {
	t.Helper()
	junction, err := filepath.Abs("testdata/classics/junction.star")
	if err != nil {
		t.Fatal(err)
	}
	var out, log strings.Builder
	directory := corpus(t)
	command := exec.CommandContext(t.Context(), c5run(t), append(arguments, "--stats", "--watch", "1", "--externals", junction)...)
	command.Dir, command.Stdin, command.Stdout, command.Stderr = directory, strings.NewReader(stdin), &out, &log
	if err := command.Run(); err != nil {
		t.Fatalf("%v\n%s", err, log.String()[max(log.Len()-500, 0):])
	}
	return out.String(), log.String()
}

// The table has what Forgy's interpreter does; see testdata/classics/README.md.
func TestClassicsFireAsInTheReference(t *testing.T) {
	corpus(t)
	_, table, _ := strings.Cut(readFile(t, "testdata/classics/expected.tsv"), "\n")
	for line := range strings.Lines(table) {
		row := strings.Split(strings.TrimSpace(line), "\t")
		t.Run(row[0], func(t *testing.T) {
			t.Parallel()
			stdin := ""
			if row[4] != "-" {
				stdin = readFile(t, "testdata/classics/"+row[4])
			}
			var arguments []string
			for _, word := range regexp.MustCompile(`'[^']*'|\S+`).FindAllString(row[5], -1) {
				arguments = append(arguments, strings.Trim(word, "'"))
			}
			_, log := runClassic(t, stdin, arguments...)
			digest := sha256.Sum256([]byte(strings.ToLower(lines(traceLine.FindAllString(log, -1)...))))
			log += fmt.Sprintf("digest: %x\n", digest[:8])
			for i, name := range []string{"firings", "elements", "digest"} {
				if got := regexp.MustCompile(name + `: (\w+)`).FindStringSubmatch(log)[1]; got != row[i+1] && row[i+1] != "-" {
					t.Errorf("%s is %s, want %s", name, got, row[i+1])
				}
			}
		})
	}
}

// Each demo comes with the transcript of a dialogue, in which an answer follows its prompt.
func TestDemosFollowTheirRecordedDialogues(t *testing.T) {
	prompt := regexp.MustCompile(`(?m)^(.*(?:\]:?|run:))  +(\w+)$`)
	words := func(text string) string { return strings.Join(strings.Fields(strings.ToLower(text)), " ") }
	for _, demo := range []string{"sharplispers/demo/auto", "sharplispers/demo/reactor"} {
		_, transcript, _ := strings.Cut(readFile(t, filepath.Join(corpus(t), demo+".run")), "> (run)")
		transcript, _, _ = strings.Cut(transcript, "\nend -- ")
		var answers []string
		for _, match := range prompt.FindAllStringSubmatch(transcript, -1) {
			answers = append(answers, match[2])
		}
		got, _ := runClassic(t, lines(answers...), demo+".ops", "-e", "(make ready)")
		if want := words(prompt.ReplaceAllString(transcript, "$1")); words(got) != want {
			t.Errorf("%s said\n%s\nwant\n%s", demo, words(got), want)
		}
	}
}

func TestHauntIsPlayable(t *testing.T) {
	got, _ := runClassic(t, lines("yes", "inven", "score", "stop", "yes"), "johanlindberg/examples/haunt.ops", "-e", "(make start)")
	for _, want := range []string{"bus stop", "token", "score"} {
		if !strings.Contains(strings.ToLower(got), want) {
			t.Errorf("the game never mentions %q:\n%s", want, got)
		}
	}
}
