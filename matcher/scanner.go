package matcher

import (
	"errors"
	"io"

	"github.com/glush/glush/matcher/internal/dfa"
)

// A Scanner finds in a stream the matches that [Regexp.FindAllIndex] would find
// in all of its bytes, however the reader cuts them. It holds only the bytes that
// a match under way may still need. It is used like a [bufio.Scanner].
type Scanner struct {
	w       window
	r       io.Reader
	batch   []dfa.Match
	index   int // of the current match in batch
	started bool
	lent    bool // the buffer is the caller's
	eof     bool
	readErr error // held back until the matches before it have been given
	err     error
}

// NewScanner returns a Scanner for the matches of re in r.
func (re *Regexp) NewScanner(r io.Reader) *Scanner {
	s := &Scanner{r: r}
	m := re.e.get()
	s.w.text = m.buffer
	s.w.reset(m)
	return s
}

// Buffer sets the buffer to start with, which may be nil, and the limit on the
// bytes of one match, by default [MaxMatchSize]. The buffer may grow to a few
// times the limit. It panics if scanning has begun.
func (s *Scanner) Buffer(buf []byte, limit int) {
	if s.started {
		panic("matcher: Buffer called after Scan")
	}
	s.w.text, s.w.limit, s.lent = buf[:0], clampLimit(limit), true
}

// clampLimit keeps sums of a limit and a length from overflowing.
func clampLimit(limit int) int { return min(max(limit, 1), never/4) }

// Scan advances to the next match. It returns false when there is none, or on an
// error, which [Scanner.Err] then returns.
func (s *Scanner) Scan() bool {
	s.index++
	return s.index < len(s.batch) || s.fill()
}

// fill finds the next batch of matches.
func (s *Scanner) fill() bool {
	// After a batch that was not full there is nothing to find before the next read.
	drained := 0 < len(s.batch) && len(s.batch) < len(s.w.batch) && s.w.search.Best.End < 0
	for s.started, s.index, s.batch = true, 0, nil; s.w.machine != nil; drained = false {
		if s.err == nil && !drained {
			s.batch, s.err = s.w.matches(s.eof)
		}
		switch {
		case len(s.batch) > 0:
			return true
		case s.err != nil || s.readErr != nil || s.eof || s.w.done:
			if s.err == nil {
				s.err = s.readErr
			}
			s.finish()
		default:
			s.read()
		}
	}
	return false
}

// match returns the current match, which is empty if there is none.
func (s *Scanner) match() (start, end int) {
	if s.index < len(s.batch) {
		return s.batch[s.index].Start, s.batch[s.index].End
	}
	return 0, 0
}

// finish leaves the machine, and a buffer of ordinary size, to the next Scanner.
func (s *Scanner) finish() {
	if !s.lent && cap(s.w.text) <= 2*readSize {
		s.w.buffer = s.w.text
	}
	s.w.put()
	s.w.machine, s.w.text = nil, nil
}

func (s *Scanner) read() {
	room := s.w.room()
	for range 100 {
		n, err := s.r.Read(room)
		if n < 0 || n > len(room) {
			s.readErr = errors.New("matcher: Read returned an impossible count")
			return
		}
		s.w.grow(n)
		if s.eof = err == io.EOF; !s.eof {
			s.readErr = err
		}
		if n > 0 || err != nil {
			return
		}
	}
	s.readErr = io.ErrNoProgress
}

// Span returns the offsets in the stream of the start and end of the match.
func (s *Scanner) Span() (start, end int64) {
	from, to := s.match()
	return s.w.base + int64(from), s.w.base + int64(to)
}

// Bytes returns the text of the match, valid until the next call of Scan.
func (s *Scanner) Bytes() []byte {
	start, end := s.match()
	return s.w.text[start:end:end]
}

// Text returns a copy of the text of the match.
func (s *Scanner) Text() string { return string(s.Bytes()) }

// Err returns the error that ended the scan: one from the reader other than
// [io.EOF], or [ErrTooLong].
func (s *Scanner) Err() error {
	if s.w.machine != nil {
		return nil
	}
	return s.err
}
