// Package embedded carries the example programs from package programs, which therefore exports
// nothing, to package examples.
package embedded

import "embed"

// Programs holds each example as NAME.ops, once package programs is imported.
var Programs embed.FS
