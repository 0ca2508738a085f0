// Package parser is what ANTLR generates from C5.g4, but for lean.go. Only package grammar sees its
// types.
package parser
