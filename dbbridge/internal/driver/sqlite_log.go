package driver

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ncruces/go-sqlite3"
)

// How often to look for another client's commit, and for the end of another server.
const (
	commitPoll = 2 * time.Millisecond
	lockPoll   = 100 * time.Millisecond
)

// Pause waits for a time, unless the context ends first.
func Pause(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
	return ctx.Err()
}

func (s *sqlite) lockPath() string { return s.conn.Filename("main").String() + "-c5lock" }

// Lock holds a transaction on an empty database beside this one, which works on every system and
// ends with the process.
func (s *sqlite) Lock(ctx context.Context, _ []*Table, waiting func()) (err error) {
	if s.lock, err = sqlite3.OpenFlags(s.lockPath(), sqlite3.OPEN_READWRITE|sqlite3.OPEN_CREATE); err != nil {
		return err
	}
	for {
		if err = s.lock.Exec("PRAGMA journal_mode = OFF; BEGIN IMMEDIATE"); !errors.Is(err, sqlite3.BUSY) {
			return err
		}
		if waiting(); Pause(ctx, lockPoll) != nil {
			return ctx.Err()
		}
	}
}

func (s *sqlite) Unlock() {
	_ = s.lock.Close() // it has written nothing
	s.lock, s.schema = nil, 0
}

// checkSchema makes a server start again after another client has changed the schema. A new trigger
// would fire before ours, which must log a row before it changes again, and VACUUM renumbers rowids.
func (s *sqlite) checkSchema(ctx context.Context) error {
	if s.schema == 0 {
		return nil
	}
	version, err := s.pragma(ctx, "schema_version")
	if err == nil && version != s.schema {
		return unavailable{errors.New("the schema has changed, or the database was vacuumed")}
	}
	return err
}

// logged returns the columns of a logged row, which is their SQL literals with commas between.
func logged(t *Table) []*Column {
	if slices.Contains(t.Columns, t.Key[0]) {
		return t.Columns
	}
	return slices.Concat(t.Key, t.Columns)
}

// Install makes the triggers anew each time, since they name the columns.
func (s *sqlite) Install(ctx context.Context, tables []*Table) error {
	statements := createLogTables("INTEGER PRIMARY KEY", "text")
	for _, t := range tables {
		row := func(version string) string {
			return Chain(each(logged(t), func(_ int, c *Column) string { return "quote(" + version + "." + Quote(c.Name) + ")" }), " || ',' || ")
		}
		for _, on := range [][3]string{{"insert", "NULL", row("NEW")}, {"update", row("OLD"), row("NEW")}, {"delete", row("OLD"), "NULL"}} {
			name := Quote(logTable + "_" + on[0] + "_" + t.Name)
			statements = append(statements, "DROP TRIGGER IF EXISTS "+name, fmt.Sprintf(
				"CREATE TRIGGER %s AFTER %s ON %s BEGIN INSERT INTO %s (source, old_row, new_row) VALUES (%s, %s, %s); END",
				name, on[0], t.SQL, logTable, Literal(t.SQL), on[1], on[2]))
		}
	}
	return transact(ctx, s, statements)
}

func (s *sqlite) Uninstall(ctx context.Context) error {
	triggers, err := rowsOf(ctx, s, "SELECT name FROM sqlite_schema WHERE type = 'trigger' AND name GLOB '"+logTable+"_*'")
	if err != nil {
		return err
	}
	var statements []string
	for _, row := range triggers {
		statements = append(statements, "DROP TRIGGER "+Quote(row[0].Text))
	}
	if err := transact(ctx, s, append(statements, dropLogTables()...)); err != nil {
		return err
	}
	return os.RemoveAll(s.lockPath())
}

func (*sqlite) Decode(_ context.Context, t *Table, columns []*Column, rows []string) (decoded [][]Cell, err error) {
	all := logged(t)
	for _, text := range rows {
		values, cells := make([]Cell, len(all)), make([]Cell, len(columns))
		for i := 0; i < len(all) && text != ""; i++ { // a column that was added since stays NULL
			values[i], text, _ = cutLiteral(text) // TakeEntries has checked it
		}
		for i, c := range columns {
			cells[i] = values[slices.Index(all, c)]
		}
		decoded = append(decoded, cells)
	}
	return decoded, nil
}

func areLiterals(text string) bool {
	ok := true
	for ok && text != "" {
		_, text, ok = cutLiteral(text)
	}
	return ok
}

// cutLiteral reads what SQLite's quote function has written, and the comma after it.
func cutLiteral(text string) (_ Cell, rest string, ok bool) {
	end := 0
	for quoted := false; end < len(text) && (quoted || text[end] != ','); end++ {
		quoted = quoted != (text[end] == '\'')
	}
	text, rest = text[:end], text[min(end+1, len(text)):]
	if inside, ok := strings.CutPrefix(text, "'"); ok {
		return TextCell(strings.ReplaceAll(strings.TrimSuffix(inside, "'"), "''", "'")), rest, strings.HasSuffix(inside, "'")
	}
	if bytes, err := hex.DecodeString(strings.Trim(text, "X'")); err == nil && strings.HasPrefix(text, "X") {
		return Cell{Kind: Blob, Text: string(bytes)}, rest, true
	}
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return IntCell(n), rest, true
	}
	if f, err := strconv.ParseFloat(text, 64); !errors.Is(err, strconv.ErrSyntax) { // an infinity is out of range
		return Cell{Kind: Float, Float: f}, rest, true
	}
	return Cell{}, rest, text == "NULL"
}

func (s *sqlite) Await(ctx context.Context) error {
	for {
		version, err := s.pragma(ctx, "data_version")
		if err != nil || version != s.awaited {
			s.awaited = version
			return err
		}
		if err := Pause(ctx, commitPoll); err != nil {
			return err
		}
	}
}

func (s *sqlite) Check(context.Context) error {
	broken, _, err := s.conn.Status(sqlite3.DBSTATUS_DEFERRED_FKS, false)
	if broken != 0 {
		return sqlite3.CONSTRAINT_FOREIGNKEY
	}
	return err
}
