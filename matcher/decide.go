package matcher

import (
	"github.com/glush/glush/matcher/internal/capture"
	"github.com/glush/glush/matcher/internal/dfa"
	"github.com/glush/glush/matcher/internal/literal"
)

// match reports whether text has a match.
func (e *engine) match(text []byte) bool {
	if len(text) < e.shortest {
		return false
	}
	p := e.planned.Load()
	if p == nil {
		if e.fresh(text) {
			return capture.NewVM(e.program, false).Run(nil, text, 0, len(text), false) >= 0
		}
		p = e.plan()
	}
	// A short text needs no machine if the filter or the minimal DFA can answer.
	if len(text) <= literal.ShortText {
		from := 0
		if f := p.filters[anyText]; f != nil {
			if from = f.Glance(text); from < 0 {
				return false
			}
			from = f.Earliest(text, 0, from)
		}
		if minimal := p.minimal.Load(); minimal != nil {
			return minimal.Match(text, from)
		}
	}
	m := e.get()
	found := m.match(text)
	m.put()
	return found
}

// callCost is what a call through a machine costs, in bytes read, beyond one
// that has the minimal DFA.
const callCost = 64

func (m *machine) match(text []byte) bool {
	m.rewind()
	if m.words != nil {
		start, _, _ := m.words.Find(&m.cursor, text, 0)
		return start >= 0
	}
	d := m.decider()
	m.ran(d, callCost)
	s, at, quiet := d.Start(text, 0), 0, 0
	for {
		// Only a lazy DFA is left: in a minimal one, an idle state may hide a match under way.
		if m.preferBits() && d == m.lazy && !(m.filtering(anyText) && d.Idle(s)) {
			_, end := m.bits().Earliest(text, quiet)
			m.thrashing -= max(end, len(text)/2) - quiet
			return end >= 0
		}
		var verdict verdict
		if s, at, verdict = m.decide(d, anyText, s, text, at, true); verdict != undecided {
			return verdict == found
		}
		if d.Dead(s) || at >= len(text) {
			return d.Finish(s)
		}
		if d.Idle(s) {
			quiet = at
		}
	}
}

type verdict uint8

const (
	undecided verdict = iota
	found
	none
	waiting // for more text
)

// decide takes d from s at text[at] some way on: over the next proposal of the
// filter, or else over a piece. When it has found a match, the last byte that it
// has read is in the same line. Unless final is set, the text goes on.
func (m *machine) decide(d *dfa.DFA, kind filterKind, s dfa.ID, text []byte, at int, final bool) (dfa.ID, int, verdict) {
	leave, limit := never, m.readable(text, final)
	if m.filtering(kind) && !m.product {
		if leave = at; d.Idle(s) {
			from, factor, end := m.propose(kind, text, at, final, m.rival())
			if from < 0 {
				return s, len(text), none
			}
			if end >= 0 {
				return s, end, found
			}
			// A minimal DFA may be idle for another reason than the last character,
			// so its state stands unless the search moves.
			if leave = factor; from > at {
				s, at = d.Start(text, from), from
			}
			if factor == later {
				return s, at, waiting
			}
		}
	}
	s, stop := d.Decide(s, text, at, min(limit, at+piece), leave)
	m.gauges[kind].read(stop-at, m.rival())
	m.ran(d, stop-at)
	if d.Hit(s) {
		return s, stop, found
	}
	return s, stop, undecided
}
