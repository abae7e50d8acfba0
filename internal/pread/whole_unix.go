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

func open(path string) (fd int, err error) { return syscall.Open(path, openFlags, 0) }

// closeAll closes files. Those with consecutive numbers may take one system call.
func closeAll(files []int) {
	for len(files) > 0 {
		n := 1
		for n < len(files) && files[n] == files[0]+n {
			n++
		}
		if n == 1 || !closeRange(files[0], files[n-1]) {
			for _, fd := range files[:n] {
				syscall.Close(fd)
			}
		}
		files = files[n:]
	}
}

// readAll reads all of a file, if it is shorter than buffer.
func readAll(fd int, buffer []byte) (n int, ok bool) {
	// A read from the cache stops short at the end of the file, or else between pages.
	n = cached(uintptr(fd), buffer)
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
