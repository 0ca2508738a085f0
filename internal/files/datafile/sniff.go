package datafile

import (
	"path/filepath"
	"strings"

	"github.com/c5/c5/internal/diag"
)

const spaces = " \t\r\n\ufeff"

// isJSON tells the format of a file from its content. The extension decides only where the content
// is not plainly of the other format, so that a damaged file gets the errors of its own.
func isJSON(file *diag.File) bool {
	text := file.Text
	if block, ok := findFence(text); ok {
		text = text[block.start:block.end]
	}
	text = strings.TrimLeft(text, spaces)
	switch extension := strings.ToLower(filepath.Ext(file.Name)); {
	case opensRecords(text):
		return true
	case extension == ".csv" || extension == ".tsv":
		return false
	case Is(file.Name):
		return !isDelimited(text)
	}
	return text == "" || opensRecords(skipComments(text)) || (text[0] == '{' || text[0] == '[') && !isDelimited(text)
}

// opensRecords reports whether text starts with a JSON object, an array of them, or an empty array.
func opensRecords(text string) bool {
	if rest, ok := strings.CutPrefix(text, "["); ok {
		if text = strings.TrimLeft(rest, spaces); strings.TrimRight(text, spaces) == "]" {
			return true
		}
	}
	rest, ok := strings.CutPrefix(text, "{")
	rest = strings.TrimLeft(rest, spaces)
	return ok && (strings.HasPrefix(rest, `"`) || strings.HasPrefix(rest, "}"))
}

// isDelimited reports whether the first two lines of text are plainly a header and a row.
func isDelimited(text string) bool {
	header, rest, _ := strings.Cut(text, "\n")
	row, _, _ := strings.Cut(rest, "\n")
	if row = trim(row); row == "" || strings.ContainsAny(row[:1], "[{<") || strings.ContainsAny(header, "{<") ||
		strings.Count(header, "[") != strings.Count(header, "]") || skipComments(header) != header {
		return false
	}
	for _, delimiter := range []string{",", ";", "\t", "|"} {
		if strings.Contains(header, delimiter) && strings.Contains(row, delimiter) {
			return true
		}
	}
	return false
}

func skipComments(text string) string {
	for {
		switch text = strings.TrimLeft(text, spaces); {
		case strings.HasPrefix(text, "/*"):
			_, text, _ = strings.Cut(text, "*/")
		case strings.HasPrefix(text, "//"), strings.HasPrefix(text, "#"):
			_, text, _ = strings.Cut(text, "\n")
		default:
			return text
		}
	}
}

// A fencedBlock is the first block of code in Markdown, as offsets.
type fencedBlock struct {
	opening    int // of the fence
	start, end int // of what it holds
	another    int // of a second block, or 0
}

// maxPreamble is how many lines of prose may stand above a fence.
const maxPreamble = 10

// findFence finds a Markdown fence near the start of text, unless JSON starts before it.
func findFence(text string) (block fencedBlock, ok bool) {
	offset, count, closed := 0, 0, false
	for line := range strings.Lines(text) {
		bare := strings.TrimLeft(line, spaces)
		switch isFence := strings.HasPrefix(bare, "```") || strings.HasPrefix(bare, "~~~"); {
		case isFence && !ok:
			block, ok = fencedBlock{opening: offset, start: offset + len(line), end: len(text)}, true
		case isFence && !closed:
			block.end, closed = offset, true
		case isFence:
			block.another = offset
			return block, true
		case !ok && (count > maxPreamble || bare != "" && (bare[0] == '{' || bare[0] == '[') || isDelimited(text[offset:])):
			return block, false
		}
		offset, count = offset+len(line), count+1
	}
	return block, ok
}
