package grammar

import (
	"strings"

	"github.com/c5/c5/grammar/syntax"
)

// facts skips the ground make forms that come next and returns their extent, or nil if there are
// none. A form is ground if it holds only constants.
func (s *splitter) facts() *syntax.Facts {
	start, end, count := s.scanner.Offset, 0, 0
	for {
		n := groundMake(s.file.Text[s.scanner.Offset:])
		if n == 0 {
			break
		}
		s.scanner.Offset += n
		end, count = s.scanner.Offset, count+1
		s.scanner.SkipBlanks()
	}
	if count == 0 {
		return nil
	}
	return &syntax.Facts{Pos: s.at(start), End: end, Count: count}
}

var endsPlainText = func() (ends [256]bool) {
	for _, b := range []byte(`(){}[];|"<`) {
		ends[b] = true
	}
	return ends
}()

// groundMake returns the length of the form that text starts with, if it is a make without
// variables, comments or inner brackets other than the decimals of a dump, and otherwise 0. A ground
// form that it misses is only slower to load, as it goes through the parser.
func groundMake(text string) int {
	const head = "(make"
	if len(text) <= len(head) || text[len(head)] != ' ' && text[len(head)] != '\t' ||
		text[:len(head)] != head && !strings.EqualFold(text[:len(head)], head) {
		return 0
	}
	for i := len(head); i < len(text); i++ {
		b := text[i]
		switch {
		case !endsPlainText[b]:
		case b == ')':
			return i + 1
		case b == '|' || b == '"':
			n := strings.IndexByte(text[i+1:], b)
			if n < 0 {
				return 0
			}
			i += n + 1
		case strings.HasPrefix(text[i:], syntax.DecimalOpening):
			digits := text[i+len(syntax.DecimalOpening):]
			n := strings.IndexByte(digits, '|')
			if n < 0 || !strings.HasPrefix(digits[n:], "|)") {
				return 0
			}
			i += len(syntax.DecimalOpening) + n + 1
		default:
			return 0
		}
	}
	return 0
}

// EachClass visits the class of each fact.
func EachClass(facts *syntax.Facts, visit func(syntax.Term)) {
	for scanner := syntax.NewScanner(facts.Pos); scanner.Offset < facts.End; scanner.SkipBlanks() {
		end := scanner.Offset + groundMake(facts.Pos.File.Text[scanner.Offset:])
		scanner.Offset += len("(make")
		if scanner.Next(); scanner.Token.IsSymbol() {
			visit(scanner.Token)
		}
		scanner.Offset = end
	}
}
