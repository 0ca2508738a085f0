// Package test checks the whole product from outside: against the naive model on random programs,
// against the papers, against the classic programs, and as scripts at a terminal.
package test
