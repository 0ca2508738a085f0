package mapping

import (
	"encoding/hex"
	"hash/maphash"
	"strings"

	"github.com/c5/c5/dbbridge/internal/driver"
)

// blobs remembers which symbols came from SQLite's blobs. A blob is the symbol \x00ff, which text may
// spell too, and any column may hold either. Hashes keep the record small however large the blobs are.
type blobs struct {
	seed maphash.Seed
	read map[uint64]uint8 // for each spelling, a bit for each kind of cell that had it
}

// note records that a cell was read as a symbol with this text.
func (b *blobs) note(text string, kind driver.CellKind) {
	if strings.HasPrefix(text, `\x`) {
		b.read[maphash.String(b.seed, text)] |= 1 << kind
	}
}

// cell returns the blob for a symbol, if the column is for blobs or the symbol was read as one.
func (b *blobs) cell(t driver.Type, text string) (_ driver.Cell, ok bool) {
	digits, ok := strings.CutPrefix(text, `\x`)
	if !ok {
		return driver.Cell{}, false
	}
	kinds := b.read[maphash.String(b.seed, text)]
	wasBlob, wasText := kinds&(1<<driver.Blob) != 0, kinds&(1<<driver.Text) != 0
	if t != driver.Bytes && (!wasBlob || wasText && t == driver.String) {
		return driver.Cell{}, false
	}
	bytes, err := hex.DecodeString(digits)
	return driver.Cell{Kind: driver.Blob, Text: string(bytes)}, err == nil
}
