//go:build unix

package pread

import (
	"io/fs"
	"math"
	"syscall"
)

const openFlags = syscall.O_RDONLY | syscall.O_CLOEXEC | syscall.O_NONBLOCK

// A handle is an open file.
type handle = int

// readAll reads all of a file, if it is shorter than buffer.
func readAll(fd int, buffer []byte) (n int, ok bool) {
	// A read from the cache stops short at the end of the file, or else between pages.
	n, _ = cached(uintptr(fd), buffer, 0)
	noteWarm(n > 0)
	if n%64 != 0 && n < len(buffer) {
		return n, true
	}
	// Of other reads only an empty one is the end. A short one may precede an error,
	// or more of a file that the kernel makes up.
	for n < len(buffer) {
		more, err := syscall.Pread(fd, buffer[n:], int64(n))
		if err != nil || more == 0 {
			return n, err == nil
		}
		n += more
	}
	return n, false
}

func mayBe(fd int, info fs.FileInfo) bool {
	var this syscall.Stat_t
	other, ok := info.Sys().(*syscall.Stat_t)
	return !ok || syscall.Fstat(fd, &this) != nil || this.Dev == other.Dev && this.Ino == other.Ino
}

// openLimit returns how many files the process may have open, or 0 if that is not known.
func openLimit() int {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_NOFILE, &limit) != nil {
		return 0
	}
	return int(min(limit.Cur, math.MaxInt32))
}
