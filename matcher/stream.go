package matcher

import (
	"errors"

	"github.com/glush/glush/matcher/internal/dfa"
)

// A Stream is the push form of a [Scanner], for bytes that arrive in pieces. It
// is not safe for concurrent use.
type Stream struct {
	w     window
	found func(start, end int64, text []byte)
	match dfa.Match // the one being given
	err   error

	written, settled int64
}

var errClosed = errors.New("matcher: write to a closed Stream")

// NewStream returns a Stream that calls found with each match, as soon as no
// further bytes can change it. The text is valid only during the call.
func (re *Regexp) NewStream(found func(start, end int64, text []byte)) *Stream {
	s := &Stream{found: found}
	s.w.reset(re.e.newMachine())
	return s
}

// SetLimit sets the limit on the bytes of one match, by default [MaxMatchSize].
func (s *Stream) SetLimit(limit int) { s.w.limit = clampLimit(limit) }

// Write takes the next bytes. After [ErrTooLong] it takes no more.
func (s *Stream) Write(p []byte) (n int, err error) {
	for n < len(p) && s.err == nil {
		if s.w.done {
			n = len(p)
			break
		}
		n += s.w.add(p[n:])
		s.deliver(false)
	}
	s.written += int64(n)
	return n, s.err
}

// Close ends the text, which settles the last matches. It returns the Stream's error, if any.
func (s *Stream) Close() error {
	if s.err == nil {
		s.deliver(true)
	}
	if s.err == nil || s.err == errClosed {
		s.err = errClosed
		return nil
	}
	return s.err
}

// Pattern returns the index, among the patterns given to [CompileAny], of the match
// that found is being called with. It is valid only during that call.
func (s *Stream) Pattern() int {
	if len(s.w.exprs) <= 1 {
		return 0
	}
	return s.w.fillSlots(s.w.slotsFor(2), s.w.text, s.match.Start, s.match.End)
}

// Settled returns an offset before which no further match starts, so that a caller
// can pass on the text up to there. It never decreases. If sure is false, a match
// that starts earlier and is over the limit may still end the Stream with
// [ErrTooLong]. Settled must not be called by found.
func (s *Stream) Settled() (offset int64, sure bool) {
	switch w := &s.w; {
	case s.err != nil && s.err != errClosed:
		offset = w.base + int64(max(w.failed, w.floor))
	case s.err != nil || w.done:
		return s.written, true
	default:
		offset = w.base + int64(w.settled())
	}
	s.settled = max(s.settled, offset)
	return s.settled, s.w.lost.threads == nil
}

// Reset starts another text, at offset 0. The caches and the limit stay.
func (s *Stream) Reset() {
	s.w.reset(s.w.machine)
	s.err, s.written, s.settled = nil, 0, 0
}

func (s *Stream) deliver(final bool) {
	for more := true; more && s.err == nil; {
		batch, err := s.w.matches(final)
		for _, m := range batch {
			s.match = m
			s.found(s.w.base+int64(m.Start), s.w.base+int64(m.End), s.w.text[m.Start:m.End:m.End])
		}
		more, s.err = len(batch) > 0, err
	}
}
