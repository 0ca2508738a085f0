// Package core lets the module's own tools reach behind package c5, whose exported names are
// promised for ever and so are kept few. Packages c5 and dbbridge set the variables.
package core

import (
	"io"

	"github.com/c5/c5/internal/engine"
)

var (
	// Engine returns what is inside a *c5.Engine, a type that this package cannot import.
	Engine func(public io.Closer) *engine.Engine
	// PublicError turns an error of package engine into one of package c5.
	PublicError func(error) error
)

// Statements returns how many statements a *dbbridge.DB has sent, for tests that count work. One
// that SQLite runs for many rows counts once.
var Statements func(db io.Closer) int64
