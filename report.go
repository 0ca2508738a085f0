package c5

import (
	"errors"
	"io"

	"github.com/c5/c5/internal/inspect/report"
)

// WriteReport writes the run so far as one HTML page that needs nothing else: the firings, working
// memory after each, and why each element exists. It needs [Options.Record], and shows the profile
// too with [Options.Profile].
func (e *Engine) WriteReport(w io.Writer) error {
	recorded := e.core.Record()
	if recorded == nil {
		return errors.New("a report needs an engine with Options.Record")
	}
	run := report.Run{Record: recorded, Profile: e.core.Profile(), Printer: e.core.Printer()}
	if len(recorded.Firings) > 0 {
		run.Title = recorded.Firings[0].Rule.Name.Pos.File.Name
	}
	return report.Write(w, run)
}
