package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/c5/c5/internal/memlimit"
)

// limit returns a context that ends at Ctrl-C, at SIGTERM and at the timeout. After the first
// signal, a second has its usual effect.
func (j *job) limit(parent context.Context) (ctx context.Context, stop func()) {
	ctx, cancel := context.WithCancelCause(parent)
	go func() {
		signals := make(chan os.Signal, 1)
		signal.Notify(signals, os.Interrupt, syscall.SIGTERM) // slow to start, so it is done here, where a short run need not wait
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

// leastMemory is what the runtime and an empty engine can live in.
const leastMemory = 16 << 20

func (j *job) memoryFlag(command *cobra.Command) {
	command.Flags().Func("max-memory", "stop at a `SIZE` such as 512M or 2G; 0 for never (default three quarters of what there is)", func(text string) error {
		text = strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
		digits := strings.TrimRight(text, "KMGT")
		unit := map[string]float64{"": 1, "K": 1 << 10, "M": 1 << 20, "G": 1 << 30, "T": 1 << 40}[text[len(digits):]]
		n, err := strconv.ParseFloat(digits, 64)
		if bytes := n * unit; err == nil && (n == 0 || bytes >= leastMemory && bytes < 1<<62) {
			j.maxMemory = new(int64(bytes))
			return nil
		}
		return errors.New("expected a size of at least 16M, such as 512M or 2G, or 0")
	})
}

func (j *job) memoryLimit() int64 {
	if j.maxMemory == nil {
		j.maxMemory = new(memlimit.Available() / 4 * 3)
	}
	return *j.maxMemory
}

// unlessStopped runs work that cannot be cancelled. If the context ends first, it returns at once
// and leaves the work running.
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
