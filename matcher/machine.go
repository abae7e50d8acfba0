package matcher

import (
	"math"

	"github.com/glush/glush/compile"
	"github.com/glush/glush/matcher/internal/capture"
	"github.com/glush/glush/matcher/internal/dfa"
	"github.com/glush/glush/matcher/internal/literal"
)

// A machine is the caches and scratch space of one search at a time. It points
// into no caller's text between searches.
type machine struct {
	*engine
	*plan

	lazy, forward, backward *dfa.DFA // for Decide, for match ends, for match starts
	captures                *capture.Engine
	decided                 int // bytes that its DFAs have read
	promoted                int // attempts at the minimal DFA that this machine has seen to

	gauges    [2]gauge // by filterKind
	thrashing int      // for how many more bytes to prefer the bit-parallel automaton
	// proposals, if not nil, are the sorted offsets at which a factor may start,
	// from a Set's shared pass. They stand in for the filter.
	proposals []int

	spans
	lineScratch
	cursor literal.Cursor
	ahead  int    // the factor that propose last stepped back from
	buffer []byte // for a Scanner
}

// rewind readies the filter for another text, or for an earlier offset.
func (m *machine) rewind() {
	m.cursor.Reset()
	m.ahead = 0
}

func (e *engine) newMachine() *machine { return &machine{engine: e, plan: e.plan()} }

func (e *engine) get() *machine {
	if m, ok := e.machines.Get().(*machine); ok {
		return m
	}
	return e.newMachine()
}

func (m *machine) put() { m.machines.Put(m) }

// decider returns the best Decide DFA that there is now.
func (m *machine) decider() *dfa.DFA {
	if n := m.promoted; n < len(promotions) && m.decided >= promotions[n].bytes {
		m.promoted++
		m.promote(n)
	}
	if minimal := m.minimal.Load(); minimal != nil {
		m.lazy = nil
		return minimal.DFA
	}
	if m.lazy == nil {
		m.lazy = dfa.New(m.dfa)
	}
	return m.lazy
}

// leftmost returns c for a DFA that finds match ends.
func (m *machine) leftmost(c dfa.Config) dfa.Config {
	if c.Mode = dfa.First; m.longest {
		c.Mode = dfa.Longest
	}
	return c
}

// readable returns how much of text a DFA may read: unless final is set the text
// goes on, and its last character may be incomplete.
func (m *machine) readable(text []byte, final bool) int {
	if final {
		return len(text)
	}
	return m.dfa.Alphabet.Settled(text)
}

// piece is how much a DFA reads before the planner looks at how it is doing.
const piece = 16 << 10

// ran records that d has read n bytes.
func (m *machine) ran(d *dfa.DFA, n int) {
	m.decided = min(m.decided+n, math.MaxInt32/2)
	if d.Thrashing(n) && m.bits() != nil {
		m.thrashing = 64 << 20
		m.thrashed.Store(true)
	}
}

func (m *machine) preferBits() bool {
	return m.thrashing > 0 || m.force&forceBits != 0 && m.bits() != nil
}

// A gauge tells whether a filter pays. Its unit is the time in which one DFA
// cursor reads a byte.
type gauge struct {
	credit int
	rest   int // for how many more bytes the filter is off
	rests  int // how often it went off in a row
}

// What a proposal costs, if it fails or is a match, and if the DFA must look.
const (
	proposalCost = 4
	verifyCost   = 14
)

// pay records that the filter saved some time, and cost some.
func (g *gauge) pay(saved, cost int) {
	const most = 4096
	switch g.credit += min(saved, most) - cost; {
	case g.credit > most:
		g.credit, g.rests = most, 0
	case g.credit < -most/4:
		g.credit, g.rest, g.rests = 0, 32<<10<<g.rests, min(g.rests+1, 8)
	}
}

// read records that one cursor has read n bytes, which the rival would have read
// so many times faster.
func (g *gauge) read(n, rival int) {
	if g.rest > 0 {
		g.rest -= n
	} else if rival > 1 {
		g.pay(n/rival, n)
	}
}

func (m *machine) filtering(kind filterKind) bool {
	return m.filters[kind] != nil && (m.gauges[kind].rest <= 0 || m.force&forceFilter != 0)
}

const (
	never = math.MaxInt // an offset that no search reaches
	later = never - 1   // the offset of a factor that has yet to be read
)

// propose consults the filter for a search that is idle at text[at]. It returns
// an offset from before which no match starts, or -1 if none does, and the offset
// of the factor, which the DFA must pass. If end is not -1 there is no need for
// the DFA: text[from:end] is the match.
//
// Unless final is set the text goes on, and a factor may lie across its end. If
// little would have to be looked at again, the factor is later: wait for more text.
// Rival is how many times faster than one cursor the text would be read without the filter.
func (m *machine) propose(kind filterKind, text []byte, at int, final bool, rival int) (from, factor, end int) {
	if at < m.ahead {
		// The search is within a lead. Stepping over it for each piece would be quadratic.
		return at, m.ahead, -1
	}
	if m.proposals != nil {
		for len(m.proposals) > 0 && m.proposals[0] < at {
			m.proposals = m.proposals[1:]
		}
		if len(m.proposals) == 0 {
			return -1, -1, -1
		}
		m.ahead = m.proposals[0]
		return m.shared.Earliest(text, at, m.ahead), m.ahead, -1
	}
	f := m.filters[kind]
	factor, end = f.Find(&m.cursor, text, at)
	cost := proposalCost * m.cursor.Misses
	m.cursor.Misses = 0
	switch last := len(text) - f.Longest; {
	case !final && (factor < 0 || factor > last):
		from = f.Earliest(text, at, max(at, min(last+1, m.dfa.Alphabet.Settled(text))))
		if factor < 0 && len(text)-from <= max(512, min((from-at)/8, readSize/16)) {
			return from, later, -1
		}
		return from, never, -1
	case factor < 0:
		m.gauges[kind].pay((len(text)-at)/rival, cost)
		return -1, -1, -1
	case f.Exact && end >= 0 && !m.product:
		m.gauges[kind].pay((end-at)/rival, cost+proposalCost)
		return factor, factor, end
	}
	from, m.ahead = f.Earliest(text, at, factor), factor
	m.gauges[kind].pay((from-at)/rival, cost+verifyCost+(factor-from)/2)
	return from, factor, -1
}

func (m *machine) slotsFor(n int) []int {
	if cap(m.slots) < n {
		m.slots = make([]int, n)
	}
	return m.slots[:n:n]
}

// fillSlots finds the groups of the match text[start:end], and returns its pattern.
func (m *machine) fillSlots(slots []int, text []byte, start, end int) int {
	if m.words != nil {
		slots[0], slots[1] = start, end
		return m.words.Which(text, start)
	}
	if m.captures == nil {
		m.captures = capture.New(m.leftmost(m.groups()))
	}
	return m.captures.Fill(slots, text, start, end)
}

// back returns the start of the match that ends at end and starts at or after from.
func (m *machine) back(text []byte, from, end int) int {
	if m.backward == nil {
		c := m.dfa
		c.Program, c.Mode, c.Shape = m.reverse(), dfa.Every, compile.Shape{Anchored: true}
		m.backward = dfa.New(c)
	}
	return m.backward.Back(text, from, end)
}
