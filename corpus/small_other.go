//go:build !unix

package corpus

import (
	"io"
	"os"
)

// readSmall reads a whole file, if it is shorter than buffer.
func readSmall(path string, buffer []byte) (n int, ok bool) {
	f, err := os.Open(path)
	if err != nil {
		return 0, false
	}
	defer f.Close()
	n, err = io.ReadFull(f, buffer)
	return n, err == io.EOF || err == io.ErrUnexpectedEOF
}
