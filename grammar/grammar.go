// Package grammar turns program text into syntax trees. It is a part of the engine and not its API:
// it may change in any release, so programs should use package c5.
//
// A file is first cut into forms by counting parentheses, and each form is then parsed on its own
// by the ANTLR grammar in C5.g4. So one mistake spoils one form, and an unbalanced form is reported
// where it starts. Two kinds of form never reach the parser: make forms of constants, which need no
// tree (see syntax.Facts), and the Lisp that old programs have between their rules.
package grammar

//go:generate ./generate.sh

import (
	"strings"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/diag"
)

// MaxNesting is the deepest that brackets may nest.
const MaxNesting = 200

// Parse returns the forms of a file that have no mistake, and adds the mistakes to problems.
func Parse(file *diag.File, problems *diag.List) []syntax.Form {
	return newSplitter(diag.Pos{File: file}, len(file.Text), problems).forms(true)
}

// ParseFacts parses the make forms for which Parse returned a Facts in place of their trees.
func ParseFacts(facts *syntax.Facts, problems *diag.List) []syntax.Form {
	s := newSplitter(facts.Pos, facts.End, problems)
	s.counted = inPlace
	return s.forms(false)
}

// Unfinished reports whether text ends inside a form or a quoted symbol.
func Unfinished(text string) bool {
	scanner, depth := syntax.NewScanner(diag.Pos{File: &diag.File{Text: text}}), 0
	for {
		switch scanner.Next() {
		case syntax.List:
			depth++
		case syntax.CloseList:
			depth = max(depth-1, 0)
		case syntax.Illegal:
			if strings.IndexByte(`|"`, text[scanner.Token.Pos.Offset]) >= 0 {
				return true
			}
		case syntax.End:
			return depth > 0
		}
	}
}

// A splitter finds the forms of a text.
type splitter struct {
	scanner  syntax.Scanner
	file     *diag.File
	end      int
	problems *diag.List
	parser   formParser
	skipped  map[string]bool // the heads of the Lisp forms that have had their warning
	// unbalanced is set once a form has run to the end of the text. From then on a rule or a
	// declaration in column 1 always starts a new form, so the text is not scanned again and again.
	unbalanced     bool
	lines, counted int // there are so many lines before the offset counted; see copyOut
}

// inPlace, as the value of counted, turns copyOut off. It is for a splitter that starts in the
// middle of a file, and would have to count all the lines before.
const inPlace = -1

func newSplitter(start diag.Pos, end int, problems *diag.List) *splitter {
	return &splitter{scanner: syntax.NewScanner(start), file: start.File, end: end, problems: problems,
		skipped: map[string]bool{}}
}

func (s *splitter) forms(skipFacts bool) []syntax.Form {
	var forms []syntax.Form
	for s.skipComments(); s.scanner.Offset < s.end && !s.problems.Full(); s.skipComments() {
		if skipFacts {
			if facts := s.facts(); facts != nil {
				forms = append(forms, facts)
				continue
			}
		}
		if s.scanner.Next() != syntax.List {
			s.stray()
		} else if form := s.form(); form != nil {
			forms = append(forms, form)
		}
	}
	return forms
}

// skipComments also passes Lisp's #| ... |#, which old files have between forms.
func (s *splitter) skipComments() {
	for {
		s.scanner.SkipBlanks()
		rest := s.file.Text[s.scanner.Offset:]
		if !strings.HasPrefix(rest, "#|") {
			return
		}
		n := strings.Index(rest[2:], "|#")
		if n < 0 {
			s.problems.Errorf(s.at(s.scanner.Offset), "this #| is never closed")
			n = len(rest) - 4
		}
		s.scanner.Offset += n + 4
	}
}

func (s *splitter) at(offset int) diag.Pos { return diag.Pos{File: s.file, Offset: offset} }

// stray reports a token outside any form, and skips to the next line that opens one.
func (s *splitter) stray() {
	switch token := s.scanner.Token; token.Kind {
	case syntax.Illegal:
		s.problems.Errorf(token.Pos, "%s", token.Text)
	case syntax.CloseList:
		s.problems.Errorf(token.Pos, "this ) closes nothing")
		return
	default:
		s.problems.Errorf(token.Pos, "%s is outside any form; a form starts with ( and a comment with ;", token)
	}
	s.scanner.Offset = s.nextLineWithForm(s.scanner.Offset)
}

func (s *splitter) nextLineWithForm(offset int) int {
	if n := strings.Index(s.file.Text[offset:s.end], "\n("); n >= 0 {
		return offset + n + 1
	}
	return s.end
}

// form reads the rest of a form whose ( was just scanned.
func (s *splitter) form() syntax.Form {
	open := s.scanner.Token
	tokens, closed := s.gather()
	head := ""
	if len(tokens) > 1 && tokens[1].Kind == syntax.Word {
		head = strings.ToLower(tokens[1].Text)
	}
	switch {
	case closed && lispForms[head]:
		if !s.skipped[head] {
			s.skipped[head] = true
			s.problems.Warnf(open.Pos, "(%s ...) is Lisp, not OPS5; skipping each one in this file", head)
		}
		return nil
	case s.reportIllegal(tokens):
		return nil
	case !closed:
		s.problems.Errorf(open.Pos, "this ( is never closed%s", missingParenthesisHint(tokens))
		return nil
	}
	return s.parser.parse(s.copyOut(tokens), s.problems)
}

// copyOut makes the tokens of a form in a large file refer to a copy of just their lines. Otherwise
// one rule would keep the text of the whole file in memory for as long as the program lives.
func (s *splitter) copyOut(tokens []token) []token {
	const large, longLine = 1 << 20, 1 << 10
	text, start, end := s.file.Text, tokens[0].Pos.Offset, tokens[len(tokens)-1].end
	before := text[max(start-longLine, 0):start]
	before = before[strings.LastIndexByte(before, '\n')+1:]
	if len(text) < large || s.counted == inPlace || len(before) == longLine {
		return tokens
	}
	after, _, _ := strings.Cut(text[end:min(end+longLine, len(text))], "\n")
	s.lines, s.counted = s.lines+strings.Count(text[s.counted:start], "\n"), start
	part := &diag.File{Name: s.file.Name, Text: strings.Clone(text[start-len(before) : end+len(after)]), Skipped: s.lines}
	scanner := syntax.NewScanner(diag.Pos{File: part, Offset: len(before)})
	for i := range tokens {
		scanner.Next()
		tokens[i] = token{Term: scanner.Token, end: scanner.Offset}
	}
	return tokens
}

var lispForms = setOf("comment declaim declare defconstant defmacro defpackage defparameter defun defvar " +
	"eval-when i-g-v in-package proclaim provide require reset-ops setf setq use-package")

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// gather collects the tokens up to the matching ). If there is none, it gives those before the
// line on which the next form seems to start, and leaves the scanner there.
func (s *splitter) gather() (tokens []token, closed bool) {
	tokens = s.parser.stream.tokens[:0]
	restart := 0 // the index of the first ( in column 1 that opens a rule or a declaration
	for depth := 0; s.scanner.Token.Kind != syntax.End; s.scanner.Next() {
		tokens = append(tokens, token{Term: s.scanner.Token, end: s.scanner.Offset})
		switch n := len(tokens); s.scanner.Token.Kind {
		case syntax.List:
			depth++
		case syntax.CloseList:
			if depth--; depth == 0 {
				return tokens, true
			}
		case syntax.Word:
			if restart == 0 && n > 2 && opensLine(tokens[n-2].Term) && isDefinition(tokens[n-1].Term) {
				restart = n - 2
			}
		}
		if restart > 0 && s.unbalanced {
			break
		}
	}
	s.unbalanced = true
	if restart > 0 {
		s.scanner.Offset = tokens[restart].Pos.Offset
		return tokens[:restart], false
	}
	return tokens, false
}

func opensLine(t syntax.Term) bool {
	return t.Kind == syntax.List && t.Pos.File.Text[t.Pos.Offset-1] == '\n'
}

func isDefinition(head syntax.Term) bool { return head.Is("p") || head.Is("literalize") }

// reportIllegal reports the first illegal token or bracket nested too deeply, and whether there was
// one.
func (s *splitter) reportIllegal(tokens []token) bool {
	depth := 0
	for i := range tokens {
		switch t := &tokens[i]; t.Kind {
		case syntax.Illegal:
			s.problems.Errorf(t.Pos, "%s", t.Text)
			return true
		case syntax.List, syntax.Brackets, syntax.Braces:
			if depth++; depth > MaxNesting {
				s.problems.Errorf(t.Pos, "brackets nest deeper than the limit of %d", MaxNesting)
				return true
			}
		case syntax.CloseList, syntax.CloseBrackets, syntax.CloseBraces:
			depth = max(depth-1, 0)
		}
	}
	return false
}
