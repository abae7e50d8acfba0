//go:build unix

package corpus

import "syscall"

// readSmall reads a whole file, if it is shorter than buffer.
func readSmall(path string, buffer []byte) (n int, ok bool) {
	fd, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC|syscall.O_NONBLOCK, 0)
	if err != nil {
		return 0, false
	}
	defer syscall.Close(fd)
	// Only a read of nothing is the end: one that is short may precede an error.
	for n < len(buffer) {
		more, err := syscall.Pread(fd, buffer[n:], int64(n))
		if err != nil || more == 0 {
			return n, err == nil
		}
		n += more
	}
	return n, false
}
