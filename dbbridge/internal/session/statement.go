package session

import (
	"context"
	"errors"
	"regexp"
	"sync"

	"github.com/c5/c5/dbbridge/internal/driver"
	"github.com/c5/c5/wm"
)

func (s *Session) Exec(ctx context.Context, statement string, arguments []wm.Value, show func([]wm.Value)) error {
	if controlsTransaction(statement) {
		return errors.New("sql runs inside the transaction, and cannot begin or end one; use (commit) or (rollback)")
	}
	if err := s.mode.Allow(statement); err != nil {
		return err
	}
	if err := s.Begin(ctx); err != nil {
		return err
	}
	if err := s.flush(ctx, true); err != nil {
		return err
	}
	cells, plain := make([]driver.Cell, len(arguments)), &driver.Column{Type: driver.Other}
	for i, v := range arguments {
		cells[i] = s.Cell(plain, v)
	}
	err := s.Conn.Query(ctx, statement, cells, func(row []driver.Cell) error {
		values := make([]wm.Value, len(row))
		for i, cell := range row {
			values[i] = s.Value(plain, cell)
		}
		show(values)
		return nil
	})
	if err != nil {
		return err
	}
	return s.mode.Follow(ctx, s.Tables)
}

// blank matches what may stand before or between keywords: a space, a semicolon or a comment.
const blank = `(?:\s|;|--[^\n]*\n|/\*(?s:.*?)\*/)`

// These are compiled at their first use, so that a run without sql actions does not pay for them.
var (
	selectPattern      = startsWith(`select`)
	transactionPattern = startsWith(`begin|start|commit|end|rollback|abort|savepoint|release|prepare` + blank + `+transaction`)
)

func startsWith(keywords string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)^` + blank + `*(?:` + keywords + `)\b`) })
}

// IsSelect reports whether the first keyword of a statement is SELECT.
func IsSelect(statement string) bool { return selectPattern().MatchString(statement) }

func controlsTransaction(statement string) bool { return transactionPattern().MatchString(statement) }
