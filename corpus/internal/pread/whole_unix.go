//go:build unix

package pread

import (
	"io/fs"
	"syscall"
)

// usualSize is how much of a file is read before its size is asked for. Few are larger.
const usualSize = 64 << 10

// Whole reads all of a file, if it is shorter than buffer and nothing goes wrong. It
// does not read the file that except describes, which may be nil.
func Whole(path string, buffer []byte, except fs.FileInfo) (n int, ok bool) {
	fd, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC|syscall.O_NONBLOCK, 0)
	if err != nil {
		return 0, false
	}
	defer syscall.Close(fd)
	if except != nil && mayBe(fd, except) {
		return 0, false
	}
	// A read from the cache stops short at the end of the file, or else between pages.
	head := buffer[:min(len(buffer), usualSize)]
	if n = cached(uintptr(fd), head, 0); n%64 != 0 && n < len(head) {
		return n, true
	}
	if info := new(syscall.Stat_t); n == len(head) && (syscall.Fstat(fd, info) != nil || info.Size >= int64(len(buffer))) {
		return n, false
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
