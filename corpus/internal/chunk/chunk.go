// Package chunk is the one block reader: searches by lines, across lines and in
// sequences all get their input from it.
//
// It cuts an input into chunks with no regard to content. Reading has two steps, so
// that threads can share a file. Claim takes the next chunk, and calls to it must not
// overlap. Load then fetches the bytes, on any thread. A stream can only be read in
// order, so there Claim does all the work. Map may stand in for Load.
package chunk

import (
	"errors"
	"io"
	"os"
	"time"

	"github.com/glush/glush/corpus/internal/decode"
	"github.com/glush/glush/corpus/internal/mapping"
	"github.com/glush/glush/corpus/internal/pipeline"
	"github.com/glush/glush/corpus/internal/pread"
)

// ErrShrank reports a file that lost its end while it was being read.
var ErrShrank = errors.New("file shrank during the search")

// mostEmptyReads is how often in a row a stream may give neither bytes nor an error.
const mostEmptyReads = 100

// A Reader hands out the chunks of one input.
type Reader struct {
	source *decode.Source
	live   bool // a read may wait for a writer

	// Set if the content is bytes [start, end) of a regular file.
	file       *os.File
	start, end int64
	next       int64         // the first byte that is neither read nor claimed
	claimed    bool          // so source has fallen behind next
	mapped     *mapping.File // if AllowMapping has succeeded

	skip      extent // the next bytes to pass over, if any
	leastSkip int64
}

// A Chunk is one read's worth of input.
type Chunk struct {
	Data    []byte
	Skipped int64 // NULs of a hole that lie between the last chunk and this one
	Last    bool  // nothing follows
	Err     error // why, if that is not the end of the input

	Mapped bool // Data is lent by package mapping, whose rules apply

	buffer   []byte  // for Data
	unloaded *Reader // set until Data has been read from the file
	position int64   // of Data in the file

	lender *mapping.File // if Map has asked it for Data
	asked  time.Time
}

// NewReader returns a Reader of a source that has not been read yet.
func NewReader(source *decode.Source) *Reader {
	r := &Reader{source: source}
	r.file, r.start, r.end, _ = source.Plain()
	r.next = r.start
	_, stored := source.Progress()
	r.live = stored == 0
	return r
}

// Source returns what r reads.
func (r *Reader) Source() *decode.Source { return r.source }

// Unread returns how many bytes are left, if the input is a file whose chunks can be
// loaded side by side.
func (r *Reader) Unread() (n int64, isFile bool) { return max(r.end-r.next, 0), r.file != nil }

// Read implements io.Reader. It goes on after the last chunk claimed, and the next
// chunk goes on after it.
func (r *Reader) Read(p []byte) (n int, err error) {
	if r.claimed {
		n, err = r.file.ReadAt(p, r.next)
	} else {
		n, err = r.source.Read(p)
	}
	r.next += int64(n)
	return n, err
}

// Claim returns the next chunk, which lies in buffer. It fills the buffer, except
// at the end, before a hole that is skipped, and where that would mean waiting for a writer.
func (r *Reader) Claim(buffer []byte) Chunk {
	if r.file == nil {
		return r.readStream(buffer)
	}
	skipped, readable := r.passHole()
	size := min(int64(len(buffer)), readable)
	c := Chunk{Data: buffer[:size], buffer: buffer[:size], Skipped: skipped, Last: r.next+size >= r.end, unloaded: r, position: r.next}
	r.next += size
	r.claimed = true
	return c
}

func (r *Reader) readStream(buffer []byte) Chunk {
	want := len(buffer)
	if r.live {
		want = min(want, 1)
	}
	var size, emptyReads int
	var err error
	for size < want && err == nil {
		var n int
		n, err = r.source.Read(buffer[size:])
		size += n
		emptyReads++
		if n > 0 {
			emptyReads = 0
		} else if err == nil && emptyReads > mostEmptyReads {
			err = io.ErrNoProgress
		}
	}
	c := Chunk{Data: buffer[:size], Last: err != nil}
	if err != io.EOF {
		c.Err = err
	}
	return c
}

// AllowMapping lets Map succeed on the chunks of a file, until Close.
func (r *Reader) AllowMapping() { r.mapped = mapping.Open(r.file, r.end) }

// Close closes the source.
func (r *Reader) Close() error {
	if r.mapped != nil {
		r.mapped.Close()
		r.mapped = nil
	}
	return r.source.Close()
}

// Map makes Data the file's own pages, if that is cheaper than Load, which may still follow.
func (c *Chunk) Map() bool {
	if r := c.unloaded; r != nil && r.mapped != nil && len(c.Data) > 0 {
		c.lender, c.asked = r.mapped, time.Now()
		if data := r.mapped.Lend(int(c.position), len(c.Data)); data != nil {
			c.Data, c.Mapped = data, true
		}
	}
	return c.Mapped
}

// Searched ends the work on a chunk that began with Map. Its time guides later calls of that.
func (c *Chunk) Searched() {
	if c.lender != nil {
		c.lender.Report(c.Mapped, time.Since(c.asked))
	}
}

// Load fills in Data, unless Claim has. After a failure the chunk is shorter, and
// is the last.
func (c *Chunk) Load() {
	r := c.unloaded
	if r == nil {
		return
	}
	c.Data, c.Mapped, c.unloaded = c.buffer, false, nil
	n, err := pread.At(r.file, c.Data, c.position)
	if err == nil && len(c.Data) > 0 {
		return
	}
	if err == nil || err == io.EOF {
		// Files under /sys claim more bytes than they hold, and go on claiming them.
		// Any other file that ends early has been cut.
		endedEarly := err == io.EOF && c.position > r.start
		err = nil
		if endedEarly || r.HasShrunk() {
			err = ErrShrank
		}
	}
	c.Data, c.Last, c.Err = c.Data[:n], true, err
}

// HasShrunk reports whether the file is shorter than it was.
func (r *Reader) HasShrunk() bool {
	info, err := r.file.Stat()
	return err != nil || info.Size() < r.end
}

// Run runs a pipeline whose Next claims the chunks of r. After an error it waits for
// a read that is under way, since the caller is then free to close or reuse its
// reader. It does not wait for a pipe or terminal, which may stay silent for ever.
func Run[J any](r *Reader, p *pipeline.Pipeline[J]) error {
	if r.source.IsSystemStream() {
		return p.Run()
	}
	return p.RunAndWait()
}
