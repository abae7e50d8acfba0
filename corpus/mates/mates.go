// Package mates reads the two files of paired reads in step.
package mates

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/glush/glush/corpus/fastx"
)

// A Read is a whole record of either file.
type Read struct {
	ID     []byte
	Text   []byte // as fastx.Batch.AppendRecord gives it
	Marked bool
}

// A Marker looks at a batch, and sets marks[i] to mark the read of which it has Parts[i].
// It is called as fastx.Scan calls work.
type Marker func(worker int, b *fastx.Batch, marks []bool)

// An Error is a fault in one of the two files.
type Error struct {
	File int // 0 or 1
	Err  error
}

func (e *Error) Error() string { return e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// Scan reads both files side by side, each with its own Marker, and calls deliver for
// each pair, in order. The reads are valid until it returns.
//
// It is an *Error if the IDs of a pair differ by more than a closing 1 and 2, as in /1
// and /2, or if one file has more reads than the other.
func Scan(files [2]io.Reader, opts fastx.Options, markers [2]Marker, deliver func(first, second *Read) error) error {
	var streams [2]*stream
	var running sync.WaitGroup
	stop := make(chan struct{})
	defer running.Wait()
	defer close(stop)
	for i := range streams {
		streams[i] = &stream{batches: make(chan []Read), used: make(chan struct{}), stop: stop}
		running.Go(func() { streams[i].run(files[i], opts, markers[i]) })
	}
	for pairs := int64(0); ; pairs++ {
		var reads [2]*Read
		for i, s := range streams {
			if reads[i] = s.next(); reads[i] == nil && s.err != nil {
				return &Error{i, s.err}
			}
		}
		switch first, second := reads[0], reads[1]; {
		case first == nil && second == nil:
			return nil
		case first == nil:
			return &Error{0, fmt.Errorf("it ends after %d reads, but the file of their mates goes on", pairs)}
		case second == nil:
			return &Error{1, fmt.Errorf("it ends after %d reads, but the file of their mates goes on", pairs)}
		case !areMates(first.ID, second.ID):
			return &Error{1, fmt.Errorf("read %d is %.80q, but its mate is %.80q: the files are out of step", pairs+1, second.ID, first.ID)}
		}
		if err := deliver(reads[0], reads[1]); err != nil {
			return err
		}
	}
}

// areMates also takes 1 and 3, as runs with an index read between the two have.
func areMates(a, b []byte) bool {
	last := len(a) - 1
	if last < 1 || len(b) != len(a) || a[last] == b[last] {
		return bytes.Equal(a, b)
	}
	isNumber := func(c byte) bool { return '1' <= c && c <= '3' }
	return bytes.Equal(a[:last], b[:last]) && isNumber(a[last]) && isNumber(b[last]) && bytes.IndexByte([]byte("/._"), a[last-1]) >= 0
}

// A stream lends the reads of one file, a batch at a time.
type stream struct {
	batches chan []Read // closed at the end
	used    chan struct{}
	stop    <-chan struct{}
	err     error // may be read once batches is closed

	// Of the borrower.
	unread   []Read
	borrowed bool
}

// next returns nil at the end.
func (s *stream) next() *Read {
	for len(s.unread) == 0 {
		if s.borrowed {
			s.used <- struct{}{}
		}
		if s.unread, s.borrowed = <-s.batches; !s.borrowed {
			return nil
		}
	}
	read := &s.unread[0]
	s.unread = s.unread[1:]
	return read
}

var errStopped = errors.New("the scan was stopped")

func (s *stream) run(file io.Reader, opts fastx.Options, marker Marker) {
	defer close(s.batches)
	var joiner joiner
	s.err = fastx.Scan(file, opts, func(worker int, b *fastx.Batch, marks *[]bool) {
		*marks = append((*marks)[:0], make([]bool, len(b.Parts))...)
		marker(worker, b, *marks)
	}, func(b *fastx.Batch, marks *[]bool) error {
		reads, err := joiner.join(b, *marks)
		if err != nil {
			return err
		}
		select {
		case s.batches <- reads:
		case <-s.stop:
			return errStopped
		}
		select {
		case <-s.used:
			return nil
		case <-s.stop:
			return errStopped
		}
	})
}

// A joiner makes whole reads of the parts of batches.
type joiner struct {
	reads   []Read
	open    Read   // the one that the last batch ended in
	scratch []byte // for the texts that do not stand in the batch
}

// join returns the reads that end in b. They are valid as long as b is.
func (j *joiner) join(b *fastx.Batch, marks []bool) ([]Read, error) {
	j.reads, j.scratch = j.reads[:0], j.scratch[:0]
	for i := range b.Parts {
		p := &b.Parts[i]
		text := p.Raw
		switch {
		case !p.Last:
			j.open = Read{Text: b.AppendRecord(j.open.Text, i), Marked: j.open.Marked || marks[i]}
			if len(j.open.Text) > fastx.MaxPart {
				return nil, fmt.Errorf("the read %.80q takes up more than 1 GiB", p.ID())
			}
			continue
		case len(j.open.Text) > 0 || len(text) == 0:
			start := len(j.scratch)
			j.scratch = b.AppendRecord(append(j.scratch, j.open.Text...), i)
			text = j.scratch[start:]
		}
		j.reads = append(j.reads, Read{p.ID(), text, j.open.Marked || marks[i]})
		j.open = Read{Text: j.open.Text[:0]}
	}
	return j.reads, nil
}
