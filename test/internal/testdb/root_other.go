//go:build !unix

package testdb

import "os/exec"

func dropRoot(*exec.Cmd) error { return nil }
