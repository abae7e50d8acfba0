//go:build !android

package pread

import (
	"sync/atomic"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/glush/glush/internal/mechanism"
)

// resting counts the reads to pass over after a file system has refused one. Only
// those that keep files in the page cache accept.
var resting atomic.Int32

// cached reads the start of a file into p, as far as it can without waiting, and returns how much that is.
//
// Such a read need not be announced to Go's scheduler, which takes one that lasts
// 20 µs for blocked, and wakes another thread to replace it.
func cached(fd uintptr, p []byte) int {
	if !mechanism.CachedReads.On() || len(p) == 0 || resting.Load() > 0 && resting.Add(-1) >= 0 {
		return 0
	}
	vector := unix.Iovec{Base: &p[0]}
	vector.SetLen(len(p))
	// The kernel writes only within the one vector, which lies in p.
	got, _, errno := syscall.RawSyscall6(unix.SYS_PREADV2, fd, uintptr(unsafe.Pointer(&vector)), 1, 0, 0, unix.RWF_NOWAIT)
	if errno == 0 {
		mechanism.CachedReads.Ran()
		return int(got)
	}
	if errno != unix.EAGAIN {
		resting.Store(64)
	}
	return 0
}
