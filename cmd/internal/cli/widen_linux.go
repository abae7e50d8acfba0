package cli

import (
	"io"

	"golang.org/x/sys/unix"
)

// WidenPipe asks for a larger buffer if f is a pipe, so that its two ends wake
// each other less often. A refusal only costs speed.
func WidenPipe(f io.Writer) {
	withDescriptor(f, func(fd uintptr) { unix.FcntlInt(fd, unix.F_SETPIPE_SZ, 1<<20) })
}
