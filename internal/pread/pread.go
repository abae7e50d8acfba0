// Package pread reads regular files, on many threads at once.
package pread

import "os"

// At is f.ReadAt, but quicker for what the system has in its cache.
func At(f *os.File, p []byte, offset int64) (int, error) {
	n := 0
	if conn, err := f.SyscallConn(); err == nil {
		conn.Control(func(fd uintptr) { n = cached(fd, p, offset) })
	}
	if n == len(p) {
		return n, nil
	}
	more, err := f.ReadAt(p[n:], offset+int64(n))
	return n + more, err
}
