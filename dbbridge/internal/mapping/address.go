package mapping

import (
	"encoding/binary"
	"math"

	"github.com/c5/c5/dbbridge/internal/driver"
)

// An Address is the key of a row, encoded so that it can be compared and used in a map.
type Address string

// AddressOf encodes a key.
func AddressOf(key []driver.Cell) Address {
	var buffer [64]byte
	text := buffer[:0]
	for _, c := range key {
		switch text = append(text, byte(c.Kind)); c.Kind {
		case driver.Int:
			text = binary.AppendVarint(text, c.Int)
		case driver.Float:
			text = binary.AppendUvarint(text, math.Float64bits(c.Float))
		default:
			text = append(binary.AppendUvarint(text, uint64(len(c.Text))), c.Text...)
		}
	}
	return Address(text)
}

// Key decodes an address.
func (a Address) Key() (key []driver.Cell) {
	for text := []byte(a); len(text) > 0; {
		c := driver.Cell{Kind: driver.CellKind(text[0])}
		n, size := binary.Uvarint(text[1:])
		switch c.Kind {
		case driver.Int:
			c.Int, _ = binary.Varint(text[1:])
		case driver.Float:
			c.Float = math.Float64frombits(n)
		default:
			c.Text = string(text[1+size:][:n])
			size += int(n)
		}
		key, text = append(key, c), text[1+size:]
	}
	return key
}
