package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// limit returns a context that ends at Ctrl-C, at SIGTERM and at the timeout. After the first
// signal, a second has its usual effect.
func (j *job) limit(parent context.Context) (ctx context.Context, stop func()) {
	ctx, cancel := context.WithCancelCause(parent)
	go func() {
		signals := make(chan os.Signal, 1)
		signal.Notify(signals, os.Interrupt, syscall.SIGTERM) // starts two threads, for which a short run need not wait
		var timeout <-chan time.Time
		if j.timeout > 0 {
			timeout = time.After(j.timeout)
		}
		select {
		case <-signals:
			cancel(errInterrupted)
		case <-timeout:
			cancel(fmt.Errorf("the time limit of %v was reached", j.timeout))
		case <-ctx.Done():
		}
		signal.Stop(signals)
	}()
	return ctx, func() { cancel(nil) }
}

// unlessStopped does work that takes no context, and abandons it if the context ends first.
func unlessStopped[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var result T
	var err error
	done := make(chan struct{})
	go func() {
		result, err = work()
		close(done)
	}()
	select {
	case <-done:
		return result, err
	case <-ctx.Done():
		var none T
		return none, ctx.Err()
	}
}
