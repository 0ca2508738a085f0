package transaction

import (
	"errors"
	"testing"

	"github.com/c5/c5/internal/compile"
	"github.com/c5/c5/internal/diag"
	"github.com/c5/c5/internal/engine/cycle"
	"github.com/c5/c5/internal/engine/rulebase"
	"github.com/c5/c5/internal/engine/workspace"
	"github.com/c5/c5/wm"
)

func TestRecoverSaysWhetherTheRollbackWorked(t *testing.T) {
	cause := errors.New("disk full")
	for want, rollbackErr := range map[string]error{
		"disk full; the transaction was rolled back":    nil,
		"disk full; the rollback failed too: I/O error": errors.New("I/O error"),
	} {
		program := compile.Compile(compile.Config{}, nil, &diag.List{})
		c := &cycle.Cycle{Context: t.Context()}
		c.Space = workspace.New(program, c.MatcherHost())
		c.Rules = rulebase.New(program, c.Space, nil)
		log := New(c)
		log.KeepTransactions()
		log.Join(stubbornDatabase{rollbackErr: rollbackErr})
		if _, err := c.Space.Make([]wm.Value{wm.Int(1)}); err != nil {
			t.Fatal(err)
		}

		if err := log.Recover(Failure(cause)); !errors.Is(err, cause) || err.Error() != want {
			t.Errorf("got %q, want %q", err, want)
		}
		if c.Space.Memory.Len() != 0 {
			t.Error("memory keeps what the transaction made")
		}
	}
}

type stubbornDatabase struct {
	Database
	rollbackErr error
}

func (d stubbornDatabase) Rollback() error { return d.rollbackErr }
func (stubbornDatabase) Recover(error)     {}
