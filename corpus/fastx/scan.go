package fastx

import (
	"errors"
	"io"
	"os"

	"github.com/glush/glush/corpus"
)

const defaultBlockSize = 256 << 10

// Scan reads r to its end. It calls work on every batch, on up to opts.Workers
// goroutines numbered from 0, and then deliver, one batch at a time and in the
// order of the input. work may leave its results in the R, which is zero or
// was used for an earlier batch. A batch is valid until deliver returns.
//
// Scan stops at the first error, after delivering what came before it. If r is
// a *corpus.Source of a plain file, the workers read it side by side.
func Scan[R any](r io.Reader, opts Options, work func(worker int, b *Batch, result *R), deliver func(b *Batch, result *R) error) error {
	type job struct {
		block
		batch  Batch
		result R
		// Blocks are read and searched in any order, but parsed in turn.
		turn, parsed chan struct{}
	}
	in, p := newInput(r, opts.BlockSize), parser{Options: opts, line: 1}
	turn := make(chan struct{})
	close(turn)
	pipeline := corpus.Pipeline[job]{
		Workers: opts.Workers,
		Next: func(j *job) (bool, error) {
			j.turn, j.parsed = turn, make(chan struct{})
			turn = j.parsed
			return in.claim(&j.block), nil
		},
		Work: func(worker int, j *job) error {
			in.load(&j.block)
			<-j.turn
			if err := p.parse(&j.batch, j.data, j.last && j.err == nil); err != nil {
				j.err = err
			}
			close(j.parsed)
			work(worker, &j.batch, &j.result)
			return nil
		},
		Deliver: func(j *job) error {
			if err := deliver(&j.batch, &j.result); err != nil {
				return err
			}
			return j.err
		},
	}
	if in.file != nil && in.size-in.offset <= int64(in.blockSize) {
		pipeline.Workers = 1
	}
	return pipeline.Run()
}

// An input hands out the blocks of a stream or of a plain file.
type input struct {
	stream       io.Reader
	file         *os.File // if set, bytes [offset, size) are yet to be claimed
	offset, size int64
	blockSize    int
	done         bool
}

type block struct {
	data   []byte
	offset int64
	last   bool
	err    error // what ended the input after data
}

func newInput(r io.Reader, blockSize int) *input {
	in := &input{stream: r, blockSize: blockSize}
	if blockSize <= 0 {
		in.blockSize = defaultBlockSize
	}
	if source, ok := r.(*corpus.Source); ok {
		in.file, in.offset, in.size, _ = source.Plain()
	}
	return in
}

// claim makes b the next block, if there is one. Calls must not overlap.
func (in *input) claim(b *block) bool {
	if in.done {
		return false
	}
	n := in.blockSize
	if in.file != nil {
		n = int(min(int64(n), in.size-in.offset))
	}
	if cap(b.data) < n {
		b.data = make([]byte, n)
	}
	b.data, b.offset, b.err = b.data[:n], in.offset, nil
	if in.file != nil {
		in.offset += int64(n)
		in.done = in.offset == in.size
	} else {
		n, err := in.stream.Read(b.data)
		b.data, in.done = b.data[:n], err != nil
		if err != io.EOF {
			b.err = err
		}
	}
	b.last = in.done
	return true
}

// load reads a claimed block of a plain file.
func (in *input) load(b *block) {
	if in.file == nil {
		return
	}
	n, err := in.file.ReadAt(b.data, b.offset)
	if err == io.EOF {
		err = errors.New("the file shrank while it was being read")
	}
	b.data, b.err = b.data[:n], err
}
