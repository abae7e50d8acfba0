//go:build unix && (!linux || android)

package pread

import "syscall"

func noteWarm(bool) {}

func open(path string) (fd int, err error) { return syscall.Open(path, openFlags, 0) }

func closeFile(fd int) { syscall.Close(fd) }

func closeAll(files []int) {
	for _, file := range files {
		closeFile(file)
	}
}
