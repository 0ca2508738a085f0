package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/c5/c5"
	"github.com/c5/c5/internal/files/atomicfile"
)

var dumpFormats = map[string]func(*c5.Engine, io.Writer) error{
	".ops":   (*c5.Engine).WriteOps,
	".jsonl": (*c5.Engine).WriteJSONLines,
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// setDump handles --dump. It checks the path now, so that a mistake in it does not waste a run.
func (j *job) setDump(path string) error {
	info, err := os.Stat(path)
	isDirectory := err == nil && info.IsDir() || path != "" && (os.IsPathSeparator(path[len(path)-1]) || extension(path) == "" && err != nil)
	if dumpFormats[extension(path)] == nil && !isDirectory {
		return errors.New("expected a name that ends in .ops or .jsonl, or a directory for CSV files")
	}
	if _, err := os.Stat(filepath.Dir(path)); err != nil && !isDirectory {
		return err
	}
	j.dump = path
	return nil
}

// writeDump writes working memory where --dump says. It does so after an unfinished run too, unless
// that would overwrite one of the inputs.
func (j *job) writeDump(engine *c5.Engine, inputs []string, status int) error {
	if j.dump == "" {
		return nil
	}
	if status != statusDone && holdsAny(j.dump, inputs) {
		j.console.report(fmt.Errorf("the run did not finish, so %s, which holds its input, is left as it was", j.dump))
		return nil
	}
	if dumpFormats[extension(j.dump)] == nil {
		return engine.WriteCSV(j.dump)
	}
	return atomicfile.Write(j.dump, func(w io.Writer) error { return dumpFormats[extension(j.dump)](engine, w) })
}

// holdsAny reports whether path is one of the inputs, or the directory of one that is CSV.
func holdsAny(path string, inputs []string) bool {
	target, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(inputPaths(inputs...), func(input string) bool {
		if target.IsDir() && extension(input) == ".csv" {
			input = filepath.Dir(input)
		}
		info, err := os.Stat(input)
		return err == nil && os.SameFile(info, target)
	})
}
