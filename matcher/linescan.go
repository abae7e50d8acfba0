package matcher

import (
	"bytes"

	"github.com/glush/glush/internal/simd"
	"github.com/glush/glush/matcher/internal/dfa"
	"github.com/glush/glush/matcher/internal/literal"
)

// lineScratch is what a machine needs to select lines. The text is searched as
// a whole, and the ends of a line are looked for only around a hit.
type lineScratch struct {
	ends      []int
	marks     *dfa.Marks
	oneCursor int // for how many more bytes several cursors are not worth it
	wide      int // how long the last stretch was that was not taken as ASCII
}

// rival returns how many times faster than one cursor the machine reads without a filter.
func (m *machine) rival() int {
	if m.Lines && m.oneCursor <= 0 && m.thrashing <= 0 {
		return 4
	}
	return 1
}

func (m *machine) lineEnd(text []byte, at int) int {
	if i := bytes.IndexByte(text[at:], m.Terminator); i >= 0 {
		return at + i
	}
	return len(text)
}

// eachLines calls yield with the ends of the selected lines of block, at least
// most at a time but for the last, until it returns false. With most never, and
// no yield, it leaves them all in m.ends.
func (m *machine) eachLines(block []byte, most int, yield func(ends []int) bool) {
	m.ends = m.ends[:0]
	for at := 0; at < len(block); {
		kind, end := m.stretch(block, at)
		m.rewind()
		for at < end {
			if at = m.selectLines(kind, block[:end], at, most); len(m.ends) >= most {
				if !yield(m.ends) {
					return
				}
				m.ends = m.ends[:0]
			}
		}
	}
	if len(m.ends) > 0 && yield != nil {
		yield(m.ends)
	}
}

// stretch returns the end of some whole lines from block[at] on, and which filter suits them.
func (m *machine) stretch(block []byte, at int) (filterKind, int) {
	if m.filters[asciiText] == nil {
		return anyText, len(block)
	}
	if g := &m.gauges[asciiText]; !m.filtering(asciiText) {
		end := min(len(block), m.lineEnd(block, min(len(block), at+max(g.rest, 4*dfa.PieceSize)))+1)
		g.rest -= end - at
		return anyText, end
	}
	// The check brings the stretch into the cache, so it must fit there.
	const most = 64 << 10
	end := at + simd.Span(block[at:min(len(block), at+most)], &simd.AllASCII)
	if end < len(block) {
		end = at + simd.LastIndex(block[at:end], m.Terminator) + 1
	}
	if end > at && (end-at >= min(m.wide, most/4) || end == len(block)) {
		m.wide /= 4
		return asciiText, end
	}
	// While wide characters keep coming, look for ASCII less and less often.
	end = min(len(block), m.lineEnd(block, min(len(block), at+m.wide))+1)
	m.wide = min(2*m.wide+32, 1<<20)
	return anyText, end
}

// selectLines appends to m.ends the ends of selected lines from the line at
// text[at] on, stopping at some point after it has most. It returns the start of
// the next line.
func (m *machine) selectLines(kind filterKind, text []byte, at, most int) int {
	if m.words != nil {
		for at < len(text) && len(m.ends) < most {
			start, end, _ := m.words.Find(&m.cursor, text, at)
			if start < 0 {
				return len(text)
			}
			at = m.take(text, end)
		}
		return at
	}
	d := m.decider()
	switch {
	case m.filtering(kind):
		if m.filters[kind].Exact && !m.product {
			if next := m.selectByFactor(kind, text, at, most); next > at {
				return next
			}
		}
		if m.product || m.preferBits() {
			return m.selectByLine(d, kind, text, at, most)
		}
	case m.preferBits():
		next := len(text)
		if end := m.lineByBits(text, at); end >= 0 {
			next = m.take(text, end)
		}
		m.gauges[kind].read(next-at, 1)
		return next
	case m.oneCursor <= 0 && len(text) >= dfa.PieceSize && len(text)-at > dfa.PieceSize/6:
		return m.selectInLanes(d, kind, text, at)
	}
	return m.selectByCursor(d, kind, text, at, most)
}

// terminated returns 1 if the last line of text has its terminator, and else 0.
func (m *machine) terminated(text []byte) int {
	if text[len(text)-1] == m.Terminator {
		return 1
	}
	return 0
}

// take selects the line that text[at] is in or ends, and returns the start of the next.
func (m *machine) take(text []byte, at int) int {
	end := m.lineEnd(text, at)
	m.ends = append(m.ends, end)
	return end + 1
}

func (m *machine) selectInLanes(d *dfa.DFA, kind filterKind, text []byte, at int) int {
	if m.marks == nil {
		m.marks = dfa.NewMarks()
	}
	var next, slow int
	m.ends, next, slow = d.Lanes(m.ends, m.marks, text, at)
	m.gauges[kind].read(next-at, 1)
	m.ran(d, next-at)
	if next == at {
		m.oneCursor = 4 * dfa.PieceSize
	} else if slow > dfa.PieceSize*3/4 && m.decided > 4*dfa.PieceSize {
		m.oneCursor = 8 * dfa.PieceSize
	}
	return next
}

// selectByCursor goes on for as long as the filter pays, or else for a piece.
func (m *machine) selectByCursor(d *dfa.DFA, kind filterKind, text []byte, at, most int) int {
	first, newLine := at, d.Start(nil, 0)
	for s, lineStart := newLine, at; ; {
		var verdict verdict
		filtered := m.filtering(kind)
		switch s, at, verdict = m.decide(d, kind, s, text, at, true); {
		case verdict == none:
			return len(text)
		case verdict == found:
			lineStart = m.take(text, at-1)
		case d.Dead(s):
			lineStart = m.lineEnd(text, at) + 1
		case at >= len(text):
			if m.terminated(text) == 0 && d.Finish(s) {
				m.ends = append(m.ends, len(text))
			}
			lineStart = len(text)
		case m.thrashing > 0:
			// The line is left to the bit-parallel automaton.
			m.rewind()
			return lineStart + simd.LastIndex(text[lineStart:at], m.Terminator) + 1
		case m.filtering(kind) || m.lineEnd(text[:min(len(text), at+piece)], at) == at+piece:
			continue
		default:
			// Finish the line, so that the planner can choose again.
			end, hit := d.Line(s, text, at)
			if lineStart = end + 1; hit {
				m.ends = append(m.ends, end)
			}
		}
		s, at = newLine, lineStart
		if at >= len(text) || len(m.ends) >= most || m.filtering(kind) != filtered || m.thrashing > 0 || !filtered && at-first >= piece {
			m.oneCursor = max(0, m.oneCursor-(at-first))
			return at
		}
	}
}

// selectByFactor selects the lines that have an exact factor.
func (m *machine) selectByFactor(kind filterKind, text []byte, at, most int) int {
	known, next := len(m.ends), 0
	m.ends, next = m.filters[kind].Lines(m.ends, &m.cursor, text, at, m.Terminator, min(most-known, 64))
	m.gauges[kind].pay((next-at)/m.rival(), proposalCost*(m.cursor.Misses+2*(len(m.ends)-known)))
	if m.cursor.Misses > literal.ManyMisses {
		m.rewind() // it has been past next
	}
	m.cursor.Misses = 0
	return next
}

// selectByLine runs the product or the bit-parallel automaton over each line that has a factor.
func (m *machine) selectByLine(d *dfa.DFA, kind filterKind, text []byte, at, most int) int {
	for first := at; at < len(text) && len(m.ends) < most && m.filtering(kind) && at-first < 1<<20; {
		_, factor, _ := m.propose(kind, text, at, true, m.rival())
		if factor < 0 || factor >= len(text) {
			return len(text)
		}
		start, end, hit := at+simd.LastIndex(text[at:factor], m.Terminator)+1, 0, false
		if m.product {
			end, hit = d.Line(d.Start(nil, 0), text, start)
			m.ran(d, end-start)
		} else {
			end = m.lineEnd(text, factor)
			hit = m.lineByBits(text[:min(end+1, len(text))], start) >= 0
		}
		if at = end + 1; hit {
			m.ends = append(m.ends, end)
		}
		m.gauges[kind].read(end-start, m.rival())
	}
	return at
}

// lineByBits returns an offset in the first selected line from text[at] on, or -1.
func (m *machine) lineByBits(text []byte, at int) int {
	_, end := m.bits().Earliest(text, at)
	if end < 0 || end > len(text)-m.terminated(text) {
		m.thrashing -= len(text) - at
		return -1
	}
	m.thrashing -= end - at
	return end
}
