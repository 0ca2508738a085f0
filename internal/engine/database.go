package engine

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/c5/c5/internal/compile/catalog"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/store"
	"github.com/c5/c5/wm"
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
	if e.session, err = e.options.Database.Attach(e.ctx, (*storeHost)(e), p.forStore()); err != nil {
		return err
	}
	return e.findPushedRules()
}

func (p *Program) forStore() store.Program {
	description := store.Program{Tables: p.Tables, Script: p.Script, Deductive: map[*ir.Rule]bool{}, Controlled: map[*ir.Rule]bool{}}
	for id := range p.Final.Len() {
		member := p.Final.Member(id)
		if member.Rule == nil || id < p.Catalog.Len() && p.Catalog.Member(id).Gone {
			continue
		}
		description.Rules = append(description.Rules, member.Rule)
		if ruleset := p.Final.Deductive(id); ruleset != catalog.None {
			description.Deductive[member.Rule], description.Controlled[member.Rule] = true, p.Final.Member(ruleset).Control != nil
		}
	}
	return description
}

// fetchAll brings in the rows of unloaded tables that pass a pattern, which may be nil.
func (e *Engine) fetchAll(pattern *ir.Condition) error {
	if e.session == nil {
		return nil
	}
	return stored(e.session.FetchAll(e.ctx, cmp.Or(pattern, &ir.Condition{})))
}

// Everything returns all of working memory, oldest first, fetching what is in unloaded tables.
func (e *Engine) Everything(ctx context.Context) ([]*wm.Element, error) {
	if e.session != nil {
		if err := e.call(ctx, func() error { return e.fetchAll(nil) }); err != nil {
			return nil, err
		}
	}
	return e.memory.OldestFirst(nil), nil
}

// find returns the element that has a tag, wherever it is, or nil.
func (e *Engine) find(tag wm.Tag) (*wm.Element, error) {
	if e.session != nil {
		if err := e.session.FetchTags(e.ctx, wm.Nil, []wm.Tag{tag}); err != nil {
			return nil, stored(err)
		}
	}
	return e.memory.Find(tag), nil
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
	e.noteRow(made)
	e.progress.elements.Store(int64(e.memory.Len()))
	return made
}

func (h *storeHost) Fetched(tag wm.Tag, fields []wm.Value) *wm.Element {
	e := (*Engine)(h)
	e.checkCase(fields)
	if tag == 0 {
		e.memory.Advance(1)
		tag = e.memory.Clock()
	}
	made := e.memory.Adopt(tag, fields)
	if e.noteRow(made); !e.isRemote(made.Class()) {
		e.matcher.AddFetched(made)
		if r := e.relation(made.Class()); r != nil {
			r.tuples.Add(wm.HashTuple(made.Fields), made)
		}
	}
	return made
}

func (h *storeHost) Apply(old *wm.Element, fields []wm.Value) *wm.Element {
	defer (*Engine)(h).from(fromDatabase)()
	return (*Engine)(h).replace(old, fields).New
}

func (e *Engine) sql(statement string, arguments []wm.Value) error {
	if e.session == nil {
		return errors.New("sql needs a database (c5run --db)")
	}
	defer e.expireAll()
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
