//go:build !unix

package pread

import (
	"io"
	"os"
)

// Whole reads a whole file, if it is shorter than buffer.
func Whole(path string, buffer []byte) (n int, ok bool) {
	f, err := os.Open(path)
	if err != nil {
		return 0, false
	}
	defer f.Close()
	n, err = io.ReadFull(f, buffer)
	return n, err == io.EOF || err == io.ErrUnexpectedEOF
}
