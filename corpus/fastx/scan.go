package fastx

import (
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/glush/glush/corpus"
	"github.com/glush/glush/corpus/internal/chunk"
	"github.com/glush/glush/corpus/internal/pipeline"
	"github.com/glush/glush/internal/pages"
)

const defaultBlockSize = 256 << 10

// Scan reads r to its end. It calls work on every batch, on up to opts.Workers
// goroutines numbered from 0, and then deliver, one batch at a time and in the
// order of the input. work may leave its results in the R, which is zero or
// was used for an earlier batch. A batch is valid until deliver returns.
//
// Scan begins where earlier reads of r left off. If r is a *corpus.Source of a
// plain file, the workers read it side by side, and a file that loses its end
// meanwhile gives corpus.ErrShrank.
//
// Scan stops at the first error, after delivering what came before it. It reads
// ahead, and waits for a Read that is under way; deliver can cut that short by
// closing r. The exception is a *corpus.Source of a pipe or terminal of the
// operating system, which is then good only for Close.
func Scan[R any](r io.Reader, opts Options, work func(worker int, b *Batch, result *R), deliver func(b *Batch, result *R) error) error {
	type job struct {
		buffer []byte
		read   chunk.Chunk // within buffer
		batch  Batch
		result R
		number int64
	}
	in, p := chunksOf(r), newParser(opts)
	blockSize, workers := opts.BlockSize, opts.Workers
	if blockSize <= 0 {
		blockSize = defaultBlockSize
	}
	unread, isFile := in.Unread()
	if isFile && unread <= int64(blockSize) {
		blockSize, workers = int(unread), 1
	}
	// Blocks are read and searched in any order, but parsed in turn.
	turns := newTurns(isFile)
	claimed, ended := int64(0), false
	return chunk.Run(in, &pipeline.Pipeline[job]{
		Workers: workers,
		Next: func(j *job) (bool, error) {
			if ended {
				return false, nil
			}
			if j.buffer == nil {
				j.buffer = pages.Make(blockSize)
			}
			j.read, j.number = in.Claim(j.buffer), claimed
			claimed++
			ended = j.read.Last
			return true, nil
		},
		Work: func(worker int, j *job) error {
			j.read.Load()
			// Once FASTQ has needed the newlines, they are found outside the turn.
			if b := &j.batch; len(b.newlines) > 0 {
				b.newlines = appendNewlines(b.newlines[:0], j.read.Data)
			}
			turns.wait(j.number)
			if err := p.parse(&j.batch, j.read.Data, j.read.Last && j.read.Err == nil); err != nil {
				j.read.Err = err
			}
			turns.pass()
			work(worker, &j.batch, &j.result)
			return nil
		},
		Deliver: func(j *job) error {
			if err := deliver(&j.batch, &j.result); err != nil {
				return err
			}
			return j.read.Err
		},
	})
}

// chunksOf returns the block reader for r.
func chunksOf(r io.Reader) *chunk.Reader {
	if source, ok := r.(*corpus.Source); ok {
		return (*chunk.Reader)(source)
	}
	return (*chunk.Reader)(corpus.Excerpt(r))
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
