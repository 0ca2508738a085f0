package engine

import (
	"context"
	"errors"
	"fmt"

	"github.com/c5/c5/internal/compile"
	"github.com/c5/c5/internal/compile/ir"
	"github.com/c5/c5/internal/engine/cycle"
	"github.com/c5/c5/internal/engine/dblink"
	"github.com/c5/c5/internal/engine/loader"
	"github.com/c5/c5/internal/engine/maintain"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/rhs"
	"github.com/c5/c5/wm"
)

// An actionHost carries out what actions ask for, each by the part whose job it is. Make, Modify,
// Remove and Unmake are the workspace's own.
type actionHost struct {
	*workspace.Workspace
	cycle      *cycle.Cycle
	loader     *loader.Loader
	link       *dblink.Link
	maintainer **maintain.Maintainer // which a later load may make
	functions  []compile.Function
}

func (h *actionHost) Context() context.Context         { return h.cycle.Context }
func (h *actionHost) Interrupted() error               { return h.cycle.Context.Err() }
func (h *actionHost) Halt()                            { h.cycle.Halt() }
func (h *actionHost) Schema() *wm.Schema               { return h.Workspace.Schema }
func (h *actionHost) Build(text string) error          { return h.loader.Build(text) }
func (h *actionHost) Arrange(action *ir.Arrange) error { return h.cycle.Rules.Arrange(action) }

func (h *actionHost) SQL(statement string, arguments []wm.Value) error {
	if h.link == nil {
		return errors.New("sql needs a database (c5run --db)")
	}
	if m := *h.maintainer; m != nil {
		defer m.DuringStatement()()
	}
	return h.link.Exec(statement, arguments, h.cycle.Machine.Ports.Stdout.Line)
}

func (h *actionHost) Call(function int, arguments []wm.Value) (outputs []rhs.Output, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	return h.functions[function](h.cycle.Context, h.Symbols, arguments)
}
