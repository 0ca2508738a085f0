// Package programs embeds the example programs, so that an installed c5run can run them. It has no API.
package programs

import (
	"embed"

	"github.com/c5/c5/internal/examples/embedded"
)

//go:embed *.ops
var files embed.FS

func init() { embedded.Programs = files }
