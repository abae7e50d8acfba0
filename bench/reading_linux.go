//go:build amd64 || arm64

package main

import (
	"os"
	"syscall"
	"unsafe"
)

// readAt bypasses Go's scheduler, which would slow the floor down.
func readAt(f *os.File, p []byte, offset int64) (int, error) {
	// The kernel writes only within p.
	n, _, errno := syscall.RawSyscall6(syscall.SYS_PREAD64, f.Fd(), uintptr(unsafe.Pointer(&p[0])), uintptr(len(p)), uintptr(offset), 0, 0)
	if errno != 0 {
		return 0, errno
	}
	return int(n), nil
}
