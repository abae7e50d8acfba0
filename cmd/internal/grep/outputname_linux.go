package grep

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
)

// onlyName returns the last element of the one path of a regular file, or "" if it may have others.
func onlyName(w io.Writer, info fs.FileInfo) (name string) {
	conn, err := w.(*os.File).SyscallConn()
	if err != nil || info.Sys().(*syscall.Stat_t).Nlink != 1 {
		return ""
	}
	conn.Control(func(fd uintptr) {
		path, _ := os.Readlink("/proc/self/fd/" + strconv.Itoa(int(fd)))
		if there, err := os.Lstat(path); err == nil && os.SameFile(there, info) {
			name = filepath.Base(path)
		}
	})
	return name
}
