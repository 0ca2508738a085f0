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

// ballast makes the heap look larger to the collector, which therefore runs less often while the
// real heap is small. It is never written, so it takes no physical memory.
var ballast []byte //nolint:unused // it only has to be reachable

const (
	ballastSize = 16 << 20
	// Preparing the heap costs more than a small program does. So it starts at once only for
	// largeInput bytes or more, and otherwise when the run has lasted for the grace period.
	largeInput = 8 << 10
	grace      = 10 * time.Millisecond
	// Huge pages are asked for over usualHeap bytes plus heapPerInput times the size of the input.
	// They cost nothing until they are used.
	usualHeap    = 320 << 20
	heapPerInput = 8
)

// prepareHeap sets up the ballast and huge pages for the given input files, in the background. It
// does nothing if GOGC is set, or if the memory limit is too low for it. Call the result once the
// files are compiled.
func prepareHeap(files []string, limit int64) (compiled func()) {
	input, delay := 0, grace
	for _, path := range inputPaths(files...) {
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
			debug.FreeOSMemory() // the text of the files is garbage now
		}
	}
}
