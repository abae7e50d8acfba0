package plan

// Most calls are of a warm pattern on a short text. They are answered here by peeking: from
// the tables as they are, without building, and for one match without a Searcher.

import "github.com/glush/glush/matcher/internal/dfa"

// First fills slots, two or all, for the leftmost match, and reports whether there is one.
func (p *Pattern) First(slots []int, text []byte) bool {
	j := p.jobFor(len(slots))
	if j == anchoredJob && p.funds.groups.paid() && !p.ownStrategy {
		if v := p.peekGroups(slots, text, 0, len(text)); v != undecided {
			return v == matched
		}
	}
	first, v := p.rule(j, text)
	if v == noMatch {
		return false
	}
	end := len(text)
	if v == undecided && p.mayPeek(j, text) {
		if first.from, end, v = p.peekFirst(text, first); v == noMatch {
			return false
		}
	}
	if v == matched {
		slots[0], slots[1] = first.from, end
		if len(slots) == 2 || p.peekGroups(slots, text, first.from, end) == matched {
			return true
		}
		s := p.Revisit(text, len(slots), dfa.Known(first.from, end))
		copy(slots, s.Slots())
		s.Release()
		return true
	}
	if p.decidesAgainst(j, text, first) {
		return false
	}
	s := p.newSearcher(j, len(slots))
	s.progress.peeking = p.mayPeek(j, text)
	s.begin(text, first.from, true)
	found := s.Next()
	if found {
		copy(slots, s.Slots())
	}
	s.Release()
	return found
}

// HasOneMatchAtMost reports whether First finds all that a Searcher would.
func (p *Pattern) HasOneMatchAtMost() bool {
	return p.check.Anchored && !p.ownStrategy || p.readsBackward
}

// peekFirst returns the leftmost match of a short text. If it is undecided, no match starts before start.
func (p *Pattern) peekFirst(text []byte, first lead) (start, end int, v verdict) {
	if p.check.Literal {
		if start = p.check.NextStart(text, first.from, len(text)); start == len(text) {
			return 0, 0, noMatch
		}
		return start, start + p.check.Shortest, matched
	}
	if p.runs != nil {
		return p.firstRun(text, first.from)
	}
	a := p.automata.peek()
	if a == nil || a.forward.peek() == nil {
		return first.from, 0, undecided
	}
	for next, possible := first, true; possible; {
		attempt := a.forward.peek().Try(text, next.from, next.leave)
		switch m := attempt.Match(); {
		case attempt.At < 0 || attempt.Start >= 0 && !m.Sure():
			return next.from, 0, undecided
		case attempt.Start >= 0:
			return m.Start, m.End, matched
		case attempt.At == len(text):
			return 0, 0, noMatch
		}
		next, possible = p.nextLead(text, attempt.At)
	}
	return 0, 0, noMatch
}

// peekGroups is Searcher.bestAt by the transitions that the traced DFA has.
func (p *Pattern) peekGroups(slots []int, text []byte, start, limit int) verdict {
	if a := p.automata.peek(); a != nil && a.traced.peek() != nil {
		return a.traced.peek().PeekCaptures(slots, text, start, limit)
	}
	return undecided
}

// peekSearch is the strategy that finds one match after another by peekFirst. It is for a
// pattern that is not anchored, and has no empty match.
type peekSearch struct {
	searcher *Searcher
	lead     lead
}

func (k *peekSearch) begin(_ []byte, at int) { k.lead = lead{from: at, leave: at + leadSlack} }

func (k *peekSearch) next(text []byte, _ bool, out []Match) (n int) {
	p, progress := k.searcher.pattern, &k.searcher.progress
	for n < len(out) && !progress.done {
		start, end, v := p.peekFirst(text, k.lead)
		if v == undecided {
			progress.gaveUp, progress.resume = true, start
			break
		}
		more := v == matched
		if more {
			out[n] = dfa.Known(start, end)
			n++
			k.lead, more = p.nextLead(text, end)
		}
		progress.done = !more || len(text)-k.lead.from < p.check.Shortest
	}
	return n
}
