package c5

import (
	"errors"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/inspect/lint"
)

// A Finding is a likely mistake in a program that compiles.
type Finding struct {
	Diagnostic Diagnostic
	Code       string // its kind, such as "unmade-class"; docs/check.md lists them
	Rule       string
	Minor      bool // correct programs often show the same
}

// Check looks for mistakes without running the program, and returns them by file and place.
// It does not repeat [Program.Warnings]. Codes keep their meaning, but later versions may find more.
func (p *Program) Check() []Finding {
	var findings []Finding
	core := p.core
	for _, f := range lint.Check(lint.Program{Symbols: core.Symbols, Schema: core.Schema, Catalog: core.Final, Tables: core.Tables, Script: core.Script}) {
		placed := diagnostic(&diag.Error{Pos: f.Pos, Warning: true, Err: errors.New(f.Message)})
		findings = append(findings, Finding{Diagnostic: placed, Code: f.Code, Rule: f.Rule, Minor: f.Minor})
	}
	return findings
}
