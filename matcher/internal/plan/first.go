package plan

// Most calls for one match are of a warm pattern on a short text. They are answered
// here from the tables as they are, without a Searcher.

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
	if v == undecided && len(text) <= shortText && !p.ownStrategy && j == spansJob {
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
	s := p.searchFrom(j, len(slots), text, first)
	if s == nil {
		return false
	}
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
	a := p.automata.peek()
	if a == nil || a.forward.peek() == nil {
		return first.from, 0, undecided
	}
	attempt := a.forward.peek().Try(text, first.from, first.leave)
	switch m := attempt.Match(); {
	case attempt.At < 0:
	case attempt.Start >= 0 && m.Sure():
		return m.Start, m.End, matched
	case attempt.Start < 0 && attempt.At == len(text):
		return 0, 0, noMatch
	}
	return first.from, 0, undecided
}

// peekGroups is Searcher.bestAt by the transitions that the traced DFA has.
func (p *Pattern) peekGroups(slots []int, text []byte, start, limit int) verdict {
	if a := p.automata.peek(); a != nil && a.traced.peek() != nil {
		return a.traced.peek().PeekCaptures(slots, text, start, limit)
	}
	return undecided
}
