package driver

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

// Lock takes advisory locks, which end with the connection. So until Unlock, a lost connection is
// an error, and is not replaced in silence.
func (p *postgres) Lock(ctx context.Context, tables []*Table, waiting func()) error {
	const key = "(25397, $1::regclass::oid::int)" // "c5" in ASCII
	for _, t := range slices.SortedFunc(slices.Values(tables), func(a, b *Table) int { return strings.Compare(a.SQL, b.SQL) }) {
		got, err := rowsOf(ctx, p, "SELECT pg_try_advisory_lock"+key, TextCell(t.SQL))
		if p.locked = true; err == nil && !isTrue(got[0][0]) {
			waiting()
			_, err = rowsOf(ctx, p, "SELECT pg_advisory_lock"+key, TextCell(t.SQL))
		}
		if err != nil {
			return err
		}
	}
	return p.exec(ctx, "LISTEN "+logTable)
}

func (p *postgres) Unlock() {
	_ = p.Close() // the next statement connects again
	p.locked, p.begun = false, false
}

// recordChange runs with our rights, so that writers need none on the log, and with settings that
// spell every value exactly.
const recordChange = `CREATE OR REPLACE FUNCTION c5_log_1() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET extra_float_digits = 3 SET IntervalStyle = postgres AS %s`

const recordChangeBody = `BEGIN
	IF TG_OP = 'TRUNCATE' THEN
		EXECUTE format('INSERT INTO %%s (tx, source, old_row) SELECT txid_current(), $1, to_json(c5_row.*) FROM %%s c5_row', %s, TG_RELID::regclass) USING TG_ARGV[0];
	ELSE
		INSERT INTO %s (tx, source, old_row, new_row) VALUES (txid_current(), TG_ARGV[0], to_json(OLD), to_json(NEW));
	END IF;
	PERFORM pg_notify('` + logTable + `', '');
	RETURN NULL;
END`

func (p *postgres) Install(ctx context.Context, tables []*Table) error {
	schema, err := rowsOf(ctx, p, "SELECT current_schema()")
	if err != nil {
		return err
	}
	log := Quote(schema[0][0].Text) + "." + logTable
	statements := append(createLogTables("bigint GENERATED ALWAYS AS IDENTITY", "timestamptz"),
		fmt.Sprintf(recordChange, Literal(fmt.Sprintf(recordChangeBody, Literal(log), log))))
	for _, t := range tables {
		// A trigger is made only once, as that locks writers out. Triggers fire in the order of their
		// names, and ours must log a row before another can change it again.
		found, err := rowsOf(ctx, p, "SELECT 1 FROM pg_trigger WHERE tgrelid = $1::regclass AND tgname = '0_c5_log_1'", TextCell(t.SQL))
		if err != nil {
			return err
		}
		if call := " EXECUTE FUNCTION c5_log_1(" + Literal(t.SQL) + ")"; found == nil {
			statements = append(statements, `CREATE TRIGGER "0_c5_log_1" AFTER INSERT OR UPDATE OR DELETE ON `+t.SQL+" FOR EACH ROW"+call,
				`CREATE TRIGGER "0_c5_log_1_truncate" BEFORE TRUNCATE ON `+t.SQL+call)
		}
	}
	return transact(ctx, p, statements)
}

func (p *postgres) Uninstall(ctx context.Context) error {
	return transact(ctx, p, append([]string{"DROP FUNCTION IF EXISTS c5_log_1() CASCADE"}, dropLogTables()...))
}

func (p *postgres) Decode(ctx context.Context, t *Table, columns []*Column, rows []string) ([][]Cell, error) {
	sql := fmt.Sprintf("SELECT %s FROM json_populate_recordset(NULL::%s, $1::json) t", ReadAll("t", columns), t.SQL)
	return rowsOf(ctx, p, sql, TextCell("["+strings.Join(rows, ",")+"]"))
}

// heartbeat is how long to listen before a query shows whether the server is still there.
const heartbeat = 5 * time.Second

// Await stops by a deadline on the socket, as a context would send the server a cancel request.
func (p *postgres) Await(ctx context.Context) (err error) {
	if socket := p.conn.Conn(); !p.notified {
		_ = socket.SetReadDeadline(time.Now().Add(heartbeat)) // if it is broken, reading says so
		stop := context.AfterFunc(ctx, func() { _ = socket.SetReadDeadline(time.Now()) })
		if err = p.conn.WaitForNotification(context.Background()); pgconn.Timeout(err) {
			err = ctx.Err()
		}
		stop()
		_ = socket.SetReadDeadline(time.Time{})
	}
	p.notified = false
	return p.explain(ctx, err)
}

func (p *postgres) Check(ctx context.Context) error {
	return p.exec(ctx, "SET CONSTRAINTS ALL IMMEDIATE")
}
