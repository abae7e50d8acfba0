//go:build !android

package pread

import (
	"sync/atomic"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// longest bounds a read that the scheduler cannot interrupt.
const longest = 4 << 20

// resting counts the reads to pass over after a file system has refused one. Only
// those that keep files in the page cache accept.
var resting atomic.Int32

// cached reads as much of p as it can without waiting, and returns how much that is.
// Short says that the rest is not in the cache, or lies past the end of the file.
//
// Such a read need not be announced to Go's scheduler, which takes one that lasts
// 20 µs for blocked, and wakes another thread to replace it. For every block of
// a large file, that costs a fifth as much as the reading.
func cached(fd uintptr, p []byte, offset int64) (n int, short bool) {
	if len(p) == 0 || offset < 0 || resting.Load() > 0 && resting.Add(-1) >= 0 {
		return 0, false
	}
	vector := unix.Iovec{Base: &p[0]}
	want := min(len(p), longest)
	vector.SetLen(want)
	// The kernel writes only within the one vector, which lies in p.
	got, _, errno := syscall.RawSyscall6(unix.SYS_PREADV2, fd, uintptr(unsafe.Pointer(&vector)), 1, uintptr(offset), uintptr(offset>>32), unix.RWF_NOWAIT)
	if errno == 0 {
		return int(got), int(got) < want
	}
	if errno != unix.EAGAIN {
		resting.Store(64)
	}
	return 0, errno == unix.EAGAIN
}
