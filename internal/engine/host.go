package engine

import (
	"context"
	"fmt"

	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/snode"
	"github.com/c5/c5/wm"
)

// A host is an Engine as the matcher and the machine see it.
type host Engine

func (h *host) engine() *Engine { return (*Engine)(h) }

func (h *host) Context() context.Context { return h.ctx }
func (h *host) Schema() *wm.Schema       { return h.schema }
func (h *host) Halt()                    { h.halted, h.wasHalted = true, true }
func (h *host) Interrupted() error       { return h.ctx.Err() }

func (h *host) Make(fields []wm.Value) (*wm.Element, error) { return h.engine().make(fields) }
func (h *host) Remove(e *wm.Element) error                  { return h.engine().remove(e) }
func (h *host) Unmake(fields []wm.Value) error              { return h.engine().unmake(fields) }
func (h *host) Build(text string) error                     { return h.engine().build(text) }
func (h *host) Arrange(action *ir.Arrange) error            { return h.engine().arrange(action) }

func (h *host) Modify(old *wm.Element, fields []wm.Value) (*wm.Element, error) {
	return h.engine().modify(old, fields)
}

func (h *host) SQL(statement string, arguments []wm.Value) error {
	return h.engine().sql(statement, arguments)
}

func (h *host) Call(function int, arguments []wm.Value) (outputs []rhs.Output, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	return h.program.config.Functions[function](h.ctx, h.symbols, arguments)
}

func (h *host) Test(rule int, test *ir.Test, row []*wm.Element, sets *snode.Sets) (bool, error) {
	return h.machine.Test(h.catalog.Member(rule).Rule, test, row, sets)
}

func (h *host) Poll(rule int) error {
	if err := h.ctx.Err(); err != nil {
		return &Stop{Cause: err, Matching: h.catalog.Member(rule).Name.Text}
	}
	return nil
}

func (h *host) Demand(c *ir.Condition, fields []int, keys [][]wm.Value) error {
	return stored(h.session.Demand(h.ctx, c, fields, keys))
}
