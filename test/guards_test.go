package test

import (
	"errors"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge"
)

func TestLookingKeepsHalted(t *testing.T) {
	db, err := dbbridge.Open(t.Context(), filepath.Join(t.TempDir(), "new.db"), dbbridge.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { check(t, db.Close()) }()
	engine := compile(t, "(literalize t k) (p stop (t) --> (halt)) (make t ^k 1)").NewEngine(c5.Options{Database: db})
	defer func() { check(t, engine.Close()) }()
	if err := errors.Join(engine.Run(t.Context()), engine.WriteOps(io.Discard), engine.WriteJSONLines(io.Discard)); err != nil {
		t.Fatal(err)
	}
	if !engine.Halted() {
		t.Error("a dump has cleared Halted")
	}
}

func TestRollbackOfALateGuardSaysWhatItLeaves(t *testing.T) {
	for _, kept := range []bool{false, true} {
		var messages string
		engine := compile(t, "(make a 1)").NewEngine(c5.Options{Transactions: kept, Warn: func(d c5.Diagnostic) { messages += d.Message }})
		err := engine.Load(t.Context(), c5.Command("(p guard (a 1) --> (rollback no)) (run)"))
		if _, rolledBack := errors.AsType[*c5.RollbackError](err); !rolledBack {
			t.Fatalf("got %v, want a rollback", err)
		}
		if left := engine.Stats().Elements > 0; left == kept || strings.Contains(messages, "Options.Transactions") != left {
			t.Errorf("with Transactions %v: element left %v, messages %q", kept, left, messages)
		}
	}
}
