package engine

import (
	"context"

	"github.com/c5/c5/internal/ir"
	"github.com/c5/c5/internal/wm"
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
		old := e.Memory.Find(tag)
		if old == nil {
			return noSuchTag(tag)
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

func (e *Engine) make(fields []wm.Value) (*wm.Element, error) {
	made := e.Memory.Add(fields)
	e.entered(made)
	return made, nil
}

func (e *Engine) makeFacts(facts *ir.Facts) error {
	for fields := range facts.All() {
		e.entered(e.Memory.Borrow(fields))
	}
	return nil
}

// modify of an element that is already gone still makes the new one, as in OPS5.
func (e *Engine) modify(old *wm.Element, fields []wm.Value) (*wm.Element, error) {
	if !e.Memory.Holds(old) {
		return e.make(fields)
	}
	e.Memory.Remove(old)
	e.left(old)
	made := e.Memory.Succeed(old, fields)
	e.entered(made)
	return made, nil
}

func (e *Engine) remove(old *wm.Element) error {
	if e.Memory.Holds(old) {
		e.Memory.Remove(old)
		e.left(old)
	}
	return nil
}

func (e *Engine) entered(made *wm.Element) {
	e.matcher.Add(made)
	if e.history != nil {
		e.history.note(change{made, true})
	}
	if e.watch >= 2 {
		e.ports.TraceLine("=>wm: " + e.Printer().Element(made))
	}
}

func (e *Engine) left(old *wm.Element) {
	e.matcher.Remove(old)
	if !e.retains {
		e.removed = append(e.removed, old)
	} else if e.history != nil {
		e.history.note(change{old, false})
	}
	if e.watch >= 2 {
		e.ports.TraceLine("<=wm: " + e.Printer().Element(old))
	}
}

// fewestToSweep keeps small runs from ever collecting symbols.
const fewestToSweep = 1 << 14

// endStep frees what the last step or command has left unreachable.
func (e *Engine) endStep() {
	for _, old := range e.removed {
		e.Memory.Recycle(old)
	}
	e.removed = e.removed[:0]
	if e.Symbols.Len() >= e.nextSweep {
		e.sweepSymbols()
	}
	e.progress.firings.Store(e.firings)
	e.progress.elements.Store(int64(e.Memory.Len()))
}

// sweepSymbols forgets the symbols that were made at run time and are in no element any more.
// The next sweep waits for as many new symbols as this one had to look at.
func (e *Engine) sweepSymbols() {
	for element := range e.Memory.All() {
		e.Symbols.Mark(element.Fields)
	}
	for _, script := range e.scripts {
		for _, step := range script {
			if facts, ok := step.(*ir.Facts); ok {
				e.Symbols.Mark(facts.Values)
			}
		}
	}
	if e.history != nil {
		e.history.mark(e.Symbols)
	}
	e.Symbols.Sweep()
	e.nextSweep = 2*e.Symbols.Len() + e.Memory.Len() + fewestToSweep
}
