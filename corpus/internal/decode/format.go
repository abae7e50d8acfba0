package decode

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// A format is a way to compress a stream.
type format struct {
	name string
	// decode sends the content of in down p. It returns nil at a proper end.
	decode func(p *decompressor, in *stored) error
}

var (
	gzipFormat  = format{"gzip", decodeGzip}
	zstdFormat  = format{"zstd", decodeZstd}
	bzip2Format = format{"bzip2", decodeBzip2}
	xzFormat    = format{"xz", decodeXZ}
)

// sniffFormat returns the format that the input begins with, or nil.
func sniffFormat(p *peeker) *format {
	first, _ := p.at(0)
	switch {
	case p.has(0, "\x1f\x8b"):
		if method, ok := p.at(2); !ok || method == 8 {
			return &gzipFormat
		}
	case p.has(0, "\x28\xb5\x2f\xfd"):
		return &zstdFormat
	case first&0xf0 == 0x50 && p.has(1, "\x2a\x4d\x18"):
		// A skippable frame, as pzstd writes first. Text has no zero where
		// the frame has the high byte of its length.
		if p.has(7, "\x00") {
			return &zstdFormat
		}
	case p.has(0, "\xfd7zXZ\x00"):
		return &xzFormat
	case isBzip2(p):
		return &bzip2Format
	}
	return nil
}

// isBzip2 looks past the magic numbers, which are all printable.
func isBzip2(p *peeker) bool {
	if !p.has(0, "BZh") {
		return false
	}
	if level, _ := p.at(3); level < '1' || level > '9' {
		return false
	}
	if p.has(4, "\x17\x72\x45\x38\x50\x90") {
		return true // an empty stream
	}
	if !p.has(4, "1AY&SY") {
		return false
	}
	// After a checksum come the high bits of an index below 900,000.
	if high, ok := p.at(14); ok {
		return high <= 900_000>>17
	}
	return !utf8.Valid(p.head)
}

// explain words a decoder's error for the user.
func (f *format) explain(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return fmt.Errorf("truncated %s data: %w", f.name, io.ErrUnexpectedEOF)
	}
	cause := strings.TrimPrefix(strings.TrimPrefix(err.Error(), f.name+": "), f.name+" data invalid: ")
	return fmt.Errorf("corrupt %s data: %s", f.name, cause)
}

const storedBufferSize = 128 << 10

func decodeZstd(p *decompressor, in *stored) error {
	// With a concurrency of one the decoder would wait on a pipe to fill a buffer.
	r, err := zstd.NewReader(bufio.NewReaderSize(in, storedBufferSize),
		zstd.WithDecoderConcurrency(min(max(p.threads, 2), 4)), zstd.WithDecoderLowmem(false), zstd.WithDecoderMaxWindow(1<<31))
	if err != nil {
		return err
	}
	defer r.Close()
	return p.copyFrom(r)
}

func decodeBzip2(p *decompressor, in *stored) error {
	return p.copyFrom(bzip2.NewReader(bufio.NewReaderSize(in, storedBufferSize)))
}

func decodeXZ(p *decompressor, in *stored) error {
	tail := &tailReader{r: in}
	r, err := xz.NewReader(bufio.NewReaderSize(tail, storedBufferSize))
	if err != nil {
		return err
	}
	if err := p.copyFrom(r); err != nil {
		return err
	}
	// The decoder takes a stream that is cut between blocks for a whole one.
	if tail.last != [2]byte{'Y', 'Z'} {
		return io.ErrUnexpectedEOF
	}
	return nil
}

// A tailReader remembers the last two bytes before any padding of zeros.
type tailReader struct {
	r    io.Reader
	last [2]byte
}

func (t *tailReader) Read(p []byte) (int, error) {
	n, err := t.r.Read(p)
	end := n
	for end > 0 && p[end-1] == 0 {
		end--
	}
	for _, b := range p[max(end-2, 0):end] {
		t.last = [2]byte{t.last[1], b}
	}
	return n, err
}
