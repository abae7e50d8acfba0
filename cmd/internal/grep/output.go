package grep

import (
	"sync"
	"sync/atomic"

	"github.com/glush/glush/cmd/internal/cli"
)

const (
	// mostHeld bounds the output held for all files whose turn has not come.
	mostHeld = 16 << 20
	// mostKept bounds the buffer that is passed on from one file to another.
	mostKept = 32 << 10
)

// An output lets files that are searched at once print in order. The file whose
// turn it is writes straight through. The others hold their output, and wait when
// too much is held.
type output struct {
	console *cli.Console

	mu      sync.Mutex
	turned  sync.Cond
	turn    atomic.Int64
	stopped atomic.Bool // no more turns will come
	held    atomic.Int64

	separated bool // an earlier file called Separate; it belongs to the file whose turn it is
}

func newOutput(console *cli.Console) *output {
	o := &output{console: console}
	o.turned.L = &o.mu
	return o
}

// endTurn passes the turn on from f, or ends all turns.
func (o *output) endTurn(f *fileOutput, stop bool) {
	o.separated = o.separated || f.separates
	o.mu.Lock()
	defer o.mu.Unlock()
	if stop {
		o.stopped.Store(true)
	} else {
		o.turn.Add(1)
	}
	o.turned.Broadcast()
}

// A fileOutput is the printer.Output of one file.
type fileOutput struct {
	shared *output
	seq    int64
	eager  bool // flush the console after each write

	buffer    []byte // what is held
	written   bool
	separates bool   // the next file is to be separated from this one
	separator []byte // due before buffer, if an earlier file separates
}

func (f *fileOutput) hasTurn() bool { return f.shared.turn.Load() == f.seq }

// awaitTurn returns errDone if the search ends first.
func (f *fileOutput) awaitTurn() error {
	o := f.shared
	o.mu.Lock()
	defer o.mu.Unlock()
	for !f.hasTurn() {
		if o.stopped.Load() {
			return errDone
		}
		o.turned.Wait()
	}
	return nil
}

func (f *fileOutput) Separate(separator []byte) error {
	if f.separates { // An earlier member of this archive has called.
		_, err := f.Write(separator)
		return err
	}
	f.separates, f.separator = true, separator
	return nil
}

func (f *fileOutput) Write(p []byte) (int, error) {
	o := f.shared
	f.written = true
	if !f.hasTurn() {
		if o.held.Load()+int64(len(p)) <= mostHeld {
			o.held.Add(int64(len(p)))
			f.buffer = append(f.buffer, p...)
			return len(p), nil
		}
		if err := f.awaitTurn(); err != nil {
			return 0, err
		}
	}
	if err := f.release(); err != nil {
		return 0, err
	}
	n, err := o.console.Write(p)
	if err == nil && f.eager {
		err = o.console.Flush()
	}
	return n, err
}

// release writes what is held, and reports any failure to write so far. It must
// be the file's turn.
func (f *fileOutput) release() error {
	if !f.written && f.separator == nil {
		return nil // as most files of a tree do, without touching what is shared
	}
	o := f.shared
	if o.separated {
		o.console.Write(f.separator) // a failure shows in the next write
	}
	_, err := o.console.Write(f.buffer)
	o.held.Add(-int64(len(f.buffer)))
	f.buffer, f.separator = f.buffer[:0], nil
	if cap(f.buffer) > mostKept {
		f.buffer = nil
	}
	return err
}
