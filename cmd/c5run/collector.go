package main

import (
	"os"
	"runtime/debug"
)

// ballast is never touched, so it takes no memory, but the collector counts it. A run that
// allocates less than this, as most do, ends before the first collection.
var ballast []byte

func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(-1) // or making the ballast would itself start a collection
		ballast = make([]byte, 0, 24<<20)
		debug.SetGCPercent(100)
	}
}
