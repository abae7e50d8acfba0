package dfa

import "github.com/glush/glush/compile"

// Decide takes a Decide DFA from s over text[at:limit], and returns where it
// stopped: at the limit, or just past it to finish a character; when it is Dead
// or has a Hit; or when it is Idle at an offset beyond leave.
func (d *DFA) Decide(s ID, text []byte, at, limit, leave int) (ID, int) {
	var l lens
	settled := d.id(idleRow)
	for stretch := minStretch; at < limit; {
		stop, end := settled, min(limit, at+stretch)
		if at >= leave {
			stop = d.id(fixedRows)
		} else {
			end = min(end, leave)
		}
		view, classes := l.view(d.Classifier, text, at, end)
		before, steps := s, 0
		s, steps = decideBytes(d.table, classes, s, stop, view, 0)
		if at = l.align(text, at+steps); steps == len(view) {
			if s == before && limit-at > minStretch && !l.classed {
				at, stretch = d.skip(s, text, at, limit, stretch)
			} else if l.classed {
				stretch = min(2*stretch, maxStretch)
			}
			continue
		}
		for more := true; more && at < limit; {
			s, at = d.plainSteps(&l, s, text[:limit], at)
			class, width, again := l.decode(d.Alphabet, text, at)
			if s, at, more = d.Step(s, class), at+width, again; s < settled || at > leave && d.Idle(s) {
				return s, at
			}
		}
	}
	return s, at
}

// decideBytes steps until the end of text, or until a step would lead below stop.
func decideBytes(table []uint32, classes *[256]uint16, s, stop ID, text []byte, at int) (ID, int) {
	for ; uint(at) < uint(len(text)); at++ {
		next := table[s+uint32(classes[text[at]])]
		if next < stop {
			break
		}
		s = next
	}
	return s, at
}

// Finish reports whether a Decide DFA in s accepts when the text ends.
func (d *DFA) Finish(s ID) bool {
	return d.LineHit(d.Step(s, compile.End))
}

// Step returns the state of a Decide DFA after one character of class.
func (d *DFA) Step(s ID, class int32) ID {
	next, _ := d.move(s, class)
	return next
}

// Match reports whether m accepts a short text in which no match starts before at.
func (m *Minimal) Match(text []byte, at int) bool {
	d := m.DFA
	settled := d.id(idleRow)
	s, at := decideBytes(d.table, &d.Alphabet.ByByte, d.Start(text, at), settled, text[:min(len(text), at+2*minStretch)], at)
	if at < len(text) {
		if next := d.table[s+uint32(d.Alphabet.ByByte[text[at]])]; next >= d.id(deadRow) && next < settled {
			return d.Hit(next)
		}
		s, _ = d.Decide(s, text, at, len(text), len(text))
	}
	return d.LineHit(d.table[s+compile.End])
}
