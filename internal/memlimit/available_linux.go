package memlimit

import (
	"fmt"
	"os"
	"syscall"
)

// Available returns how many bytes the machine, the container and ulimit allow, or 0 if unknown.
func Available() (bytes int64) {
	var info syscall.Sysinfo_t
	if syscall.Sysinfo(&info) != nil {
		return 0
	}
	bytes = int64(info.Totalram) * int64(info.Unit)
	for _, path := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		if limit := firstNumber(path); limit > 0 {
			bytes = min(bytes, limit)
		}
	}
	// Address space is never given back, so a growing heap needs about twice its size.
	if limit := (syscall.Rlimit{}); syscall.Getrlimit(syscall.RLIMIT_AS, &limit) == nil && int64(limit.Cur) > 0 {
		bytes = min(bytes, (int64(limit.Cur)-firstNumber("/proc/self/statm")*int64(os.Getpagesize()))/2)
	}
	return bytes
}

func firstNumber(path string) (n int64) {
	text, _ := os.ReadFile(path)
	_, _ = fmt.Sscan(string(text), &n) // a missing file, and "max", mean no limit
	return n
}
