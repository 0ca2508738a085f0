package c5

import (
	"io"

	"github.com/c5/c5/internal/core"
	"github.com/c5/c5/internal/engine"
)

func init() {
	core.Engine = func(public io.Closer) *engine.Engine { return public.(*Engine).core }
	core.PublicError = publicError
}
