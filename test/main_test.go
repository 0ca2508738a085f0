package test

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
)

// scratch holds what the tests share, and is removed after the last.
var scratch string

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "c5-test-"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	status := m.Run()
	if sharedServer != nil {
		err = sharedServer.Stop()
	}
	if err := errors.Join(err, os.RemoveAll(scratch)); err != nil {
		fmt.Fprintln(os.Stderr, err)
	}
	os.Exit(status)
}

var buildC5run = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("go", "build", "-o", scratch+string(filepath.Separator), "../cmd/c5run").CombinedOutput()
})

// c5run returns the path of the command, built from this checkout.
func c5run(t testing.TB) string {
	t.Helper()
	if log, err := buildC5run(); err != nil {
		t.Fatalf("%v\n%s", err, log)
	}
	return filepath.Join(scratch, "c5run")
}
