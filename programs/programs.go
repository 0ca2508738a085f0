// Package programs holds the example programs, so that an installed c5run can run them.
package programs

import "embed"

// Files holds each example as NAME.ops. The examples may change from release to release.
//
//go:embed *.ops
var Files embed.FS
