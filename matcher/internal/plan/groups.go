package plan

import (
	"math"

	"github.com/glush/glush/matcher/internal/backtrack"
	"github.com/glush/glush/matcher/internal/capture"
	"github.com/glush/glush/matcher/internal/confirm"
	"github.com/glush/glush/matcher/internal/dfa"
)

// A groupFinder is the scratch space for finding the groups of a match.
type groupFinder struct {
	traced  dfa.DFA
	trail   dfa.Trail
	vm      capture.VM
	confirm confirm.Matcher
}

// Groups fills slots, two or all, for a match of s's pattern in text. It returns the
// index of the expression that matches.
func (s *Searcher) Groups(slots []int, text []byte, m Match) (which int) {
	switch {
	case s.pattern.fixed != nil:
		slots[0], slots[1] = m.Start, m.End
		return s.pattern.words().Which(text, m.Start)
	case s.pattern.extended != nil:
		return s.confirmGroups(slots, text, m)
	}
	return s.bestAt(slots, text, m.Start, m.End, m.End-m.Start)
}

// bestAt finds the best match that starts at start and ends by limit, and is known
// to have at least so many bytes. It returns the index of its expression, or -1.
func (s *Searcher) bestAt(slots []int, text []byte, start, limit, bytes int) (which int) {
	p, g := s.pattern, &s.groups
	first, maxWork := p.chooseGroupEngine(bytes)
	mayPeek := limit-start <= shortText && p.Len() == 1
	if first == useTracedDFA && mayPeek {
		switch p.peekGroups(slots, text, start, limit) {
		case matched:
			return 0
		case noMatch:
			return -1
		}
	}
	if first == useTracedDFA {
		g.traced.Attach(p.tracedCache())
		g.traced.MaxWork = maxWork
		which, ok := g.traced.Captures(slots, &g.trail, text, start, limit)
		if g.traced.Usage.Work > 0 {
			saved := 0
			if ok {
				saved = byteSaving * min(bytes, maxSaving)
			}
			p.funds.groups.spend(&g.traced, saved)
		}
		if ok {
			return which
		}
	}
	if first != useVM {
		query := backtrack.Query{Program: p.groupProgram(), Numbering: p.choiceNumbering(), Longest: p.settings.Longest, Allowance: math.MaxInt}
		result := s.backtrack.Anchored(query, slots, text, start, limit)
		if mayPeek {
			p.funds.groups.earn(result.Work + searcherOverhead)
		} else {
			p.funds.groups.earn(result.Work - tracedOverhead)
		}
		switch result.Outcome {
		case backtrack.Matched:
			return result.Pattern
		case backtrack.NoMatch:
			return -1
		}
	}
	g.vm.Reset(p.groupProgram(), p.settings.Longest)
	p.funds.groups.earn(vmStepWork * min(bytes, maxSaving))
	return g.vm.Run(slots, text, start, limit, true)
}

// anchoredSearch is the automaton strategy for the groups of an anchored pattern.
// There is only one start, and the engines for groups find the end as they go.
type anchoredSearch struct {
	searcher *Searcher
}

func (*anchoredSearch) begin([]byte, int) {}

func (a *anchoredSearch) next(text []byte, _ bool, out []Match) int {
	s := a.searcher
	which := s.bestAt(s.slots, text, 0, len(text), 0)
	s.progress.done = true
	if which < 0 {
		return 0
	}
	s.progress.hasGroups, s.progress.which = true, which
	out[0] = dfa.Known(s.slots[0], s.slots[1])
	return 1
}
