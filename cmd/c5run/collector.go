package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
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
	// Preparing the heap takes a collection, and pays only if the heap then grows by megabytes. So it
	// is done first only for large input, of which it takes more if no rules will run. Any other job
	// is looked at after each grace period, until it has allocated busyHeap bytes, at which Go would
	// collect anyway, or is a longRun, in which the cost does not show.
	largeToRun     = 16 << 10
	largeToInspect = 64 << 10
	grace          = 10 * time.Millisecond
	busyHeap       = 4 << 20
	longRun        = 100 * time.Millisecond
	// Huge pages are asked for over usualHeap bytes plus heapPerInput times the size of the input.
	// They cost nothing until they are used.
	usualHeap    = 320 << 20
	heapPerInput = 8
	// Input beyond largeData is mostly values, which hold no pointers and cost a collection little.
	largeData   = 4 << 20
	usualGrowth = 100 // per cent between collections, as Go has it
)

// prepareHeap sets up the ballast and huge pages for the given input files, now or later. It does
// nothing if GOGC is set, or if the memory limit is too low for it. Call the result once the files
// are compiled.
func prepareHeap(files []string, limit int64, inspecting bool) (compiled func()) {
	input := 0
	for _, path := range inputPaths(files...) {
		if info, err := os.Stat(path); err == nil {
			input += int(min(info.Size(), 1<<27))
		}
	}
	expected := usualHeap + heapPerInput*min(input, 1<<27)
	if os.Getenv("GOGC") != "" || limit > 0 && limit/2 < int64(expected) {
		return func() {}
	}
	if input >= largeToInspect || input >= largeToRun && !inspecting {
		enlargeHeap(expected) // not in the background, where it would end after the load has touched small pages
	} else {
		time.AfterFunc(grace, func() {
			for waited := grace; waited < longRun && allocated() < busyHeap; waited += grace {
				time.Sleep(grace)
			}
			enlargeHeap(expected)
		})
	}
	return func() {
		if input > ballastSize {
			debug.FreeOSMemory() // what reading the files needed is garbage now
		} else if input > largeData {
			runtime.GC()
		}
		if input > largeData {
			postponeCollection()
		}
	}
}

// postponeCollection lets the heap triple before the next collection, where it would only double.
// Loaded values are about to get their elements and matches, which take as much room again. A
// collection in the midst of that would follow all their pointers and free next to nothing.
func postponeCollection() {
	debug.SetGCPercent(2 * usualGrowth)
	runtime.AddCleanup(new(*byte), func(percent int) { debug.SetGCPercent(percent) }, usualGrowth)
}

// enlargeHeap makes the ballast, and asks for huge pages for the heap's next so many bytes.
func enlargeHeap(bytes int) {
	debug.SetGCPercent(-1)
	ballast = make([]byte, 0, ballastSize)
	adviseHugePages(make([]byte, bytes))
	runtime.GC() // hands the advised block back to the allocator
	debug.SetGCPercent(usualGrowth)
}

// allocated returns how many bytes the process has allocated since it began.
func allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
