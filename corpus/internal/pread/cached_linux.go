//go:build !android

package pread

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// longest bounds a read that the scheduler cannot interrupt.
const longest = 4 << 20

// cached reads as much of p as it can without waiting, and returns how much that is.
//
// Such a read need not be announced to Go's scheduler, which takes one that lasts
// 20 µs for blocked, and wakes another thread to replace it. For every block of
// a large file, that costs a fifth as much as the reading.
func cached(f *os.File, p []byte, offset int64) (n int) {
	conn, err := f.SyscallConn()
	if err != nil || len(p) == 0 || offset < 0 {
		return 0
	}
	conn.Control(func(fd uintptr) {
		vector := unix.Iovec{Base: &p[0]}
		vector.SetLen(min(len(p), longest))
		// The kernel writes only within the one vector, which lies in p.
		read, _, errno := unix.RawSyscall6(unix.SYS_PREADV2, fd, uintptr(unsafe.Pointer(&vector)), 1, uintptr(offset), uintptr(offset>>32), unix.RWF_NOWAIT)
		if errno == 0 {
			n = int(read)
		}
	})
	return n
}
