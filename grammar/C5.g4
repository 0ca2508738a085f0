// The grammar of one top-level form.
//
// Tokens come from syntax.Scanner, by way of tokens.go, which also decides where a word is a
// keyword: OPS5 reserves nothing, so `p`, `-->` and `:test` are ordinary symbols anywhere else.
// The grammar is LL(1). ANTLR therefore generates plain switches and never predicts at run
// time, which keeps start-up short; a test holds it to that.
parser grammar C5;

tokens {
    LPAREN, RPAREN, LBRACKET, RBRACKET, LBRACE, RBRACE, CARET,
    WORD, QUOTED, NUMBER, VARIABLE,
    P,         // p, as the head of a form
    ARROW,     // -->
    CLAUSE,    // :in :priority :fire :scalar :test
    MARKER,    // :optional :inserted :deleted :updated :previous
    NOT,       // - before an opening bracket
    PREDICATE, // = <> < <= > >= <=>
    LCHOICE,   // <<
    RCHOICE,   // >>
    QUOTE,     // //
    LCALL,     // ( that opens a call inside a pattern
    TEST       // :test inside a pattern or a negation, before a (
}

form        : LPAREN (production | term*) RPAREN EOF ;

production  : P name (clause | condition)* ARROW term* ;
clause      : CLAUSE term ;

condition   : negation | marker* (pattern | LBRACE (VARIABLE pattern | pattern VARIABLE) RBRACE) ;
marker      : MARKER label* ;
pattern     : LPAREN field* filter* RPAREN | LBRACKET field* filter* RBRACKET ;
negation    : NOT LPAREN (conjunct+ | field*) filter* RPAREN ;
conjunct    : negation | pattern ;
filter      : TEST term ;

field       : label? (restriction | LBRACE restriction* RBRACE) ;
label       : CARET name ;
restriction : LCHOICE choice* RCHOICE | PREDICATE? (QUOTE atom | VARIABLE | name | call) ;
choice      : WORD | QUOTED | NUMBER | VARIABLE | PREDICATE | QUOTE | LCHOICE | call ;
call        : LCALL term* RPAREN ;

// Commands, actions and expressions.
term        : atom | CARET | LPAREN term* RPAREN | LBRACKET term* RBRACKET | LBRACE term* RBRACE ;
atom        : WORD | QUOTED | NUMBER | VARIABLE | NOT | PREDICATE | LCHOICE | RCHOICE | QUOTE ;
name        : WORD | QUOTED | NUMBER ;
