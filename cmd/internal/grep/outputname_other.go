//go:build !linux

package grep

import (
	"io"
	"io/fs"
)

func onlyName(io.Writer, fs.FileInfo) string { return "" }
