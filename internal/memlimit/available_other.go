//go:build !linux && !darwin

package memlimit

// Available returns 0, for unknown.
func Available() int64 { return 0 }
