package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgconn/ctxwatch"

	"github.com/c5/c5/internal/engine/store"
)

type postgres struct {
	settings
	config           *pgconn.Config
	conn             *pgconn.PgConn
	statements       int64
	reconnections    int
	begun            bool
	locked, notified bool
	alarms           []*Table // whose writers wake this server
}

// ErrDisconnected is the cause of every error that comes from losing the server.
var ErrDisconnected = errors.New("the connection to the database was lost")

const (
	connectWait = 15 * time.Second
	cancelWait  = 2 * time.Second // for the server to give up a statement, before we hang up
)

func openPostgres(ctx context.Context, url string) (Conn, error) {
	config, err := pgconn.ParseConfig(url)
	if err != nil { // its message quotes the URL, and cannot always find the password to hide it
		return nil, errors.New("the URL or the PG variables are not valid; the form is postgres://user:password@host:port/database?option=value, with special characters percent-encoded")
	}
	config.RuntimeParams["client_encoding"] = "UTF8"
	config.RuntimeParams["application_name"] = cmp.Or(config.RuntimeParams["application_name"], "c5")
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, connectWait)
	config.BuildContextWatcherHandler = func(conn *pgconn.PgConn) ctxwatch.Handler {
		return &pgconn.CancelRequestContextWatcherHandler{Conn: conn, DeadlineDelay: cancelWait}
	}
	p := &postgres{config: config, settings: settings{zoneGiven: givesZone(url, config)}}
	config.OnNotification = func(*pgconn.PgConn, *pgconn.Notification) { p.notified = true }
	if err := p.connect(ctx); err != nil {
		return nil, err
	}
	return p, nil
}

func (*postgres) Dialect() Dialect     { return PostgreSQL }
func (p *postgres) Statements() int64  { return p.statements }
func (p *postgres) Reconnections() int { return p.reconnections }
func (p *postgres) Close() error       { return p.conn.Close(context.Background()) }

func (p *postgres) exec(ctx context.Context, sql string) error { return p.Query(ctx, sql, nil, nil) }

const (
	oidInt8 = 20
	oidInt2 = 21
	oidInt4 = 23

	oidInstant = 1184
)

func (p *postgres) Query(ctx context.Context, sql string, arguments []Cell, visit func([]Cell) error) error {
	parameters := make([][]byte, len(arguments))
	for i := range arguments {
		if arguments[i].Kind != Null {
			parameters[i] = appendText([]byte{}, &arguments[i])
		}
	}
	return p.query(ctx, sql, parameters, visit)
}

// reconnect replaces a connection that was lost while nothing depended on it.
func (p *postgres) reconnect(ctx context.Context) error {
	if p.conn.IsClosed() && !p.begun && !p.locked {
		if err := p.connect(ctx); err != nil {
			return fmt.Errorf("%w: %w", ErrDisconnected, err)
		}
		p.reconnections++
	}
	return nil
}

// script runs statements that have no parameters, in one round trip.
func (p *postgres) script(ctx context.Context, sql string) error {
	p.statements++
	return p.explain(ctx, p.conn.Exec(ctx, sql).Close())
}

func (p *postgres) query(ctx context.Context, sql string, parameters [][]byte, visit func([]Cell) error) (err error) {
	if err := p.reconnect(ctx); err != nil {
		return err
	}
	if !p.begun && p.overrides != "" { // they hold only in a transaction
		if err = p.Begin(ctx, Writing); err == nil {
			err = p.query(ctx, sql, parameters, visit)
		}
		if err != nil {
			return cmp.Or(err, p.Rollback(context.WithoutCancel(ctx)))
		}
		return p.Commit(ctx)
	}
	p.statements++
	result := p.conn.ExecParams(ctx, sql, parameters, nil, nil, nil)
	var row []Cell
	for err == nil && visit != nil && result.NextRow() {
		fields := result.FieldDescriptions()
		row = row[:0]
		for i, text := range result.Values() {
			switch oid := fields[i].DataTypeOID; {
			case text == nil:
				row = append(row, Cell{})
			case oid == oidInt8 || oid == oidInt4 || oid == oidInt2:
				n, _ := strconv.ParseInt(string(text), 10, 64) // the server wrote it
				row = append(row, IntCell(n))
			case oid == oidInstant && !p.zoneGiven:
				row = append(row, TextCell(inUTC(string(text))))
			default:
				row = append(row, TextCell(string(text)))
			}
		}
		err = visit(row)
	}
	_, closing := result.Close()
	return cmp.Or(err, p.explain(ctx, closing))
}

func appendText(text []byte, c *Cell) []byte {
	switch c.Kind {
	case Int:
		return strconv.AppendInt(text, c.Int, 10)
	case Float:
		return strconv.AppendFloat(text, c.Float, 'g', -1, 64)
	}
	return append(text, c.Text...)
}

// unavailableCodes are for lock_timeout, statement_timeout, a lack of resources and a failure of I/O.
var unavailableCodes = []string{"55P03", "57014", "53", "58"}

// explain marks the errors that callers tell apart, and adds the server's detail to the others.
func (p *postgres) explain(ctx context.Context, err error) error {
	refusal, fromServer := errors.AsType[*pgconn.PgError](err)
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case p.conn.IsClosed():
		return fmt.Errorf("%w: %w", ErrDisconnected, err)
	case !fromServer:
		return err
	case refusal.Code == "40001" || refusal.Code == "40P01": // a serialisation failure or a deadlock
		return fmt.Errorf("%w: %w", store.ErrConflict, err)
	case slices.ContainsFunc(unavailableCodes, func(code string) bool { return strings.HasPrefix(refusal.Code, code) }):
		return unavailable{err}
	case refusal.Detail != "":
		return fmt.Errorf("%w: %s", err, strings.TrimSuffix(refusal.Detail, "."))
	}
	return err
}

func (p *postgres) Begin(ctx context.Context, purpose Purpose) error {
	if p.begun {
		return nil
	}
	sql := "BEGIN"
	if purpose != Writing {
		sql = "BEGIN ISOLATION LEVEL REPEATABLE READ"
	}
	if purpose == Matching { // the planner overrates these queries, and would compile each for longer than it runs
		sql += "; SET LOCAL jit = off"
	}
	if err := p.reconnect(ctx); err != nil {
		return err
	}
	err := p.script(ctx, sql+p.overrides)
	p.begun = err == nil || !p.conn.IsClosed() && p.conn.TxStatus() != 'I'
	return err
}

func (p *postgres) Commit(ctx context.Context) error {
	if !p.begun {
		return nil
	}
	if p.conn.TxStatus() == 'E' { // COMMIT would answer by rolling back, without an error
		return errors.New("the transaction has already failed")
	}
	err := p.exec(context.WithoutCancel(ctx), "COMMIT") // cancelling it would leave the outcome unknown
	if p.begun = false; errors.Is(err, ErrDisconnected) && !pgconn.SafeToRetry(err) {
		return fmt.Errorf("%w during COMMIT, which may or may not have taken effect", err)
	}
	return err
}

func (p *postgres) Rollback(ctx context.Context) error {
	defer func() { p.begun = false }()
	if !p.begun || p.conn.IsClosed() {
		return nil
	}
	return p.exec(ctx, "ROLLBACK")
}
