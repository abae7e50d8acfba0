//go:build !linux

package cli

import "io"

// WidenPipe does nothing: only Linux lets a pipe be resized.
func WidenPipe(io.Writer) {}
