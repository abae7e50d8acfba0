package mapping

import (
	"math/bits"
	"os"

	"golang.org/x/sys/unix"
)

func mapFile(f *os.File, size int64) (data []byte) {
	conn, err := f.SyscallConn()
	if err != nil || bits.UintSize < 64 {
		return nil
	}
	conn.Control(func(fd uintptr) {
		// Threads that take turns at a file do not look sequential to the kernel, which
		// would then read too little ahead of them from the disk.
		unix.Fadvise(int(fd), 0, 0, unix.FADV_SEQUENTIAL)
		data, _ = unix.Mmap(int(fd), 0, int(size), unix.PROT_READ, unix.MAP_SHARED)
	})
	return data
}

func unmap(data []byte) { unix.Munmap(data) }

// release unmaps pages until they are next used.
func release(data []byte) { unix.Madvise(data, unix.MADV_DONTNEED) }
