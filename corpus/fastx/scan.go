package fastx

import (
	"errors"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/glush/glush/corpus"
	"github.com/glush/glush/corpus/internal/pread"
	"github.com/glush/glush/internal/pages"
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
		number int64
	}
	in, p := newInput(r, opts.BlockSize), newParser(opts)
	// Blocks are read and searched in any order, but parsed in turn.
	turns, claimed := newTurns(in.file != nil), int64(0)
	pipeline := corpus.Pipeline[job]{
		Workers: opts.Workers,
		Next: func(j *job) (bool, error) {
			j.number = claimed
			claimed++
			return in.claim(&j.block), nil
		},
		Work: func(worker int, j *job) error {
			in.load(&j.block)
			// Once FASTQ has needed the newlines, they are found outside the turn.
			if b := &j.batch; len(b.newlines) > 0 {
				b.newlines = appendNewlines(b.newlines[:0], j.data)
			}
			turns.wait(j.number)
			if err := p.parse(&j.batch, j.data, j.last && j.err == nil); err != nil {
				j.err = err
			}
			turns.pass()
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

// turns lets numbered jobs through one at a time, in order.
type turns struct {
	spin    bool
	next    atomic.Int64
	mu      sync.Mutex
	changed sync.Cond
}

func newTurns(spin bool) *turns {
	t := &turns{spin: spin}
	t.changed.L = &t.mu
	return t
}

// wait returns when it is the turn of job n. The job before is parsed in less
// time than it takes to sleep and be woken, so the next in line may spin for a while.
// That does not pay on a stream, whose producer needs the core.
func (t *turns) wait(n int64) {
	const patience = 200 * time.Microsecond
	for start := time.Now(); t.spin && t.next.Load() == n-1 && time.Since(start) < patience; {
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	for t.next.Load() != n {
		t.changed.Wait()
	}
}

func (t *turns) pass() {
	t.mu.Lock()
	t.next.Add(1)
	t.mu.Unlock()
	t.changed.Broadcast()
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
		b.data = pages.Make(n)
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
	n, err := pread.At(in.file, b.data, b.offset)
	if err == io.EOF {
		err = errors.New("the file shrank while it was being read")
	}
	b.data, b.err = b.data[:n], err
}
