package motif

import (
	"bytes"
	"sort"
)

// A lap places one sequence of a text in the unrolled text.
type lap struct {
	start, length int // in the text
	at, end       int // where its first letter lies when unrolled, and where all its copies end
}

// FindCircular is like Find, but takes each sequence of text for a circle. A hit
// starts within its sequence and may end beyond it. One of the syntax Letters is
// no longer than the circle; an expression reads each strand from its beginning, twice round.
// It is only for a set that passes CheckCircular.
func (s *Searcher) FindCircular(text []byte) []Hit {
	s.unrolled, s.laps = s.unrolled[:0], s.laps[:0]
	start := 0
	for seq := range bytes.SplitSeq(text, []byte{'\n'}) {
		if n := len(seq); n > 0 {
			before, after := s.margins(seq)
			at := len(s.unrolled) + before
			s.unrolled = append(appendLaps(s.unrolled, seq, n-before%n, before+n+after), '\n')
			s.laps = append(s.laps, lap{start, n, at, len(s.unrolled)})
		}
		start += len(seq) + 1
	}
	s.collect(s.unrolled)

	kept := s.hits[:0]
	for _, h := range s.hits {
		l := s.laps[sort.Search(len(s.laps), func(i int) bool { return h.Start < s.laps[i].end })]
		from, length := h.Start-l.at, h.End-h.Start
		keep := 0 <= from && from < l.length
		switch {
		case s.set.opts.Syntax == Letters:
			keep = keep && length <= l.length
		case h.Strand == Reverse: // whose first lap is the second copy
			keep, from = from+length > l.length, from%l.length
		}
		if keep {
			h.Start, h.End = l.start+from, l.start+from+length
			kept = append(kept, h)
		}
	}
	s.hits = kept
	return s.sorted(len(text))
}

// margins says how many letters of a circle must precede and follow one lap of it.
func (s *Searcher) margins(seq []byte) (before, after int) {
	n, overlap := len(seq), s.set.overlap
	switch {
	case s.set.opts.Syntax != Letters:
		return 0, n
	case !s.set.opts.Edits:
		return 0, min(overlap, n)
	case n > 64*overlap && s.set.CanCut(appendLaps(nil, seq, n-overlap, 2*overlap)):
		return overlap, overlap
	}
	// A plateau that lasts a whole lap never ends.
	return n + overlap, n + overlap
}

// appendLaps appends n letters of a circle, starting at the given place.
func appendLaps(dst, circle []byte, from, n int) []byte {
	for from %= len(circle); n > 0; from = 0 {
		run := min(n, len(circle)-from)
		dst, n = append(dst, circle[from:from+run]...), n-run
	}
	return dst
}
