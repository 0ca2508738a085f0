// Package report writes a recorded run as one page that needs nothing else.
//
// The page is fixed text around one block of data: JSON, compressed and in base 64, so no text of
// a program can be taken for markup. Its scripts draw only the firing and the rows in view, which
// keeps a long run as quick to step through as a short one.
package report

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"embed"
	"encoding/base64"
	"encoding/json"
	"io"
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/inspect/record"
)

//go:embed page
var page embed.FS

// A Run is what a page shows.
type Run struct {
	Title   string
	Record  *record.Record
	Profile []record.Cost // may be empty
	Printer syntax.Printer
	Rules   *catalog.Catalog
}

// Write writes the page of a run.
func Write(w io.Writer, run Run) error {
	out := bufio.NewWriter(w)
	if err := expand(out, "index.html", run); err != nil {
		return err
	}
	return out.Flush()
}

// expand copies a file of the page, in which a line "@include NAME" stands for another file, and
// a line "@data" for the run.
func expand(w io.Writer, name string, run Run) error {
	text, err := page.ReadFile("page/" + name)
	if err != nil {
		return err
	}
	for line := range strings.Lines(string(text)) {
		switch directive, argument, _ := strings.Cut(strings.TrimSpace(line), " "); directive {
		case "@include":
			err = expand(w, argument, run)
		case "@data":
			err = writeData(w, run)
		default:
			_, err = io.WriteString(w, line)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func writeData(w io.Writer, run Run) error {
	text := base64.NewEncoder(base64.StdEncoding, w)
	compressed := gzip.NewWriter(text)
	return cmp.Or(json.NewEncoder(compressed).Encode(describe(run)), compressed.Close(), text.Close())
}
