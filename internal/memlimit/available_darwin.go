package memlimit

import (
	"encoding/binary"
	"syscall"
)

// Available returns how many bytes the machine has, or 0 if unknown.
func Available() int64 {
	raw, _ := syscall.Sysctl("hw.memsize") // the result lacks a final zero byte, and is empty on failure
	var number [8]byte
	copy(number[:], raw)
	return int64(binary.LittleEndian.Uint64(number[:]))
}
