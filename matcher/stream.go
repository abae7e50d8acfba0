package matcher

import "errors"

// A Stream is the push form of a [Scanner], for bytes that arrive in pieces. It
// is not safe for concurrent use.
type Stream struct {
	w     window
	found func(start, end int64, text []byte)
	err   error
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
			return len(p), nil
		}
		n += s.w.add(p[n:])
		s.deliver(false)
	}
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

// Reset starts another text, at offset 0. The caches and the limit stay.
func (s *Stream) Reset() {
	s.w.reset(s.w.machine)
	s.err = nil
}

func (s *Stream) deliver(final bool) {
	for more := true; more && s.err == nil; {
		batch, err := s.w.matches(final)
		for _, m := range batch {
			s.found(s.w.base+int64(m.Start), s.w.base+int64(m.End), s.w.text[m.Start:m.End:m.End])
		}
		more, s.err = len(batch) > 0, err
	}
}
