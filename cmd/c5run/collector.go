package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"time"
)

// Most runs last milliseconds, and would spend the larger part of them on page faults and on
// collecting a heap that is about to be thrown away. What follows is for the command alone: a
// library must leave its host's runtime as it is.

// ballast is never touched, so it takes no memory, but the collector counts it, and so leaves
// that much garbage alone.
var ballast []byte //nolint:unused // it only has to be reachable

const (
	ballastSize = 16 << 20
	// Input of this size is worth preparing the heap for. Anything smaller must first outlast
	// the grace, as the preparation costs more than a small program does.
	largeInput = 8 << 10
	grace      = 10 * time.Millisecond
	// Huge pages are asked for over this much, which costs nothing until it is used,
	// and so many times the size of the input.
	usualHeap    = 320 << 20
	heapPerInput = 8
)

// prepareHeap sets up the heap for the given input files, on another core. GOGC turns it off, as
// does a limit on memory that the preparation itself would near.
// The result is to be called once they are compiled.
func prepareHeap(files []string, limit int64) (compiled func()) {
	input, delay := 0, grace
	for _, argument := range files {
		_, path := splitClass(argument)
		if info, err := os.Stat(path); err == nil {
			input += int(min(info.Size(), 1<<27))
		}
	}
	expected := usualHeap + heapPerInput*min(input, 1<<27)
	if os.Getenv("GOGC") != "" || limit > 0 && limit/2 < int64(expected) {
		return func() {}
	}
	if input >= largeInput {
		delay = 0
	}
	time.AfterFunc(delay, func() {
		debug.SetGCPercent(-1)
		ballast = make([]byte, 0, ballastSize)
		adviseHugePages(make([]byte, expected))
		runtime.GC() // hands the advised block back to the allocator
		debug.SetGCPercent(100)
	})
	return func() {
		if input > ballastSize {
			debug.FreeOSMemory() // their text is garbage now
		}
	}
}
