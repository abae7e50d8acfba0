package seqfile

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/glush/glush/internal/pages"
)

// maxUnit bounds a line, or a record of BAM, which is held whole.
const maxUnit = 1 << 30

var errTooLong = errors.New("a line or a read takes up more than 1 GiB")

// A Framer cuts a stream into blocks of whole units, such as lines.
type Framer struct {
	R    io.Reader
	Size int // of a block, unless a single unit is longer
	// Whole returns the length of the whole units at the start of data. There is none within data[:seen].
	Whole func(data []byte, seen int) int

	rest []byte // read, and not yet handed out
}

// Next returns the next block, in buffer if that has room. At the end of the input it
// returns io.EOF, with all that is left: whole units, and perhaps the start of another.
func (f *Framer) Next(buffer []byte) ([]byte, error) {
	if cap(buffer) < f.Size || cap(buffer) > 16*f.Size {
		buffer = pages.Make(f.Size)
	}
	data := append(buffer[:0], f.rest...)
	for {
		seen := len(data)
		if seen >= maxUnit {
			return data[:0], errTooLong
		}
		room := f.Size - seen
		if room <= 0 {
			room = min(seen, maxUnit-seen)
		}
		data = slices.Grow(data, min(room, max(cap(data)-seen, 1)))
		n, err := f.R.Read(data[seen:min(seen+room, cap(data))])
		data = data[:seen+n]
		if err == io.EOF {
			return data, err
		}
		if whole := f.Whole(data, seen); whole > 0 || err != nil {
			f.rest = append(f.rest[:0], data[whole:]...)
			return data[:whole], err
		}
	}
}

// WholeLines is a Framer's Whole, for lines that end in eol.
func WholeLines(data []byte, seen int, eol byte) int {
	if i := bytes.LastIndexByte(data[seen:], eol); i >= 0 {
		return seen + i + 1
	}
	return 0
}
