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
	second      secondSearch
	spans       [64]literal.Span // see takeExact

	search  dfa.Search
	floor   int // the text before this is only context
	bitsEnd int // the bit-parallel automaton has found a match that ends here

	decider, forward, reverse dfa.DFA
	prober                    dfa.DFA      // see streaming.go
	stripes                   *dfa.Stripes // nil until they are needed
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
		a.backoff = backoff{secondPrice: p.size.prefilterPrice()}
	}
	if !a.hasPrefilters && a.guide == nil && !a.progress.peeking && !p.check.Anchored {
		a.hasPrefilters, a.prefilters = true, p.completePrefilters().byKind
	}
	a.backoff.text = tableUsage{}
	a.rewind()
}

// rewind readies the prefilter for another text, or for an earlier offset.
func (a *automaton) rewind() {
	a.cursor.Reset()
	a.second.rewind()
	a.factorAhead = 0
	if a.stripes != nil {
		a.stripes.Forget()
	}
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
		engine := a.chooseFindEngine(limit, final)
		switch engine {
		case usePrefilter:
			var c candidate
			c, n = a.tryCandidates(text, limit, final, out, n)
			switch c.kind {
			case noCandidate:
				a.progress.done = true
				continue
			case awaitText:
				return n
			case exactMatch:
				continue
			}
			leave = c.factor
		case useRuns:
			found, stuck := a.findRuns(text, limit, final, out[n:])
			n += found
			if n == len(out) || !stuck && search.At < limit {
				continue
			}
			leave = search.At
		case useBits:
			if !a.skipByBits(text) {
				a.progress.done = true
				continue
			}
			leave = a.bitsEnd
		default:
			if a.skipsWhenIdle() {
				leave = search.At
			}
		}

		at, found := search.At, 0
		if engine == useStripes {
			found = a.findByStripes(text, out[n:])
		} else {
			found = d.Find(search, text, min(limit, at+a.backoff.nextFindReview()), leave, out[n:])
			a.backoff.lanes.elapse(search.At - at)
		}
		for range found {
			a.findStart(&out[n], text)
			n++
		}
		a.backoff.cursorRead(anyText, search.At-at, a.findPace(limit))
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

// tryCandidates goes from one candidate of the prefilter to the next, for as long as they are
// quickly settled, and stores their matches from out[n] on. It returns the new number of matches,
// and the candidate that it has begun the search at. That is an exactMatch if none is left over.
func (a *automaton) tryCandidates(text []byte, limit int, final bool, out []Match, n int) (candidate, int) {
	d, at, unfiltered := &a.forward, a.search.At, a.findPace(limit)
	for {
		c := a.propose(anyText, text, at, final, unfiltered)
		switch {
		case c.kind == noCandidate:
			return c, n
		case c.kind == exactMatch && c.end <= limit:
			out[n], at = dfa.Known(c.from, c.end), c.end
			n++
			if n < len(out) {
				n += a.takeExact(text[:limit], at, unfiltered, out[n:])
				at = out[n-1].End
			}
		case c.kind == awaitText:
			d.Begin(&a.search, text, c.from)
			return c, n
		default:
			attempt := d.Try(text[:limit], c.from, c.factor, final)
			if attempt.At < 0 {
				d.Begin(&a.search, text, c.from)
				return candidate{kind: maybeMatch, factor: c.factor}, n
			}
			at = attempt.At
			a.backoff.cursorRead(anyText, at-c.from, unfiltered)
			if attempt.Start >= 0 {
				out[n] = attempt.Match()
				a.findStart(&out[n], text)
				n++
			}
		}
		if n == len(out) || at >= limit || !a.filtering(anyText) {
			d.Begin(&a.search, text, at)
			return candidate{kind: exactMatch}, n
		}
	}
}

// findByStripes runs several cursors over one block.
func (a *automaton) findByStripes(text []byte, out []Match) int {
	if a.stripes == nil {
		a.stripes = new(dfa.Stripes)
	}
	found := a.forward.FindByStripes(&a.search, a.stripes, text, out)
	if !a.stripes.Covers(a.search.At) {
		a.backoff.stripesRan(a.stripes.Report)
		a.stripes.Report = dfa.StripeReport{}
	}
	return found
}

// mayRestart reports whether the search could start afresh from search.Best.Start,
// and lose nothing.
func (a *automaton) mayRestart() bool {
	search := &a.search
	return search.At > a.bitsEnd && !search.HasBest() && search.Best.Start >= a.floor && !a.forward.HasDoomed(search.State)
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
	m.Start, _ = a.reverse.Back(text, max(m.Start, a.floor), m.End)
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
