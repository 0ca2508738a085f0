package repl

import (
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/diag"
)

// part returns a stretch of a text, which keeps its line numbers.
func part(file *diag.File, start, end int) *diag.File {
	return &diag.File{Name: file.Name, Text: file.Text[start:end], Skipped: file.Skipped + strings.Count(file.Text[:start], "\n")}
}

// endOfForm returns the offset after the list that opens at start.
func endOfForm(file *diag.File, start int) int {
	scanner := syntax.NewScanner(diag.Pos{File: file, Offset: start})
	for depth := 0; ; {
		switch scanner.Next() {
		case syntax.List:
			depth++
		case syntax.CloseList:
			depth--
		case syntax.End:
			return len(file.Text)
		}
		if depth == 0 {
			return scanner.Offset
		}
	}
}

// oneLine joins the lines of a text, without the comments, which would swallow what follows them.
func oneLine(text string) string {
	var line strings.Builder
	scanner := syntax.NewScanner(diag.Pos{File: &diag.File{Text: text}})
	for end := 0; scanner.Next() != syntax.End; end = scanner.Offset {
		if scanner.Token.Pos.Offset > end && end > 0 {
			line.WriteByte(' ')
		}
		line.WriteString(text[scanner.Token.Pos.Offset:scanner.Offset])
	}
	return strings.ReplaceAll(line.String(), "\n", " ")
}
