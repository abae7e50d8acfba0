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
	console   *cli.Console
	separator []byte // between groups of context

	mu      sync.Mutex
	turned  sync.Cond
	turn    atomic.Int64
	stopped atomic.Bool // no more turns will come
	held    atomic.Int64

	// These belong to the file whose turn it is.
	grouped bool // an earlier file had a group
	failed  bool // an earlier file had an error
}

func newOutput(console *cli.Console, separator []byte) *output {
	o := &output{console: console, separator: separator}
	o.turned.L = &o.mu
	return o
}

// endTurn passes the turn on from f, or ends all turns.
func (o *output) endTurn(f *fileOutput, stop bool) {
	o.grouped = o.grouped || f.grouped
	o.mu.Lock()
	defer o.mu.Unlock()
	if stop {
		o.stopped.Store(true)
	} else {
		o.turn.Add(1)
	}
	o.turned.Broadcast()
}

// A fileOutput is the output of one file.
type fileOutput struct {
	*output
	seq      int64
	buffer   []byte
	size     int64 // of all that was written
	grouped  bool  // this file has a group
	separate bool  // and a separator is due if an earlier one had
}

func (f *fileOutput) hasTurn() bool { return f.turn.Load() == f.seq }

// awaitTurn returns errDone if the search ends first.
func (f *fileOutput) awaitTurn() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	for !f.hasTurn() {
		if f.stopped.Load() {
			return errDone
		}
		f.turned.Wait()
	}
	return nil
}

// startGroup precedes lines that do not follow on from the last ones printed.
func (f *fileOutput) startGroup() error {
	if f.grouped {
		return f.write(f.separator)
	}
	f.grouped, f.separate = true, true
	return nil
}

func (f *fileOutput) write(p []byte) error {
	if len(p) == 0 {
		return nil
	}
	f.size += int64(len(p))
	if !f.hasTurn() {
		if f.held.Load()+int64(len(p)) <= mostHeld {
			f.held.Add(int64(len(p)))
			f.buffer = append(f.buffer, p...)
			return nil
		}
		if err := f.awaitTurn(); err != nil {
			return err
		}
	}
	if err := f.release(); err != nil {
		return err
	}
	_, err := f.console.Write(p)
	return err
}

// release writes what is held, and reports any failure to write so far. It must
// be the file's turn.
func (f *fileOutput) release() error {
	if f.size == 0 && !f.separate {
		return nil // as most files of a tree do, without touching what is shared
	}
	if f.separate && f.output.grouped {
		f.console.Write(f.separator) // a failure shows in the next write
	}
	_, err := f.console.Write(f.buffer)
	f.held.Add(-int64(len(f.buffer)))
	if f.buffer, f.separate = f.buffer[:0], false; cap(f.buffer) > mostKept {
		f.buffer = nil
	}
	return err
}
