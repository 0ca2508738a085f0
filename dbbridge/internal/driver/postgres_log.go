package driver

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

const lockSpace = "25397" // "c5" in ASCII

// Lock takes advisory locks, which end with the connection. So until Unlock, a lost connection is
// an error, and is not replaced in silence.
func (p *postgres) Lock(ctx context.Context, tables []*Table, waiting func()) error {
	if err := p.NeedSession(ctx, "serve"); err != nil {
		return err
	}
	const key = "(" + lockSpace + ", $1::regclass::oid::int)"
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
	sources := literalSources(tables)
	return runAll(ctx, p, "LISTEN "+logTable, "DEALLOCATE ALL", "PREPARE c5_shapes AS "+fmt.Sprintf(withTree, sources)+selectShapes)
}

func (p *postgres) Unlock() {
	_ = p.Close() // the next statement connects again
	p.locked, p.begun, p.alarms = false, false, nil
}

// withTree lists each table with its partitions and heirs, at any depth. A link tells one attachment
// from the next.
const withTree = `WITH RECURSIVE tree(source, member, link) AS (
	SELECT source, to_regclass(source)::oid, '' FROM (VALUES %s) served(source)
	UNION SELECT source, inhrelid, i.xmin::text FROM tree JOIN pg_inherits i ON inhparent = member) `

// selectShapes relies on xmin, which is new whenever a row of the catalog is written, so that it also
// shows a trigger that was disabled and is enabled again. TRUNCATE and a rewrite change the file.
const selectShapes = `SELECT source, string_agg(concat_ws(' ', member, link,
	(SELECT relfilenode FROM pg_class WHERE oid = member),
	ARRAY(SELECT xmin::text FROM pg_trigger WHERE tgrelid = member AND tgname IN ('` + rowTrigger + `', '` + truncateTrigger + `') ORDER BY tgname),
	CASE link WHEN '' THEN ARRAY(SELECT a.xmin::text || ARRAY(SELECT xmin::text FROM pg_enum WHERE enumtypid = atttypid ORDER BY oid)::text
		FROM pg_attribute a WHERE attrelid = member AND attnum > 0 ORDER BY attnum) END), ',' ORDER BY member, link)
FROM tree GROUP BY source`

func (p *postgres) Shapes(ctx context.Context, _ []*Table) (map[string]string, error) {
	shapes := map[string]string{}
	return shapes, p.Query(ctx, "EXECUTE c5_shapes", nil, func(row []Cell) error {
		shapes[row[0].Text] = row[1].Text
		return nil
	})
}

// Transactions that send a NOTIFY commit one at a time, so a writer sends one only if the server has
// set the table's alarm, an exclusive advisory lock. Otherwise the writer shares that lock until it
// ends, which keeps the server from setting the alarm and so from going to sleep.
const alarmSpace = "25398"

const (
	heartbeat = 500 * time.Millisecond // between looks while the alarms are set, since DDL rings none
	nap       = 10 * time.Millisecond  // between looks while they are not
)

func (p *postgres) Await(ctx context.Context, tables []*Table, busy bool) error {
	if busy {
		if _, err := p.turnAlarms(ctx, "pg_advisory_unlock", p.alarms); err != nil {
			return err
		}
		p.alarms, p.notified = nil, false
		return Pause(ctx, nap)
	}
	unset := slices.DeleteFunc(slices.Clone(tables), func(t *Table) bool { return slices.Contains(p.alarms, t) })
	set, err := p.turnAlarms(ctx, "pg_try_advisory_lock", unset)
	switch p.alarms = append(p.alarms, set...); {
	case err != nil || set != nil: // a writer may have committed just before
		return err
	case len(unset) > 0:
		return p.listen(ctx, nap)
	}
	return p.listen(ctx, heartbeat)
}

// turnAlarms calls a function on the alarm of each table, and returns those for which it gave true.
func (p *postgres) turnAlarms(ctx context.Context, function string, tables []*Table) (turned []*Table, err error) {
	if len(tables) == 0 {
		return nil, nil
	}
	sql := "SELECT " + function + "(" + alarmSpace + ", hashtext(source)) FROM (VALUES " + literalSources(tables) + ") served(source)"
	rows, err := rowsOf(ctx, p, sql)
	for i, row := range rows {
		if isTrue(row[0]) {
			turned = append(turned, tables[i])
		}
	}
	return turned, err
}

// literalSources returns a VALUES list of the tables' names.
func literalSources(tables []*Table) string {
	var rows []string
	for _, t := range tables {
		rows = append(rows, "("+Literal(t.SQL)+")")
	}
	return strings.Join(rows, ", ")
}

// listen stops by a deadline on the socket, as a context would send the server a cancel request.
func (p *postgres) listen(ctx context.Context, longest time.Duration) (err error) {
	if socket := p.conn.Conn(); !p.notified {
		_ = socket.SetReadDeadline(time.Now().Add(longest)) // if it is broken, reading says so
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
