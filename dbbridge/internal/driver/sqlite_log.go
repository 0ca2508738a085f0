package driver

import (
	"context"
	"encoding/hex"
	"errors"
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
	s.lock = nil
}

// Shapes gives every table the version of the schema, which VACUUM changes too.
func (s *sqlite) Shapes(ctx context.Context, tables []*Table) (map[string]string, error) {
	version, err := s.pragma(ctx, "schema_version")
	shapes := map[string]string{}
	for _, t := range tables {
		shapes[t.SQL] = strconv.FormatInt(version, 10)
	}
	return shapes, err
}

func (*sqlite) Decode(_ context.Context, t *Watched, rows []string) (decoded [][]Cell, exact bool, err error) {
	layout := layoutOf(t)
	for _, text := range rows {
		values, cells := make([]Cell, len(layout)), make([]Cell, len(t.Logged))
		for i := 0; i < len(layout) && text != ""; i++ {
			values[i], text, _ = cutLiteral(text) // TakeEntries has checked it
		}
		for i, c := range t.Logged {
			cells[i] = values[slices.Index(layout, c.Name)]
		}
		decoded = append(decoded, cells)
	}
	return decoded, true, nil
}

func areLiterals(text string) bool {
	ok := true
	for ok && text != "" {
		_, text, ok = cutLiteral(text)
	}
	return ok
}

// cutLiteral reads what spell has written, and the comma after it.
func cutLiteral(text string) (_ Cell, rest string, ok bool) {
	end := 0
	for quoted := false; end < len(text) && (quoted || text[end] != ','); end++ {
		quoted = quoted != (text[end] == '\'')
	}
	text, rest = text[:end], text[min(end+1, len(text)):]
	if blob, ok := strings.CutPrefix(text, "CAST("); ok {
		cell, _, ok := cutLiteral(strings.TrimSuffix(blob, " AS TEXT)"))
		return TextCell(cell.Text), rest, ok
	}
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

func (s *sqlite) Await(ctx context.Context, _ []*Table, _ bool) error {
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
