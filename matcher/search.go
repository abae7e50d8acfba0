package matcher

import (
	"github.com/glush/glush/matcher/internal/capture"
	"github.com/glush/glush/matcher/internal/dfa"
	"github.com/glush/glush/matcher/internal/literal"
)

// spans is a machine's progress through the matches of a text.
type spans struct {
	search  dfa.Search
	done    bool
	lastEnd int // of the match before, or -1
	floor   int // the text before this is only context
	vouched int // the bit-parallel automaton has found a match that ends here
	batch   [128]dfa.Match
	slots   []int
}

// begin starts on the matches of text.
func (m *machine) begin(text []byte) {
	m.done, m.lastEnd, m.floor, m.vouched = false, -1, 0, -1
	m.rewind()
	if m.words != nil {
		m.search = dfa.Search{Best: dfa.Match{End: -1}}
		return
	}
	if m.forward == nil {
		m.forward = dfa.New(m.leftmost(m.dfa))
	}
	m.forward.Begin(&m.search, text, 0)
}

// next returns up to most further matches, in m.batch; none means that there are
// no more. Unless final is set the text goes on, and only the matches that no
// further bytes can change are given.
func (m *machine) next(text []byte, final bool, most int) []dfa.Match {
	out := m.batch[:most]
	if m.words != nil {
		return m.nextWords(text, final, out)
	}
	c, d, n, limit := &m.search, m.forward, 0, m.readable(text, final)
	for n < len(out) && !m.done {
		leave := never
		switch filtering := m.filtering(anyText) || m.proposals != nil; {
		case filtering && d.Idle(c.State):
			from, factor, end := m.propose(anyText, text, c.At, final, 1)
			if m.done = from < 0; m.done {
				continue
			}
			if end >= 0 && end <= limit {
				out[n], n = dfa.Known(from, end), n+1
				c.At, c.Best.Start = end, end // exact factors have no assertions, so one idle state
				continue
			}
			if d.Begin(c, text, from); factor == later {
				return out[:n]
			}
			leave = factor
		case m.preferBits() && final && c.Best.End < 0 && !c.Doomed && c.At > m.vouched:
			from := max(c.Best.Start, m.floor)
			if from > c.Best.Start {
				break
			}
			quiet, end := m.bits().Earliest(text, from)
			if m.done = end < 0; m.done {
				continue
			}
			if m.vouched, m.thrashing = end, m.thrashing-(end-from); quiet > c.At {
				d.Begin(c, text, quiet)
			}
			leave = end
		case filtering:
			leave = c.At
		}

		at := c.At
		found := out[n:][:d.Find(c, text, min(limit, at+piece), leave, out[n:])]
		for i := range found {
			m.settle(&found[i], text)
		}
		n += len(found)
		m.gauges[anyText].read(c.At-at, 1)
		m.ran(d, c.At-at)

		if c.At >= limit && !d.Dead(c.State) {
			if !final || n == len(out) {
				break
			}
			d.End(c)
		}
		if d.Dead(c.State) && m.conclude(text, &out[n]) {
			n++
		}
	}
	return out[:n]
}

// settle makes the start of a match exact.
func (m *machine) settle(match *dfa.Match, text []byte) {
	if !match.Sure() {
		match.Start = m.back(text, max(match.Start, m.floor), match.End)
	}
}

// conclude ends a search that is dead and starts the next. It reports whether
// it has stored a match: an empty one right after another does not count.
func (m *machine) conclude(text []byte, match *dfa.Match) bool {
	if *match = m.search.Best; match.End < 0 {
		m.done = true
		return false
	}
	m.settle(match, text)
	empty, next := match.Start == match.End, match.End
	counts := !empty || match.End != m.lastEnd
	if empty {
		_, width := m.dfa.Alphabet.Decode(text, next)
		next, m.done = next+width, width == 0
	}
	if m.lastEnd = match.End; m.dfa.Shape.Anchored {
		m.done = true
	} else {
		m.forward.Restart(&m.search, text, next)
	}
	return counts
}

func (m *machine) nextWords(text []byte, final bool, out []dfa.Match) []dfa.Match {
	c, settled := &m.search, len(text)
	if !final {
		settled = m.words.Settled(text)
	}
	for n := range out {
		start, end := -1, -1
		if c.At < settled {
			start, end, _ = m.words.Find(&m.cursor, text, c.At)
		}
		if start < 0 || start >= settled {
			c.At = max(c.At, settled)
			c.Best.Start = c.At
			return out[:n]
		}
		out[n], c.At, c.Best.Start = dfa.Known(start, end), end, end
	}
	return out
}

// each calls yield with the matches of text, until it returns false. They are
// found in batches that grow, so that stopping early wastes little.
func (m *machine) each(text []byte, yield func(start, end int) bool) {
	m.begin(text)
	for most := 1; ; most = min(2*most, len(m.batch)) {
		batch := m.next(text, true, most)
		for _, match := range batch {
			if !yield(match.Start, match.End) {
				return
			}
		}
		if len(batch) < most {
			return
		}
	}
}

// eachSlots is each with the first n capture slots of every match. Yield must not keep them.
func (e *engine) eachSlots(text []byte, n int, yield func(slots []int) bool) {
	if e.absent(text) {
		return
	}
	m := e.get()
	defer m.put()
	slots := m.slotsFor(n)
	if n > 2 && m.dfa.Shape.Anchored {
		// The traced DFA finds the end as it goes, and there is no other start.
		if m.fillSlots(slots, text, 0, len(text)) >= 0 {
			yield(slots)
		}
		return
	}
	m.each(text, func(start, end int) bool {
		if slots[0], slots[1] = start, end; n > 2 {
			m.fillSlots(slots, text, start, end)
		}
		return yield(slots)
	})
}

// first calls found with the first n capture slots of the leftmost match, if any.
func (e *engine) first(text []byte, n int, found func(slots []int)) {
	if len(text) < e.shortest || !e.fresh(text) {
		e.eachSlots(text, n, func(slots []int) bool { found(slots); return false })
		return
	}
	vm, slots := capture.NewVM(e.program, e.longest), make([]int, n)
	if vm.Run(slots[:2], text, 0, len(text), false) < 0 {
		return
	}
	if n > 2 {
		vm.Run(slots, text, slots[0], slots[1], true)
	}
	found(slots)
}

// all is machine.each on a machine of e.
func (e *engine) all(text []byte, yield func(start, end int) bool) {
	if !e.absent(text) {
		m := e.get()
		m.each(text, yield)
		m.put()
	}
}

// absent reports, where that is quick to see, that text has no match.
func (e *engine) absent(text []byte) bool {
	if len(text) < e.shortest {
		return true
	}
	f := e.plan().filters[anyText]
	return f != nil && len(text) <= literal.ShortText && f.Glance(text) < 0
}

func (e *engine) count(text []byte) int {
	if e.absent(text) {
		return 0
	}
	m := e.get()
	m.begin(text)
	total := 0
	for n := len(m.batch); n == len(m.batch); total += n {
		n = len(m.next(text, true, len(m.batch)))
	}
	m.put()
	return total
}

// appendMatches appends the matches of text that start by limit, with the
// indexes of their patterns counted from first.
func (e *engine) appendMatches(dst []Found, text []byte, limit, first int) []Found {
	if e.absent(text) {
		return dst
	}
	m := e.get()
	m.each(text, func(start, end int) bool {
		if start > limit {
			return false
		}
		match := Found{start, end, first}
		if len(e.exprs) > 1 {
			match.Pattern += m.fillSlots(m.slotsFor(2), text, start, end)
		}
		dst = append(dst, match)
		return true
	})
	m.put()
	return dst
}
