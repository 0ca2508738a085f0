package engine

import (
	"errors"
	"strings"

	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/store"
	"github.com/c5/c5/internal/wm"
)

// attach loads the database, if there is one.
func (e *Engine) attach() (err error) {
	p := e.program
	if e.options.Database == nil {
		if len(p.Tables) > 0 {
			return diag.Errorf(p.Tables[0].Pos, "the program has a table, but this engine has no database")
		}
		return nil
	}
	if e.memory.Clock() > 0 {
		return errors.New("loading the database failed halfway; make a new engine")
	}
	e.session, err = e.options.Database.Attach(e.ctx, (*storeHost)(e), p.ForStore())
	return err
}

// ForStore describes the program to a database.
func (p *Program) ForStore() store.Program {
	description := store.Program{Tables: p.Tables, Script: p.Script}
	for _, rule := range p.Final.Rules() {
		description.Rules = append(description.Rules, rule)
	}
	return description
}

// A storeHost is an Engine as its database sees it.
type storeHost Engine

func (h *storeHost) Symbols() *wm.Symbols     { return (*Engine)(h).symbols }
func (h *storeHost) Schema() *wm.Schema       { return h.schema }
func (h *storeHost) Memory() *wm.Memory       { return &h.memory }
func (h *storeHost) Warn(warning *diag.Error) { (*Engine)(h).warn(warning) }

func (h *storeHost) Load(fields []wm.Value) *wm.Element {
	e := (*Engine)(h)
	e.checkCase(fields)
	made := e.memory.Add(fields)
	e.entered(made)
	e.progress.elements.Store(int64(e.memory.Len()))
	return made
}

func (h *storeHost) Apply(old *wm.Element, fields []wm.Value) *wm.Element {
	return (*Engine)(h).replace(old, fields).New
}

func (e *Engine) sql(statement string, arguments []wm.Value) error {
	if e.session == nil {
		return errors.New("sql needs a database (c5run --db)")
	}
	if e.history != nil { // what a statement does cannot be taken back
		e.history.forget()
	}
	return stored(e.session.Exec(e.ctx, statement, arguments, func(row []wm.Value) {
		texts := make([]string, len(row))
		for i, v := range row {
			texts[i] = e.symbols.Text(v)
		}
		e.print(strings.Join(texts, " "))
	}))
}
