package driver

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// A Log is a table in which triggers record what any client changes. An entry is deleted by the
// transaction that acts on it, so there is no position to keep, and one that is committed late is
// simply seen late.
type Log interface {
	// Lock waits until no other server has these tables, and calls waiting first if it must.
	Lock(ctx context.Context, tables []*Table, waiting func()) error
	Unlock()
	// Install makes the log and the triggers, or brings them and the waiting entries up to date. It
	// leaves the shapes alone if nothing is amiss.
	Install(ctx context.Context, tables []*Watched) error
	Uninstall(ctx context.Context) error
	// Shapes returns, by the SQL of each locked table, a text that changes whenever its rows may have
	// changed without an entry, or its triggers may need installing.
	Shapes(ctx context.Context, tables []*Table) (map[string]string, error)
	// Decode turns logged rows into cells; a row that it cannot read is nil. Unless exact is set, the
	// table may now hold something else than the rows say.
	Decode(ctx context.Context, t *Watched, rows []string) (cells [][]Cell, exact bool, err error)
	// Await returns when the log may have new entries. Busy says that they are coming thick and fast.
	Await(ctx context.Context, tables []*Table, busy bool) error
	// Check fails if the transaction breaks a constraint that is deferred until its commit.
	Check(ctx context.Context) error
}

// Watched is a table with the columns that a server needs of each row.
type Watched struct {
	*Table
	Logged []*Column // the key, and then the known columns
	// LosesRows is set by Install if writing one row may delete another without an entry.
	LosesRows bool

	afterDropped []string // PostgreSQL: the columns that come right after a dropped one
}

// The tables of a server. The digit is the version of their format.
const (
	logTable    = "c5_log_1"
	failedTable = "c5_failed_1"
	servedTable = "c5_served_1"
	shapeTable  = "c5_shape_1"
)

// An Entry is one change to one row. Before is empty for an insertion, and After for a deletion.
type Entry struct {
	ID            int64
	Transaction   int64 // 0 in SQLite, whose triggers cannot tell
	Table         string
	Before, After string
}

func namesOf(tables []*Table) (list string, arguments []Cell) {
	for i, t := range tables {
		list, arguments = list+fmt.Sprint(", $", i+1), append(arguments, TextCell(t.SQL))
	}
	return "(" + strings.TrimPrefix(list, ", ") + ")", arguments
}

// TakeEntries deletes the entries of some tables and returns them, oldest first.
func TakeEntries(ctx context.Context, conn Conn, tables []*Table) (entries []Entry, err error) {
	list, arguments := namesOf(tables)
	sql := "DELETE FROM " + logTable + " WHERE source IN " + list + " RETURNING id, tx, source, old_row, new_row"
	err = conn.Query(ctx, sql, arguments, func(c []Cell) error {
		e := Entry{c[0].Int, c[1].Int, c[2].Text, c[3].Text, c[4].Text}
		if e.Before == "" && e.After == "" || !isRow(conn, e.Before) || !isRow(conn, e.After) {
			return fmt.Errorf("entry %d of %s is damaged; correct or delete it", e.ID, logTable)
		}
		entries = append(entries, e)
		return nil
	})
	slices.SortFunc(entries, func(a, b Entry) int { return int(a.ID - b.ID) })
	return entries, err
}

// deepestJSON is the nesting that package json accepts. PostgreSQL allows more.
const deepestJSON = 10_000

// isRow reports whether a trigger could have logged this text.
func isRow(conn Conn, text string) bool {
	if conn.Dialect() == PostgreSQL {
		return text == "" || text[0] == '{' && (json.Valid([]byte(text)) || strings.Count(text, "[")+strings.Count(text, "{") > deepestJSON)
	}
	return areLiterals(text)
}

// SetAside keeps an entry that the rules could not act on, with the reason.
func SetAside(ctx context.Context, conn Conn, e Entry, reason string) error {
	return conn.Query(ctx, "INSERT INTO "+failedTable+" (source, old_row, new_row, reason) VALUES ($1, nullif($2, ''), nullif($3, ''), $4)",
		[]Cell{TextCell(e.Table), TextCell(e.Before), TextCell(e.After), TextCell(strings.ToValidUTF8(reason, "?"))}, nil)
}

// MarkServed records that tables are served, and reports whether any was before.
func MarkServed(ctx context.Context, conn Conn, tables []*Table) (before bool, err error) {
	for _, t := range tables {
		added, err := rowsOf(ctx, conn, "INSERT INTO "+servedTable+" VALUES ($1) ON CONFLICT DO NOTHING RETURNING 1", TextCell(t.SQL))
		if err != nil {
			return false, err
		}
		before = before || added == nil
	}
	return before, nil
}

// KeepShapes records the shapes with which the rules have seen all of the tables' changes.
func KeepShapes(ctx context.Context, conn Conn, shapes map[string]string) error {
	const upsert = "INSERT INTO " + shapeTable + " VALUES ($1, $2) ON CONFLICT (source) DO UPDATE SET shape = excluded.shape"
	for source, shape := range shapes {
		if err := conn.Query(ctx, upsert, []Cell{TextCell(source), TextCell(shape)}, nil); err != nil {
			return err
		}
	}
	return nil
}

// KeptShapes returns what KeepShapes has recorded.
func KeptShapes(ctx context.Context, conn Conn) (map[string]string, error) {
	shapes := map[string]string{}
	return shapes, conn.Query(ctx, "SELECT source, shape FROM "+shapeTable, nil, func(row []Cell) error {
		shapes[row[0].Text] = row[1].Text
		return nil
	})
}

// transact runs work as one transaction.
func transact(ctx context.Context, conn Conn, work func() error) error {
	err := conn.Begin(ctx, Writing)
	if err == nil {
		err = work()
	}
	if err != nil {
		_ = conn.Rollback(context.WithoutCancel(ctx)) // err says more
		return err
	}
	return conn.Commit(ctx)
}

func runAll(ctx context.Context, conn Conn, statements ...string) error {
	for _, sql := range statements {
		if err := conn.Query(ctx, sql, nil, nil); err != nil {
			return err
		}
	}
	return nil
}

// renameSources returns statements that hand what is kept under former names of tables to their present
// ones, all at once, as two tables may have swapped names.
func renameSources(present map[string]string) []string {
	if len(present) == 0 {
		return nil
	}
	var cases, former, statements []string
	for was, is := range present {
		cases, former = append(cases, "WHEN "+Literal(was)+" THEN "+Literal(is)), append(former, Literal(was))
		statements = append(statements, fmt.Sprintf("INSERT INTO %s SELECT %s FROM %[1]s WHERE source = %[3]s ON CONFLICT DO NOTHING", servedTable, Literal(is), Literal(was)))
	}
	return append(statements, fmt.Sprintf("UPDATE %s SET source = CASE source %s END WHERE source IN (%s)", logTable, strings.Join(cases, " "), strings.Join(former, ", ")))
}

func createLogTables(key, moment string) []string {
	return []string{
		"CREATE TABLE IF NOT EXISTS " + logTable + " (id " + key + ", tx bigint, source text NOT NULL, old_row text, new_row text)",
		"CREATE TABLE IF NOT EXISTS " + failedTable + " (failed_at " + moment + " DEFAULT CURRENT_TIMESTAMP, source text, old_row text, new_row text, reason text)",
		"CREATE TABLE IF NOT EXISTS " + servedTable + " (source text PRIMARY KEY)",
		"CREATE TABLE IF NOT EXISTS " + shapeTable + " (source text PRIMARY KEY, shape text)",
	}
}

func dropLogTables() []string {
	return []string{"DROP TABLE IF EXISTS " + logTable, "DROP TABLE IF EXISTS " + failedTable, "DROP TABLE IF EXISTS " + servedTable, "DROP TABLE IF EXISTS " + shapeTable}
}
