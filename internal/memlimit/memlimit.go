// Package memlimit cancels a context when the heap outgrows a limit, so that whatever a timeout can
// stop is also stopped before the kernel kills the process.
package memlimit

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/metrics"
	"time"
)

// ErrReached is the cause of a context that Watch has ended.
var ErrReached = errors.New("the limit on memory was reached")

// interval is short enough that only some megabytes are allocated between two looks.
const interval = 10 * time.Millisecond

// Watch returns a context that ends when the process's heap no longer fits in so many bytes. Work
// that is done within one interval pays only for a timer.
func Watch(parent context.Context, bytes int64) (_ context.Context, stop func()) {
	if bytes <= 0 {
		return parent, func() {}
	}
	ctx, cancel := context.WithCancelCause(parent)
	timer := time.AfterFunc(interval, func() {
		for ; ctx.Err() == nil; time.Sleep(interval) {
			if heapSize() <= bytes {
				continue
			}
			// Collect, so that garbage does not count. Give up at seven eighths of the limit, as
			// nearer to it this loop would force one collection after another.
			if runtime.GC(); heapSize() > bytes/8*7 {
				cancel(fmt.Errorf("%w (%d MB)", ErrReached, bytes>>20))
			}
		}
	})
	return ctx, func() {
		timer.Stop()
		cancel(nil)
	}
}

func heapSize() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
