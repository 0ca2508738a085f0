package test

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// A page is replayed from top to bottom in an empty directory. Of its fenced blocks:
//
//   - lisp that opens with "; NAME.ops" is that file, and with "; NAME.ops, continued" is added to it;
//   - diff, which opens with "--- NAME", replaces its "-" lines in that file with its "+" lines;
//   - console has commands after "$ ", which must succeed and print exactly the lines below them.
//
// The other blocks are not run.
var (
	fencedBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	fileHeading = regexp.MustCompile(`^; (\S+\.ops)(, continued)?\n`)
	shellPrompt = regexp.MustCompile(`(?m)^\$ `)
)

func TestDocs(t *testing.T) {
	for _, page := range []string{"README.md", "docs/tutorial.md", "docs/values.md", "docs/data.md", "docs/migrating.md", "docs/maintained.md"} {
		t.Run(page, func(t *testing.T) {
			text, err := os.ReadFile(filepath.Join("..", page))
			if err == nil {
				err = replayPage(t, string(text))
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
}

func TestDocsCheckCanFail(t *testing.T) {
	const file = "```lisp\n; a.ops\n(write hello)\n```\n"
	for want, page := range map[string]string{
		"the page shows": "```console\n$ c5run a.ops\ngoodbye\n```\n",
		"exit status 2":  "```console\n$ c5run b.ops 2>/dev/null\n```\n",
		"exactly once":   "```diff\n--- a.ops\n-(write goodbye)\n+(write hi)\n```\n",
		"no command":     "```sh\nc5run a.ops\n```\n",
	} {
		if err := replayPage(t, file+page); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// A pageReader does what a page tells its reader to do.
type pageReader struct {
	t         *testing.T
	directory string
	files     map[string]string
	commands  int
}

func replayPage(t *testing.T, page string) error {
	r := &pageReader{t: t, directory: t.TempDir(), files: map[string]string{}}
	steps := map[string]func(string) error{"lisp": r.write, "diff": r.edit, "console": r.console}
	var errs []error
	for _, block := range fencedBlock.FindAllStringSubmatch(page, -1) {
		if step := steps[block[1]]; step != nil {
			errs = append(errs, step(block[2]))
		}
	}
	if err := errors.Join(errs...); err != nil || r.commands > 0 {
		return err
	}
	return errors.New("the page has no command")
}

func (r *pageReader) write(block string) error {
	heading := fileHeading.FindStringSubmatch(block)
	if heading == nil {
		return nil
	}
	if heading[2] != "" {
		block = r.files[heading[1]] + "\n" + block
	}
	return r.save(heading[1], block)
}

func (r *pageReader) save(name, text string) error {
	r.files[name] = text
	return os.WriteFile(filepath.Join(r.directory, name), []byte(text), 0o600)
}

func (r *pageReader) edit(block string) error {
	heading, changes, _ := strings.Cut(block, "\n")
	name := strings.TrimPrefix(heading, "--- ")
	var before, after string
	for line := range strings.Lines(changes) {
		if line[0] != '+' {
			before += line[1:]
		}
		if line[0] != '-' {
			after += line[1:]
		}
	}
	if strings.Count(r.files[name], before) != 1 {
		return fmt.Errorf("%s does not have this exactly once:\n%s", name, before)
	}
	return r.save(name, strings.Replace(r.files[name], before, after, 1))
}

func (r *pageReader) console(block string) error {
	var errs []error
	for _, entry := range shellPrompt.Split(block, -1)[1:] {
		line, want, _ := strings.Cut(entry, "\n")
		r.commands++
		if got, err := r.run(line); err != nil || got != want {
			err = cmp.Or(err, errors.New("other output"))
			errs = append(errs, fmt.Errorf("$ %s: %w\n%sbut the page shows:\n%s", line, err, got, want))
		}
	}
	return errors.Join(errs...)
}

func (r *pageReader) run(line string) (string, error) {
	command := exec.CommandContext(r.t.Context(), "sh", "-c", line)
	command.Dir = r.directory
	command.Env = append(os.Environ(), "PATH="+filepath.Dir(c5run(r.t))+string(os.PathListSeparator)+os.Getenv("PATH"))
	out, err := command.CombinedOutput()
	return string(out), err
}
