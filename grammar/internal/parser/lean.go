package parser

import "github.com/antlr4-go/antlr/v4"

// This file is written by hand. The generated rules call Match and Consume on C5, so these take
// the place of the runtime's.

// New returns a parser without the automaton that NewC5 spends time decoding. Only prediction and
// recovery read that, so the grammar must be LL(1) and the strategy must give up at a mistake.
func New(input antlr.TokenStream, strategy antlr.ErrorStrategy) *C5 {
	p := &C5{BaseParser: antlr.NewBaseParser(input)}
	p.SetErrorHandler(strategy)
	return p
}

// Match consumes a token of the given type, or tells the error strategy.
func (p *C5) Match(tokenType int) antlr.Token {
	if p.GetTokenStream().LA(1) != tokenType {
		return p.GetErrorHandler().RecoverInline(p)
	}
	return p.Consume()
}

// Consume passes a token and adds no leaf for it, since leaves would be half of the tree. So a
// node's children are all rules, and its tokens are those from its start to its stop.
func (p *C5) Consume() antlr.Token {
	input := p.GetTokenStream()
	token := input.LT(1)
	if token.GetTokenType() != antlr.TokenEOF {
		input.Consume()
	}
	return token
}
