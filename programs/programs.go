// Package programs embeds the example programs, so that an installed c5run can run them. It is
// part of the command, not of the API.
package programs

import "embed"

// FS holds each example as NAME.ops, and the data files that they load.
//
//go:embed *.ops *.json
var FS embed.FS
