package fastx

import (
	"io"
	"os"

	"github.com/glush/glush/corpus"
	"github.com/glush/glush/internal/input"
	"github.com/glush/glush/internal/input/chunk"
	"github.com/glush/glush/internal/pages"
	"github.com/glush/glush/internal/seqfile"
)

// An intake hands out the chunks of a reader, beginning with those that were read
// to tell its format.
type intake struct {
	source *input.Source
	total  int64 // the size of the input, or 0 if that is unknown
	chunks *chunk.Reader
	size   int // of a chunk
	ahead  []chunk.Chunk
	ended  error // for Read
}

func newIntake(r io.Reader, size int) *intake {
	var source *input.Source
	switch r := r.(type) {
	case *input.Source:
		source = r
	case *corpus.Source:
		source = (*input.Source)(r)
	default:
		source = input.Excerpt(r)
	}
	total, _ := source.Chunks().Unread()
	return &intake{source: source, total: total, chunks: source.Chunks(), size: size}
}

// A plainFile is input that lies in the bytes [start, size) of a file as it is.
type plainFile struct {
	*os.File
	start, size int64
}

func (f *plainFile) content() io.ReaderAt {
	return io.NewSectionReader(f.File, f.start, f.size-f.start)
}

// unreadFile returns the input if it is a plain file of which nothing has been read, and else nil.
func (in *intake) unreadFile() *plainFile {
	if file, start, size, ok := in.source.Plain(); ok && in.total == size-start {
		return &plainFile{file, start, size}
	}
	return nil
}

// detect reads ahead until the format is known.
func (in *intake) detect() seqfile.Format {
	var head []byte
	for {
		c := in.chunks.Claim(pages.Make(in.size))
		c.Load()
		if in.ahead = append(in.ahead, c); head == nil {
			head = c.Data[:len(c.Data):len(c.Data)]
		} else {
			head = append(head, c.Data...)
			in.ahead[len(in.ahead)-1].Data = head[len(head)-len(c.Data):] // A slow pipe keeps no buffer for each read.
		}
		if format := seqfile.Detect(head, c.Last); format != seqfile.Undecided {
			return format
		}
	}
}

// claim returns the next chunk, which is yet to be loaded. It lies in *buffer, which is made when first needed.
func (in *intake) claim(buffer *[]byte) chunk.Chunk {
	if len(in.ahead) > 0 {
		c := in.ahead[0]
		if in.ahead = in.ahead[1:]; len(in.ahead) == 0 && *buffer == nil && cap(c.Data) == in.size {
			*buffer = c.Data[:in.size] // usually the only one
		}
		return c
	}
	if *buffer == nil {
		*buffer = pages.Make(in.size)
	}
	return in.chunks.Claim(*buffer)
}

// Read implements io.Reader, for the formats that cut their own blocks.
func (in *intake) Read(p []byte) (int, error) {
	if in.ended != nil {
		return 0, in.ended
	}
	var c chunk.Chunk
	if len(in.ahead) == 0 {
		c = in.chunks.Claim(p)
		c.Load()
	} else if c = in.ahead[0]; copy(p, c.Data) < len(c.Data) {
		in.ahead[0].Data = c.Data[len(p):]
		return len(p), nil
	} else {
		in.ahead = in.ahead[1:]
	}
	if in.ended = c.Err; c.Last && c.Err == nil {
		in.ended = io.EOF
	}
	return len(c.Data), in.ended
}

// ReadLater implements seqfile.File.
func (in *intake) ReadLater(p []byte) (load func() error) {
	if unread, isFile := in.chunks.Unread(); !isFile || len(in.ahead) > 0 || unread <= int64(len(p)) {
		return nil
	}
	c := in.chunks.Claim(p)
	return func() error {
		if c.Load(); c.Err == nil && len(c.Data) < len(p) {
			return input.ErrShrank
		}
		return c.Err
	}
}
