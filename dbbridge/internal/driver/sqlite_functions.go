package driver

import (
	"crypto/sha3"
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

// addDigest defines the sqlite3 command's sha3(value [, bits]).
func addDigest(conn *sqlite3.Conn) error {
	digest := func(result sqlite3.Context, arguments ...sqlite3.Value) {
		start := sha3.New256
		if len(arguments) > 1 {
			start = map[int]func() *sha3.SHA3{224: sha3.New224, 256: sha3.New256, 384: sha3.New384, 512: sha3.New512}[arguments[1].Int()]
		}
		if start == nil {
			result.ResultError(errors.New("the size of sha3 is 224, 256, 384 or 512"))
		} else if arguments[0].Type() != sqlite3.NULL {
			hash := start()
			_, _ = hash.Write(arguments[0].RawBlob()) // a hash cannot fail
			result.ResultBlob(hash.Sum(nil))
		}
	}
	const flags = sqlite3.DETERMINISTIC | sqlite3.INNOCUOUS
	return errors.Join(conn.CreateFunction("sha3", 1, flags, digest), conn.CreateFunction("sha3", 2, flags, digest))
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
