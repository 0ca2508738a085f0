package memlimit

import (
	"os"
	"strconv"
	"strings"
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

// firstNumber returns the number that a file starts with. A missing file, and "max", give 0. Every
// run comes here, and os.ReadFile would cost it several times as many system calls.
func firstNumber(path string) int64 {
	file, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return 0
	}
	defer syscall.Close(file) //nolint:errcheck // it was only read
	var buffer [32]byte
	size, _ := syscall.Read(file, buffer[:])
	word, _, _ := strings.Cut(strings.TrimSpace(string(buffer[:max(size, 0)])), " ")
	n, _ := strconv.ParseInt(word, 10, 64)
	return n
}
