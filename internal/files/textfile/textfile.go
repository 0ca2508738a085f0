// Package textfile reads text as editors and spreadsheets save it. It is the one place where
// the bytes of a rule file or a data file become UTF-8 with "\n" for a line's end.
package textfile

import (
	"io"
	"io/fs"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/c5/c5/grammar/syntax"
	"github.com/c5/c5/internal/diag"
)

// ReadAll returns the bytes of r, in one allocation if r is a file.
func ReadAll(r io.Reader) (string, error) {
	var text strings.Builder
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			text.Grow(int(info.Size()))
		}
	}
	_, err := io.Copy(&text, r)
	return text.String(), err
}

// Decode returns the text of a file. Bytes that are not Unicode are taken as Windows-1252, with
// a warning, since nothing in a file tells one code page from another.
func Decode(name, raw string, problems *diag.List) *diag.File {
	if strings.HasPrefix(raw, syntax.DumpFormat2+"\n") { // its symbols may hold any bytes
		return &diag.File{Name: name, Text: raw}
	}
	text, guessed, cut := raw, false, false
	if wide := wideEncoding(raw); wide != nil {
		text, _ = wide.NewDecoder().String(raw) // a decoder replaces what it cannot read
		cut = len(raw)%2 != 0
	} else if !utf8.ValidString(raw) {
		text, guessed = fromWindows1252(raw), true
	}
	text = strings.TrimRight(strings.TrimPrefix(text, "\ufeff"), "\x1a")
	// The first line shows how lines end. If that is with "\n" alone, any "\r" is data and is kept.
	if end := strings.IndexAny(text, "\r\n"); end >= 0 && text[end] == '\r' {
		text = withoutReturns(text)
	}
	file := &diag.File{Name: name, Text: text}
	if cut {
		problems.Warnf(diag.Pos{File: file, Offset: len(text)}, "the file ends in the middle of a character; is it cut short?")
	}
	if guessed {
		first := strings.IndexFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
		problems.Warnf(diag.Pos{File: file, Offset: max(first, 0)},
			"the file is not UTF-8; reading it as Windows-1252 (if that is wrong, save it as UTF-8)")
	}
	return file
}

// withoutReturns turns CRLF and CR into LF, and also CRCRLF, which comes of converting a file twice.
func withoutReturns(text string) string {
	var plain strings.Builder
	plain.Grow(len(text))
	for {
		line, rest, found := strings.Cut(text, "\r")
		if plain.WriteString(line); !found {
			return plain.String()
		}
		if strings.HasPrefix(rest, "\r\n") {
			rest = rest[1:]
		} else if !strings.HasPrefix(rest, "\n") {
			plain.WriteByte('\n')
		}
		text = rest
	}
}

// wideEncoding recognises UTF-16 and UTF-32 by their byte order marks, and UTF-16 also by its zero
// bytes. It returns nil for anything else.
func wideEncoding(raw string) encoding.Encoding {
	switch {
	case strings.HasPrefix(raw, "\xff\xfe\x00\x00"), strings.HasPrefix(raw, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case strings.HasPrefix(raw, "\xff\xfe"), strings.HasPrefix(raw, "\xfe\xff"):
		return unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM)
	case len(raw) < 4 || len(raw)%2 != 0:
		return nil
	case raw[0] != 0 && raw[1] == 0 && raw[2] != 0 && raw[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case raw[0] == 0 && raw[1] != 0 && raw[2] == 0 && raw[3] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// fromWindows1252 decodes only the bytes that are not valid UTF-8, so that a file which mixes the
// two encodings comes out right.
func fromWindows1252(raw string) string {
	var text strings.Builder
	text.Grow(len(raw) + len(raw)/8)
	for len(raw) > 0 {
		r, size := utf8.DecodeRuneInString(raw)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(raw[0])
		}
		text.WriteRune(r)
		raw = raw[size:]
	}
	return text.String()
}

// Line returns a line of input as UTF-8, without its end.
func Line(raw string) string {
	if !utf8.ValidString(raw) {
		raw = fromWindows1252(raw)
	}
	return strings.TrimRight(strings.TrimPrefix(raw, "\ufeff"), "\r\n\x1a")
}
