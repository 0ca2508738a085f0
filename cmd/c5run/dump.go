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
	"github.com/c5/c5/internal/atomicfile"
)

var dumpFormats = map[string]func(*c5.Engine, io.Writer) error{
	".ops":   (*c5.Engine).WriteOps,
	".jsonl": (*c5.Engine).WriteJSONLines,
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// setDump finds out before the run, not after it, that the result has nowhere to go.
func (j *job) setDump(path string) error {
	if dumpFormats[extension(path)] == nil {
		return errors.New("expected a name that ends in .ops or .jsonl")
	}
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return err
	}
	j.dump = path
	return nil
}

// writeDump also writes what an unfinished run has left, but never over one of its inputs.
func (j *job) writeDump(engine *c5.Engine, inputs []string, status int) error {
	if j.dump == "" {
		return nil
	}
	if status != statusDone && isAmong(j.dump, inputs) {
		j.console.report(fmt.Errorf("the run did not finish, so %s, which is also an input, is left as it was", j.dump))
		return nil
	}
	return atomicfile.Write(j.dump, func(w io.Writer) error { return dumpFormats[extension(j.dump)](engine, w) })
}

func isAmong(path string, paths []string) bool {
	target, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(paths, func(other string) bool {
		info, err := os.Stat(other)
		return err == nil && os.SameFile(info, target)
	})
}
