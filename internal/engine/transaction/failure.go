package transaction

import (
	"errors"

	"github.com/c5/c5/internal/diag"
)

// A failure is an error of the database. It always undoes the transaction.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// Failure marks an error, unless it is nil, as one of the database.
func Failure(err error) error {
	if err == nil {
		return nil
	}
	return failure{err}
}

// Recover deals with the error of a run or a command. With a database, a failure of it or of a rule
// undoes the transaction, and the error then says so. Any other error is returned as it is.
func (l *Log) Recover(err error) error {
	if _, done := errors.AsType[undone](err); err == nil || done || l.database == nil {
		return err
	}
	placed, _ := errors.AsType[*diag.Error](err)
	if _, failed := errors.AsType[failure](err); !failed && (placed == nil || placed.Rule == "") {
		return err
	}
	rollbackErr := l.Rollback()
	l.database.Recover(err)
	if placed != nil {
		placed.Err = undone{placed.Err, rollbackErr}
		return placed
	}
	return undone{err, rollbackErr}
}

// Abort undoes the transaction because of an error. It returns that error, and adds to its message
// only if the rollback fails too.
func (l *Log) Abort(err error) error {
	if rollbackErr := l.Rollback(); rollbackErr != nil {
		return undone{err, rollbackErr}
	}
	return err
}

// An undone is an error after which a rollback has been tried.
type undone struct {
	error
	rollbackErr error
}

func (u undone) Error() string {
	if u.rollbackErr != nil {
		return u.error.Error() + "; the rollback failed too: " + u.rollbackErr.Error()
	}
	return u.error.Error() + "; the transaction was rolled back"
}

func (u undone) Unwrap() error { return u.error }
