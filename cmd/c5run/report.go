package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/c5/c5"
	"github.com/c5/c5/internal/files/atomicfile"
)

func (j *job) reportFlag(command *cobra.Command) {
	command.Flags().Func("report", "write a page for stepping through the run to `FILE`, such as run.html", j.setReport)
}

// setReport handles --report. It checks the path now, so that a mistake in it does not waste a run.
func (j *job) setReport(path string) error {
	if kind := extension(path); kind != ".html" && kind != ".htm" { // or "--report rules.ops" would overwrite the program
		return errors.New("expected a name that ends in .html")
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return errors.New("expected a file, not a directory")
	}
	if _, err := os.Stat(filepath.Dir(path) + string(filepath.Separator)); err != nil {
		return err
	}
	j.report, j.options.Record, j.options.Profile = path, true, true
	return nil
}

// checkReport refuses to write the page over an input.
func (j *job) checkReport(files []string) error {
	if j.report != "" && holdsAny(j.report, slices.Concat(files, j.externals, []string{j.location})) {
		return fmt.Errorf("--report would overwrite %s, which is an input", j.report)
	}
	return nil
}

// writeReport writes the page that --report asks for, even if the run failed or was stopped.
func (j *job) writeReport(engine *c5.Engine) error {
	if j.report == "" {
		return nil
	}
	return atomicfile.Write(j.report, engine.WriteReport)
}
