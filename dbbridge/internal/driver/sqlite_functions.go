package driver

import (
	"encoding/binary"
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/ncruces/go-sqlite3"

	"github.com/c5/c5/wm"
)

// Functions that each connection to SQLite has. They leave no trace in the file.
const (
	// InstantFunction gives for a date a blob that orders as its instant does, and otherwise NULL.
	// SQLite's own functions stop at milliseconds, and take other spellings, such as 2026-02-30.
	InstantFunction = "c5_instant"
	// PlainTextFunction tells whether a value is UTF-8 text without zero bytes. On other text the
	// results of SQLite's functions are undefined.
	PlainTextFunction = "c5_is_plain_text"
)

func addFunctions(conn *sqlite3.Conn) error {
	const flags = sqlite3.DETERMINISTIC | sqlite3.DIRECTONLY
	return errors.Join(conn.CreateFunction(InstantFunction, 1, flags, instant), conn.CreateFunction(PlainTextFunction, 1, flags, isPlainText))
}

func instant(result sqlite3.Context, arguments ...sqlite3.Value) {
	if arguments[0].Type() != sqlite3.TEXT {
		return
	}
	if at, ok := wm.InstantOf(arguments[0].Text()); ok {
		seconds := binary.BigEndian.AppendUint64(nil, uint64(at.Unix())^1<<63)
		result.ResultBlob(binary.BigEndian.AppendUint32(seconds, uint32(at.Nanosecond())))
	}
}

func isPlainText(result sqlite3.Context, arguments ...sqlite3.Value) {
	v := arguments[0]
	result.ResultBool(v.Type() == sqlite3.TEXT && utf8.Valid(v.RawText()) && !strings.Contains(v.Text(), "\x00"))
}
