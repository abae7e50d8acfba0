//go:build !linux || !(amd64 || arm64)

package main

import (
	"io"
	"os"
)

func readAt(f *os.File, p []byte, offset int64) (int, error) {
	n, err := f.ReadAt(p, offset)
	if err == io.EOF {
		err = nil
	}
	return n, err
}
