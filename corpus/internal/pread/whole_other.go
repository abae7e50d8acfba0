//go:build !unix

package pread

import (
	"io"
	"io/fs"
	"os"
)

// Whole reads a whole file, if it is shorter than buffer. It does not read the file that
// except describes, which may be nil.
func Whole(path string, buffer []byte, except fs.FileInfo) (n int, ok bool) {
	f, err := os.Open(path)
	if err != nil {
		return 0, false
	}
	defer f.Close()
	if except != nil {
		if info, err := f.Stat(); err != nil || os.SameFile(info, except) {
			return 0, false
		}
	}
	n, err = io.ReadFull(f, buffer)
	return n, err == io.EOF || err == io.ErrUnexpectedEOF
}
