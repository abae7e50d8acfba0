package plan

import (
	"sync"

	"github.com/glush/glush/matcher/internal/backtrack"
	"github.com/glush/glush/matcher/internal/dfa"
	"github.com/glush/glush/matcher/internal/literal"
)

// A Match is the Start and End of a match.
type Match = dfa.Match

// A strategy is one way to search a text. It keeps its place between calls.
type strategy interface {
	// begin starts on text. No match starts before offset at.
	begin(text []byte, at int)
	// next stores further matches in out, and returns their number. If it stores
	// none, it has set progress.done or progress.gaveUp, or it needs more text.
	// Unless final is set the text goes on, and it gives only the matches that no
	// further bytes can change.
	next(text []byte, final bool, out []Match) int
}

// A decidingStrategy is one that may be chosen for decideJob.
type decidingStrategy interface {
	// decide reports whether there is a match, which may be quicker than finding it.
	// It takes the place of begin and next. It too may set progress.gaveUp.
	decide(text []byte, at int) bool
}

// progress is what any strategy records of its way through a text, and all that
// another needs to take over.
type progress struct {
	done    bool // there are no more matches
	lastEnd int  // of the match before, or -1

	// peeking says that the search is for what peekFirst would have found in the tables, had they
	// been built. So that it builds those very transitions, it reads on from the first lead.
	peeking bool

	gaveUp bool
	resume int // with gaveUp: no further match starts before this offset
	// mayBacktrack says that the automaton may give up, for the backtracker to have a
	// try. That is allowed once in a text, which keeps the whole search linear.
	mayBacktrack bool

	// A strategy that finds groups along with a match gives one match at a time, and
	// leaves them in Searcher.slots.
	hasGroups bool
	which     int // with hasGroups: the index of the expression that matched
}

// A Searcher goes through the matches of one text. It is not safe for concurrent use.
type Searcher struct {
	pattern  *Pattern
	job      job
	debt     int // of the automaton strategy, when the strategy was chosen
	strategy strategy
	progress progress

	text      []byte
	found     []Match // the current batch
	index     int     // of the current match in found
	batchSize int
	slots     []int

	words       wordSearch
	literal     literalSearch
	runs        runSearch
	peek        peekSearch
	backtracker backtracker
	anchored    anchoredSearch
	last        lastMatch
	confirm     confirmSearch
	automaton   automaton
	groups      groupFinder
	lines       lineSelection
	runes       runeSource

	backtrack backtrack.Matcher
	cursor    literal.Cursor
	batch     [128]Match
}

var searchers = sync.Pool{New: func() any {
	s := new(Searcher)
	s.words.searcher, s.literal.searcher, s.backtracker.searcher, s.anchored.searcher = s, s, s, s
	s.confirm.searcher, s.last.searcher, s.peek.searcher, s.runs.searcher = s, s, s, s
	s.automaton.progress, s.automaton.cursor = &s.progress, &s.cursor
	return s
}}

// newSearcher returns a Searcher for matches with so many capture slots.
func (p *Pattern) newSearcher(j job, slots int) *Searcher {
	s := searchers.Get().(*Searcher)
	if s.pattern != p {
		s.pattern, s.automaton.pattern, s.automaton.loaded = p, p, false
		s.cursor.Forget()
	}
	s.job, s.progress = j, progress{lastEnd: -1}
	s.found, s.index, s.batchSize = nil, 0, 1
	if cap(s.slots) < slots {
		s.slots = make([]int, slots)
	}
	s.slots = s.slots[:slots]
	return s
}

// Release ends the search. Nothing that s has returned may be used afterwards.
func (s *Searcher) Release() {
	s.text, s.automaton.guide, s.runes.reader = nil, nil, nil
	s.backtrack.Trim()
	if s.pattern.extended != nil {
		s.confirm.release()
	}
	searchers.Put(s)
}

// Match reports whether text has a match.
func (p *Pattern) Match(text []byte) bool {
	short := p.isShort(text)
	var first lead
	if short {
		if p.check.Literal {
			return p.check.HoldsPrefix(text)
		}
		var possible bool
		if first, possible = p.screen(decideJob, text); !possible {
			return false
		}
		if p.runs != nil {
			_, _, v := p.firstRun(text, first.from)
			return v == matched
		}
	}
	v := undecided
	if p.readsBackward {
		v, _ = p.lookBack(text, first.from)
	}
	if v == undecided && short {
		v = p.decideShort(text, first)
	}
	return v == matched || v == undecided && p.matchFrom(text, first.from)
}

// MatchSifted is Match for a text of a few kilobytes at most, in which the caller has found the
// pattern's words. A prefilter would seldom rule that out, so none is bought.
func (p *Pattern) MatchSifted(text []byte) bool {
	if p.ownStrategy || p.runs != nil || p.readsBackward || p.check.Literal || p.check.Anchored {
		return p.Match(text)
	}
	first, possible := p.precheck(text, 0)
	if !possible {
		return false
	}
	v := p.decideShort(text, first)
	return v == matched || v == undecided && p.matchFrom(text, first.from)
}

// matchFrom is Match with a Searcher. No match starts before from.
func (p *Pattern) matchFrom(text []byte, from int) bool {
	s := p.newSearcher(decideJob, 2)
	s.text, s.progress.mayBacktrack = text, !p.eager
	s.strategy = s.chooseStrategy(decideJob, true)
	found := s.strategy.(decidingStrategy).decide(text, from)
	for s.progress.gaveUp {
		s.strategy = s.chooseSuccessor()
		found = s.strategy.(decidingStrategy).decide(text, s.progress.resume)
	}
	s.Release()
	return found
}

// Search returns a Searcher for the matches of text with so many capture slots: two,
// or all. The result is nil if it is quickly seen that there are no matches.
func (p *Pattern) Search(text []byte, slots int) *Searcher {
	j := p.jobFor(slots)
	first, v := p.rule(j, text)
	switch v {
	case noMatch:
		return nil
	case matched:
		s := p.newSearcher(j, slots)
		s.text, s.strategy = text, &s.last
		s.last.begin(text, first.from)
		return s
	}
	if p.decidesAgainst(j, text, first) {
		return nil
	}
	s := p.newSearcher(j, slots)
	s.begin(text, first.from, true)
	return s
}

// rule applies the quick tests to a text, and returns its first lead. The verdict is
// matched only if the one match runs from there to the end of the text.
func (p *Pattern) rule(j job, text []byte) (first lead, v verdict) {
	if len(text) < p.check.Shortest || p.extended != nil && !p.mayHaveMatch(text) {
		return lead{}, noMatch
	}
	if p.isShort(text) {
		var possible bool
		if first, possible = p.screen(j, text); !possible {
			return lead{}, noMatch
		}
	}
	if p.readsBackward {
		if v, start := p.lookBack(text, first.from); v != undecided {
			return lead{from: start}, v
		}
	}
	return first, undecided
}

// decidesAgainst reports whether the Decide DFA is asked about a text that rule has left
// undecided, and finds no match.
func (p *Pattern) decidesAgainst(j job, text []byte, first lead) bool {
	return p.isShort(text) && p.decidesFirst(j) && p.decideShort(text, first) == noMatch
}

// isShort reports whether the ways for short texts suit p and text.
func (p *Pattern) isShort(text []byte) bool { return len(text) <= shortText && !p.ownStrategy }

// SearchSelected is Search, without groups, for a text that is known to have a match.
func (p *Pattern) SearchSelected(text []byte) *Searcher {
	s := p.newSearcher(spansJob, 2)
	s.begin(text, 0, true)
	return s
}

// SearchGuided is Search, without groups, for a caller that has found the factors.
// The Searcher keeps g, and uses up its offsets.
func (p *Pattern) SearchGuided(text []byte, g *Guide) *Searcher {
	s := p.newSearcher(spansJob, 2)
	s.automaton.guide = g
	s.begin(text, 0, false)
	return s
}

func (s *Searcher) begin(text []byte, at int, mayBacktrack bool) {
	s.text, s.progress.mayBacktrack = text, mayBacktrack && !s.pattern.eager
	s.strategy = s.chooseStrategy(s.job, mayBacktrack)
	s.strategy.begin(text, at)
}

// Next advances to the next match, and reports whether there is one.
func (s *Searcher) Next() bool {
	s.index++
	// Batches grow, so that stopping early wastes little.
	return s.index < len(s.found) || s.nextBatch(s.batchSize)
}

// Take returns the current match and those after it that have been found already, up to
// most in all. The last becomes the current one.
func (s *Searcher) Take(most int) []Match {
	taken := s.found[s.index:min(len(s.found), s.index+most)]
	s.index += len(taken) - 1
	return taken
}

// Batch returns further matches, or none if there are no more. It is for a caller
// that wants them all, in place of Next.
func (s *Searcher) Batch() []Match {
	s.nextBatch(len(s.batch))
	return s.found
}

func (s *Searcher) nextBatch(size int) bool {
	s.batchSize = min(2*size, len(s.batch))
	n := 0
	for n == 0 && !s.progress.done {
		if s.progress.gaveUp {
			s.strategy = s.chooseSuccessor()
			s.strategy.begin(s.text, s.progress.resume)
		}
		n = s.strategy.next(s.text, true, s.batch[:size])
	}
	s.found, s.index = s.batch[:n], 0
	return n > 0
}

// Span returns the start and end of the current match.
func (s *Searcher) Span() (start, end int) {
	m := &s.found[s.index]
	return m.Start, m.End
}

// Slots returns the capture slots of the current match, in a slice that s reuses.
func (s *Searcher) Slots() []int {
	if !s.progress.hasGroups {
		start, end := s.Span()
		s.slots[0], s.slots[1] = start, end
		if len(s.slots) > 2 {
			s.Groups(s.slots, s.text, s.found[s.index])
		}
	}
	return s.slots
}

// Which returns the index of the expression that the current match is of.
func (s *Searcher) Which() int {
	if s.progress.hasGroups {
		return s.progress.which
	}
	return s.WhichAt(s.text, s.found[s.index])
}

// WhichAt returns the index of the expression that has a match in text.
func (s *Searcher) WhichAt(text []byte, m Match) int {
	if s.pattern.Len() <= 1 {
		return 0
	}
	return s.Groups(s.slots[:2], text, m)
}

// Revisit returns a Searcher whose current match is one that an earlier search
// has found in text.
func (p *Pattern) Revisit(text []byte, slots int, m Match) *Searcher {
	s := p.newSearcher(spansJob, slots)
	s.text, s.progress.done = text, true
	s.batch[0] = m
	s.found = s.batch[:1]
	return s
}
