package grammar

import (
	"slices"
	"strings"

	"github.com/antlr4-go/antlr/v4"

	"github.com/c5/c5/grammar/internal/parser"
	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/wm"
)

// A token is a scanned term as ANTLR sees it.
type token struct {
	antlr.Token // always nil: it only fills out the interface, of which the parser calls the methods below
	syntax.Term
	end       int
	tokenType int
	index     int // in its stream
}

func (t *token) GetTokenType() int { return t.tokenType }
func (t *token) GetText() string   { return t.Text }
func (t *token) String() string    { return t.Term.String() }

// A tokenStream serves the tokens of one form, of which the last is EOF.
type tokenStream struct {
	antlr.TokenStream // nil, as in token
	tokens            []token
	next              int
}

func (s *tokenStream) Consume()       { s.next++ }
func (s *tokenStream) Index() int     { return s.next }
func (s *tokenStream) Seek(index int) { s.next = index }
func (s *tokenStream) LA(k int) int   { return s.tokens[s.next+k-1].tokenType }

func (s *tokenStream) LT(k int) antlr.Token {
	if k < 0 {
		return &s.tokens[max(s.next+k, 0)]
	}
	return &s.tokens[s.next+k-1]
}

var tokenTypes = [...]int{
	syntax.End: antlr.TokenEOF, syntax.Word: parser.C5WORD, syntax.Quoted: parser.C5QUOTED,
	syntax.Number: parser.C5NUMBER, syntax.Variable: parser.C5VARIABLE, syntax.Caret: parser.C5CARET,
	syntax.List: parser.C5LPAREN, syntax.CloseList: parser.C5RPAREN,
	syntax.Brackets: parser.C5LBRACKET, syntax.CloseBrackets: parser.C5RBRACKET,
	syntax.Braces: parser.C5LBRACE, syntax.CloseBraces: parser.C5RBRACE,
}

var (
	clauseKeywords = []string{":in", ":priority", ":fire", ":scalar", ":test"}
	markerKeywords = []string{":optional", ":inserted", ":deleted", ":updated", ":previous"}
	predicates     = map[string]wm.Predicate{"=": wm.Equal, "<>": wm.NotEqual, "<": wm.Less,
		"<=": wm.LessOrEqual, ">": wm.Greater, ">=": wm.GreaterOrEqual, "<=>": wm.SameType}
)

// load makes the stream serve a balanced form.
func (s *tokenStream) load(tokens []token) {
	tokens = append(tokens, token{})
	for i := range tokens {
		tokens[i].tokenType = tokenTypes[tokens[i].Kind]
	}
	s.tokens, s.next = tokens, 0
}

// supplyNil reads a condition that ends in an attribute, such as (a ^b), as (a ^b nil), with a
// warning. Forgy's interpreter does so, and old programs rely on it, mostly by accident.
func (s *tokenStream) supplyNil(problems *diag.List) {
	for i := 2; i < len(s.tokens) && s.tokens[i].tokenType != parser.C5ARROW; i++ {
		if name := &s.tokens[i-1]; s.tokens[i].Kind == syntax.CloseList && s.tokens[i-2].Kind == syntax.Caret && name.IsConstant() {
			problems.Warnf(s.tokens[i-2].Pos, "^%s has no value after it, so it must be nil", name)
			value := token{Term: syntax.Term{Pos: s.tokens[i].Pos, Kind: syntax.Word, Text: "nil"}, end: name.end, tokenType: parser.C5WORD}
			s.tokens = slices.Insert(s.tokens, i, value)
		}
	}
}

// markKeywords gives their token types to the keywords of the left-hand side that begins at the
// given token. OPS5 reserves no words, so anywhere else these are ordinary symbols. It also tells
// the ( of a call from that of a condition.
func (s *tokenStream) markKeywords(start int) {
	tokens := s.tokens
	var inPattern []bool // for each open bracket; the others are those of conjunctions
	for i := start; i < len(tokens); i++ {
		depth := len(inPattern)
		switch t := &tokens[i]; t.Kind {
		case syntax.List, syntax.Brackets:
			before := tokens[max(i-1, 0)].tokenType
			switch {
			case before == parser.C5CLAUSE || before == parser.C5TEST:
				i, _ = s.closing(i)
			case depth > 0 && inPattern[depth-1] && t.Kind == syntax.List && before != parser.C5NOT:
				if end, hasLabel := s.closing(i); !hasLabel { // otherwise it is a condition, after one that lacks its )
					t.tokenType, i = parser.C5LCALL, end
					continue
				}
				fallthrough
			default:
				inPattern = append(inPattern, before != parser.C5NOT || !s.opensCondition(i+1))
			}
		case syntax.CloseList, syntax.CloseBrackets:
			inPattern = inPattern[:max(depth-1, 0)]
		case syntax.Word:
			if t.tokenType = keywordType(t.Text, depth == 0, tokens[i+1].Kind); t.tokenType == parser.C5ARROW {
				return
			}
		}
	}
}

// opensCondition reports whether a pattern or a negation begins at a token.
func (s *tokenStream) opensCondition(at int) bool {
	if s.tokens[at].Is("-") {
		at++
	}
	return s.tokens[at].Kind == syntax.List || s.tokens[at].Kind == syntax.Brackets
}

// closing returns the token that closes the bracket at open, and whether a ^ lies directly inside.
func (s *tokenStream) closing(open int) (at int, hasLabel bool) {
	depth := 0
	for at = open; at < len(s.tokens)-2; at++ {
		switch s.tokens[at].Kind {
		case syntax.List, syntax.Brackets:
			depth++
		case syntax.CloseList, syntax.CloseBrackets:
			if depth--; depth == 0 {
				return at, hasLabel
			}
		case syntax.Caret:
			hasLabel = hasLabel || depth == 1
		}
	}
	return at, hasLabel
}

func keywordType(word string, outermost bool, next syntax.Kind) int {
	switch {
	case word == "-" && (next == syntax.List || next == syntax.Brackets):
		return parser.C5NOT
	case outermost && word == "-->":
		return parser.C5ARROW
	case outermost && containsFold(clauseKeywords, word):
		return parser.C5CLAUSE
	case outermost && containsFold(markerKeywords, word):
		return parser.C5MARKER
	case next == syntax.List && strings.EqualFold(word, ":test"):
		return parser.C5TEST
	case word == "<<":
		return parser.C5LCHOICE
	case word == ">>":
		return parser.C5RCHOICE
	case word == "//":
		return parser.C5QUOTE
	}
	if _, ok := predicates[word]; ok {
		return parser.C5PREDICATE
	}
	return parser.C5WORD
}

func containsFold(keywords []string, word string) bool {
	for _, keyword := range keywords {
		if strings.EqualFold(keyword, word) {
			return true
		}
	}
	return false
}
