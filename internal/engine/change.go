package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/wm"
)

// Every change to working memory goes through this file, which tells all who must know.

// Make makes an element from outside. fields is called once the script has run.
func (e *Engine) Make(ctx context.Context, fields func() ([]wm.Value, error)) (tag wm.Tag, err error) {
	err = e.call(ctx, func() error {
		values, err := fields()
		if err != nil {
			return err
		}
		made, err := e.make(values)
		tag = wm.TagOf(made)
		return err
	})
	return tag, err
}

// Change replaces the element that has a tag by one with the fields that edit returns, or removes
// it if there is no edit.
func (e *Engine) Change(ctx context.Context, tag wm.Tag, edit func(*wm.Element) ([]wm.Value, error)) (next wm.Tag, err error) {
	err = e.call(ctx, func() error {
		old, err := e.find(tag)
		if old == nil {
			return cmp.Or(err, noSuchTag(tag))
		}
		if edit == nil {
			return e.remove(old)
		}
		values, err := edit(old)
		if err != nil {
			return err
		}
		made, err := e.modify(old, values)
		next = wm.TagOf(made)
		return err
	})
	return next, err
}

func (e *Engine) make(fields []wm.Value) (*wm.Element, error) { return e.change(nil, fields) }

func (e *Engine) makeFacts(facts *ir.Facts) error {
	defer e.from(facts.Origin)()
	for fields := range facts.All() {
		if e.serving != nil && e.serving.stored(fields[0]) {
			continue
		}
		if facts.Data {
			e.checkCase(fields)
		}
		if e.session == nil && e.existing(fields) == nil {
			made := e.memory.Borrow(fields)
			e.entered(made)
			e.record(wm.Change{New: made})
		} else if _, err := e.make(fields); err != nil {
			return err
		}
	}
	return nil
}

// modify of an element that is already gone still makes the new one, as in OPS5. An element that
// changes its class becomes another.
func (e *Engine) modify(old *wm.Element, fields []wm.Value) (*wm.Element, error) {
	if e.memory.Holds(old) && fields[0] == old.Class() {
		return e.change(old, fields)
	}
	if err := e.remove(old); err != nil {
		return nil, err
	}
	return e.make(fields)
}

func (e *Engine) remove(old *wm.Element) (err error) {
	if e.memory.Holds(old) {
		_, err = e.change(old, nil)
	}
	return err
}

// change is replace for a change that the database must accept and follow, and that must not
// give a relation a duplicate.
func (e *Engine) change(old *wm.Element, fields []wm.Value) (_ *wm.Element, err error) {
	if e.session != nil {
		if fields, err = e.session.Conform(e.ctx, old, fields); err != nil {
			return nil, stored(err)
		}
	}
	var twin *wm.Element
	if fields != nil && e.relations != nil {
		if fields, twin, err = e.lookUp(fields); err != nil || twin != nil && old == nil {
			return twin, err
		} else if twin != nil && twin != old {
			fields = nil
		}
	}
	if e.remote != nil {
		if fields = slices.Clone(fields); fields == nil {
			err = e.settle(old.Class(), nil)
		} else {
			err = e.settle(fields[0], old)
		}
		if err != nil {
			return nil, err
		}
	}
	c := e.replace(old, fields)
	if e.session != nil {
		e.session.Changed(c)
	}
	return cmp.Or(c.New, twin), nil
}

// replace removes old, unless it is nil, and makes its next version, unless fields is.
func (e *Engine) replace(old *wm.Element, fields []wm.Value) wm.Change {
	c := wm.Change{Old: old}
	if old != nil {
		e.memory.Remove(old)
		e.left(old)
	}
	if fields != nil {
		c.New = e.memory.Succeed(old, fields)
		e.entered(c.New)
	}
	e.record(c)
	return c
}

// takeBack undoes a change without recording that. The old version returns with its tag, and the
// counter stays.
func (e *Engine) takeBack(c wm.Change) {
	if e.recorder != nil {
		e.recorder.note(wm.Change{Old: c.New, New: c.Old})
	}
	if c.New != nil {
		e.memory.Withdraw(c.New)
		e.left(c.New)
	}
	if c.Old != nil {
		e.memory.Restore(c.Old)
		e.entered(c.Old)
	}
}

func (e *Engine) record(c wm.Change) {
	if e.recorder != nil {
		e.recorder.note(c)
	}
	if e.remote != nil {
		e.touch(c.Element().Class())
	}
	if e.isRemote(c.Element().Class()) { // the database alone keeps it, and undoes it
		return
	}
	if e.history != nil {
		e.history.note(c)
	}
	if t := e.transaction; t != nil {
		t.changes++
		t.net.Add(c)
		e.showEverywhere(c)
	}
}

func (e *Engine) entered(made *wm.Element) {
	if !e.isRemote(made.Class()) {
		e.matcher.Add(made)
		if r := e.relation(made.Class()); r != nil {
			e.tupleEntered(r, made)
		}
	}
	if e.watch >= 2 {
		e.ports.TraceLine("=>wm: " + e.Printer().Element(made))
	}
}

func (e *Engine) left(old *wm.Element) {
	e.matcher.Remove(old)
	if r := e.relation(old.Class()); r != nil && !e.isRemote(old.Class()) {
		e.tupleLeft(r, old)
	}
	if !e.retains {
		e.removed = append(e.removed, old)
	}
	if e.watch >= 2 {
		e.ports.TraceLine("<=wm: " + e.Printer().Element(old))
	}
}

// fewestToSweep keeps small runs from ever collecting symbols.
const fewestToSweep = 1 << 14

// endStep frees what the last step or command has left unreachable.
func (e *Engine) endStep() {
	e.progress.firings.Store(e.firings)
	e.progress.elements.Store(int64(e.memory.Len()))
	if e.recorder != nil {
		e.recorder.actor = 0
	}
	if e.unfinished != nil {
		return
	}
	for _, old := range e.removed {
		e.memory.Recycle(old)
	}
	e.removed = e.removed[:0]
	if e.symbols.Len() >= e.nextSweep {
		e.sweepSymbols()
	}
}

// sweepSymbols forgets the symbols that were made at run time and are in no element any more.
// The next sweep waits for as many new symbols as this one had to look at.
func (e *Engine) sweepSymbols() {
	for element := range e.memory.All() {
		e.symbols.Mark(element.Fields)
	}
	for _, script := range e.scripts {
		for _, step := range script {
			if facts, ok := step.(*ir.Facts); ok {
				e.symbols.Mark(facts.Values)
			}
		}
	}
	if e.recorder != nil {
		e.recorder.Mark(e.symbols)
	}
	if e.history != nil {
		e.history.mark(e.symbols)
	}
	if t := e.transaction; t != nil {
		t.net.Mark(e.symbols)
		for _, w := range t.windows.open {
			w.net.Mark(e.symbols)
		}
	}
	if e.session != nil {
		e.session.Mark()
	}
	e.symbols.Sweep()
	e.nextSweep = 2*e.symbols.Len() + e.memory.Len() + fewestToSweep
	if e.recorder != nil {
		e.nextSweep += len(e.recorder.Elements)
	}
}
