package grammar

import (
	"os"
	"strings"
	"testing"

	"github.com/c5/c5/internal/diag"
)

func TestGrammarNeedsNoPrediction(t *testing.T) {
	generated, err := os.ReadFile("internal/parser/parser.go")
	if err != nil {
		t.Fatal(err)
	}
	if strings.Contains(string(generated), "AdaptivePredict") {
		t.Error("C5.g4 is no longer LL(1), and tokenStream has no way to look further ahead")
	}
}

func TestPositionsInALargeFile(t *testing.T) {
	var problems diag.List
	Parse(&diag.File{Name: "big", Text: strings.Repeat("(make a 1)\n", 200_000) + "(run)\n(run) (p r (a) ^ -->) ; here\n"}, &problems)
	if len(problems.Errors) != 1 {
		t.Fatal(problems.Errors)
	}
	if line, column, text := problems.Errors[0].Pos.Locate(); line != 200_002 || column != 16 || text != "(run) (p r (a) ^ -->) ; here" {
		t.Errorf("got %d:%d in %q", line, column, text)
	}
}
