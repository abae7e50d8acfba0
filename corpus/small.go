package corpus

import (
	"io"

	"github.com/glush/glush/corpus/internal/pread"
)

// ScanSmall is Open and Scan for a regular file that fits in one block and needs
// no decoding, as most in a source tree do. It takes three system calls and
// allocates next to nothing. For any other file, and after any failure to read, it
// reports false without having called h.
func (c *Cutter[R]) ScanSmall(path string, opts Options, h Handler[R]) (ok bool, err error) {
	if opts.Encoding != "" {
		return false, nil
	}
	s := c.newScan(nil, h)
	defer s.release()
	k := s.newChunk()
	n, ok := pread.Whole(path, k.buffer)
	s.peeker = peeker{head: k.buffer[:n], err: io.EOF}
	if !ok || sniffArchive(&s.peeker) != nil || sniffMark(&s.peeker) != nil {
		return false, nil
	}
	k.data, k.offset, k.last, k.err, k.mark = k.buffer[:n], 0, true, nil, tallyMark{}
	s.work(k)
	if err := s.deliver(k); err != errEnd {
		return true, err
	}
	return true, nil
}
