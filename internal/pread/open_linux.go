//go:build !android

package pread

import (
	"strings"
	"sync/atomic"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// warm says that the last small file came from the cache. The next is then likely to open and
// close without waiting, so Go's scheduler need not be told of those calls.
// A wrong guess holds up one thread for one file.
var warm atomic.Bool

func noteWarm(is bool) {
	if warm.Load() != is { // All cores read it, so it is seldom written.
		warm.Store(is)
	}
}

func open(path string) (fd int, err error) {
	var name [256]byte
	if !warm.Load() || len(path) >= len(name) || strings.IndexByte(path, 0) >= 0 {
		return syscall.Open(path, openFlags, 0)
	}
	copy(name[:], path)
	directory := unix.AT_FDCWD
	// The kernel reads name up to its first NUL, which it has.
	result, _, errno := syscall.RawSyscall6(unix.SYS_OPENAT, uintptr(directory), uintptr(unsafe.Pointer(&name)), openFlags|unix.O_LARGEFILE, 0, 0, 0)
	if errno != 0 {
		return -1, errno
	}
	return int(result), nil
}

func closeFile(fd int) {
	if warm.Load() {
		syscall.RawSyscall6(unix.SYS_CLOSE, uintptr(fd), 0, 0, 0, 0, 0)
	} else {
		syscall.Close(fd)
	}
}

// noCloseRange says that the system has refused close_range, as Linux does before 5.9.
var noCloseRange atomic.Bool

// closeAll closes files. Those with consecutive numbers take one system call.
func closeAll(files []int) {
	for len(files) > 0 {
		n := 1
		for n < len(files) && files[n] == files[0]+n {
			n++
		}
		if n == 1 || !closeRange(files[0], files[n-1]) {
			for _, fd := range files[:n] {
				closeFile(fd)
			}
		}
		files = files[n:]
	}
}

// closeRange closes the files from first to last, or else none of them.
func closeRange(first, last int) (ok bool) {
	if !warm.Load() || noCloseRange.Load() {
		return false
	}
	_, _, errno := syscall.RawSyscall(unix.SYS_CLOSE_RANGE, uintptr(first), uintptr(last), 0)
	if errno != 0 {
		noCloseRange.Store(true)
	}
	return errno == 0
}
