package plan

import (
	"github.com/glush/glush/matcher/internal/dfa"
	"github.com/glush/glush/matcher/internal/literal"
)

// automaton is the strategy for a pattern in real use. A prefilter skips to the next
// factor, and a DFA reads from a little before it until no match is under way. Where
// the DFA's table thrashes, the bit-parallel automaton skips ahead for it instead.
//
// This file finds where matches lie. See decide.go for whether there are any, and
// linescan.go for which lines have one.
type automaton struct {
	pattern  *Pattern
	progress *progress
	cursor   *literal.Cursor

	// What has been loaded from the pattern, and learnt about its texts. It lasts
	// for as long as the Searcher is used with the same pattern.
	loaded        bool
	shared        *automata
	force         Force
	lines         bool
	prefilters    [textKinds]prefilter
	hasPrefilters bool
	backoff       backoff

	guide       *Guide // if not nil, it stands in for the prefilter
	factorAhead int    // the factor that propose last stepped back from

	search  dfa.Search
	floor   int // the text before this is only context
	bitsEnd int // the bit-parallel automaton has found a match that ends here

	decider, forward, reverse dfa.DFA
	prober                    dfa.DFA // see streaming.go
	scan                      lineScan
}

// load readies a for a new text.
func (a *automaton) load() {
	p := a.pattern
	if !a.loaded {
		p.buildInParallel()
		a.loaded, a.shared = true, p.shared()
		a.force, a.lines = p.settings.Force, p.settings.Options.Lines
		a.hasPrefilters, a.prefilters = false, [textKinds]prefilter{}
		a.backoff = backoff{}
	}
	if !a.hasPrefilters && a.guide == nil && !p.check.Anchored {
		a.hasPrefilters, a.prefilters = true, p.completePrefilters().byKind
	}
	a.backoff.text = tableUsage{}
	a.rewind()
}

// rewind readies the prefilter for another text, or for an earlier offset.
func (a *automaton) rewind() {
	a.cursor.Reset()
	a.factorAhead = 0
}

// ran records that d has read so many bytes, and has f pay for what it built.
func (a *automaton) ran(d *dfa.DFA, bytes int, f *fund) {
	if bytes >= minCounted {
		a.pattern.noteRead(bytes)
	}
	if a.backoff.dfaRan(d, bytes, f) && a.pattern.bits() != nil {
		a.backoff.dfaThrashed()
		a.shared.thrashed.Store(true)
	}
}

// readable returns how much of text a DFA may read: unless final is set the text
// goes on, and its last character may be incomplete.
func (a *automaton) readable(text []byte, final bool) int {
	if final {
		return len(text)
	}
	return a.shared.config.Alphabet.Settled(text)
}

func (a *automaton) begin(text []byte, at int) {
	a.load()
	a.floor, a.bitsEnd = at, -1
	a.forward.Attach(a.pattern.forwardCache())
	a.forward.Begin(&a.search, text, at)
}

func (a *automaton) next(text []byte, final bool, out []Match) int {
	search, d := &a.search, &a.forward
	n, limit := 0, a.readable(text, final)
	for n < len(out) && !a.progress.done {
		if a.givesUp() {
			a.progress.gaveUp, a.progress.resume = true, search.Best.Start
			break
		}
		// The DFA stops when it is idle beyond this offset.
		leave := never
		switch a.chooseEngine(anyText, d.Idle(search.State), final && a.mayRestart()) {
		case usePrefilter:
			c := a.propose(anyText, text, search.At, final, 1)
			if c.kind == noCandidate {
				a.progress.done = true
				continue
			}
			if c.kind == exactMatch && c.end <= limit {
				out[n] = dfa.Known(c.from, c.end)
				n++
				// Exact factors have no assertions, so there is only one idle state.
				search.At, search.Best.Start = c.end, c.end
				continue
			}
			d.Begin(search, text, c.from)
			if c.kind == awaitText {
				return n
			}
			leave = c.factor
		case useBits:
			if !a.skipByBits(text) {
				a.progress.done = true
				continue
			}
			leave = a.bitsEnd
		default:
			if a.filtering(anyText) {
				leave = search.At
			}
		}

		at := search.At
		found := d.Find(search, text, min(limit, at+a.backoff.nextReview()), leave, out[n:])
		for range found {
			a.findStart(&out[n], text)
			n++
		}
		a.backoff.cursorRead(anyText, search.At-at, 1)
		a.ran(d, search.At-at, &a.pattern.funds.spans)

		if search.At >= limit && !d.Dead(search.State) {
			if !final || n == len(out) {
				break
			}
			d.End(search)
		}
		if d.Dead(search.State) && a.conclude(text, &out[n]) {
			n++
		}
	}
	return n
}

// mayRestart reports whether the search could start afresh from search.Best.Start,
// and lose nothing.
func (a *automaton) mayRestart() bool {
	search := &a.search
	return search.At > a.bitsEnd && !search.HasBest() && !search.Doomed && search.Best.Start >= a.floor
}

// skipByBits has the bit-parallel automaton find the first end of a match, and moves
// the search up to where that may start. The DFA then reads only that far to choose
// the best match. It reports false if there is none.
func (a *automaton) skipByBits(text []byte) bool {
	from := a.search.Best.Start
	quiet, end := a.pattern.bits().Earliest(text, from)
	if end < 0 {
		return false
	}
	a.bitsEnd = end
	a.backoff.dfa.elapse(end - from)
	if quiet > a.search.At {
		a.forward.Begin(&a.search, text, quiet)
	}
	return true
}

// findStart makes the start of a match exact.
func (a *automaton) findStart(m *Match, text []byte) {
	if !m.Sure() {
		a.readBack(m, text)
	}
}

func (a *automaton) readBack(m *Match, text []byte) {
	a.reverse.Attach(a.pattern.reverseCache())
	m.Start = a.reverse.Back(text, max(m.Start, a.floor), m.End)
	if a.reverse.Usage.Work > 0 {
		a.backoff.saved = a.pattern.funds.spans.spend(&a.reverse, a.backoff.saved)
	}
}

// conclude ends a search that is dead and starts the next. It reports whether
// it has stored a match: an empty one right after another does not count.
func (a *automaton) conclude(text []byte, m *Match) bool {
	if !a.search.HasBest() {
		a.progress.done = true
		return false
	}
	*m = a.search.Best
	a.findStart(m, text)
	empty, next := m.Start == m.End, m.End
	counts := !empty || m.End != a.progress.lastEnd
	a.progress.lastEnd = m.End
	if empty {
		_, width := a.shared.config.Alphabet.Decode(text, next)
		next += width
		a.progress.done = width == 0
	}
	if a.shared.config.Shape.Anchored {
		a.progress.done = true
	} else {
		a.forward.Restart(&a.search, text, next)
	}
	return counts
}
