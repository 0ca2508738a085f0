package main

import (
	"errors"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge"
)

func newSQLCommand(job *job) *cobra.Command {
	dialect := dbbridge.SQLite
	command := &cobra.Command{Use: "sql [flags] FILE...", Short: "Print the SQL with which --match sql matches each rule", Args: cobra.MinimumNArgs(1)}
	command.RunE = job.withProgram(func(program *c5.Program) (err error) {
		var text string
		if job.db != nil {
			job.sealDatabase() // as a run does
			text, err = job.db.Explain(command.Context(), program)
		} else {
			text, err = dbbridge.Explain(command.Context(), program, dialect)
		}
		if err == nil {
			_, err = io.WriteString(job.console.stdout, text)
		}
		return err
	})
	job.loadFlags(command)
	command.Flags().Func("dialect", "`sqlite|postgres`, when there is no --db (default sqlite)", func(name string) error {
		var known bool
		if dialect, known = map[string]dbbridge.Dialect{"sqlite": dbbridge.SQLite, "postgres": dbbridge.PostgreSQL}[name]; !known {
			return errors.New("expected sqlite or postgres")
		}
		return nil
	})
	command.MarkFlagsMutuallyExclusive("db", "dialect")
	return command
}

// needsExistingDatabase fails if --db names a SQLite file that does not exist. Opening it would
// create it, which a command that only reads must not do.
func (j *job) needsExistingDatabase() error {
	if j.location == "" || strings.Contains(j.location, "://") {
		return nil
	}
	_, err := os.Stat(j.location)
	return err
}
