// Package parser is what ANTLR generates from C5.g4. Only package grammar sees its types.
package parser
