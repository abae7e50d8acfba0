// Package pread reads regular files, on many threads at once.
package pread

import "os"

// At is f.ReadAt, but quicker for what the system has in its cache. Missed says that
// some of the bytes are known to have come from the disk.
func At(f *os.File, p []byte, offset int64) (n int, missed bool, err error) {
	short := false
	if conn, err := f.SyscallConn(); err == nil {
		conn.Control(func(fd uintptr) { n, short = cached(fd, p, offset) })
	}
	if n == len(p) {
		return n, false, nil
	}
	more, err := f.ReadAt(p[n:], offset+int64(n))
	return n + more, short && more > 0, err
}
