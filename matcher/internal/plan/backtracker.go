package plan

import (
	"github.com/glush/glush/matcher/internal/backtrack"
	"github.com/glush/glush/matcher/internal/dfa"
)

// backtracker is the strategy that needs no set-up. Its work pays for the
// automaton strategy, and it gives up in mid-text once that is paid for. That also
// keeps finding all matches linear, which it would not be on the backtracker alone.
type backtracker struct {
	searcher  *Searcher
	at        int // no further match starts before
	allowance int // the work that it may still do on this text
}

func (b *backtracker) begin(text []byte, at int) {
	b.at, b.allowance = at, backtrackAllowance(b.searcher.debt, len(text))
}

// decide looks at ever longer starts of a long text. Any match will do, and the
// best one, which the backtracker tries first, may reach to the far end.
func (b *backtracker) decide(text []byte, at int) bool {
	b.begin(text, at)
	limit := len(text)
	if limit-at > shortText {
		limit = at + 128
	}
	for ; ; limit = limit + min(len(text)-limit, 7*min(limit-at, maxDebt)) {
		if outcome := b.find(text, limit, false); outcome != backtrack.NoMatch || limit == len(text) {
			b.searcher.progress.resume = at
			return outcome == backtrack.Matched
		}
	}
}

func (b *backtracker) next(text []byte, _ bool, out []Match) int {
	s := b.searcher
	for !s.progress.done && b.find(text, len(text), s.pattern.settings.Longest) == backtrack.Matched {
		start, end := s.slots[0], s.slots[1]
		counts := start < end || end != s.progress.lastEnd // an empty match right after another does not
		s.progress.lastEnd, b.at = end, end
		if start == end {
			_, width, _ := s.pattern.settings.Options.Char(text, end)
			b.at += max(width, 1)
		}
		s.progress.done = b.at > len(text) || s.pattern.check.Anchored
		if counts {
			out[0] = dfa.Known(start, end)
			return 1
		}
	}
	return 0
}

// find looks for the next match that ends by limit, and records the outcome.
func (b *backtracker) find(text []byte, limit int, longest bool) backtrack.Outcome {
	s, p := b.searcher, b.searcher.pattern
	query := backtrack.Query{Program: p.Program(), Numbering: p.choiceNumbering(), Longest: longest, Allowance: b.allowance}
	result := s.backtrack.Find(query, &p.check, s.slots, text, b.at, limit)
	b.allowance -= result.Work + searcherOverhead
	b.payIn(result, len(text))
	switch result.Outcome {
	case backtrack.Matched:
		s.progress.hasGroups, s.progress.which = true, result.Pattern
	case backtrack.NoMatch:
		s.progress.done = true
	case backtrack.GaveUp:
		s.progress.gaveUp, s.progress.resume = true, result.Resume
	}
	return result.Outcome
}

// payIn credits the work of a search to the engines that would have saved it.
func (b *backtracker) payIn(result backtrack.Result, bytes int) {
	s, p := b.searcher, b.searcher.pattern
	work, matched := result.Work, result.Outcome == backtrack.Matched
	short, first := bytes <= shortText, s.progress.lastEnd < 0
	findOverhead, groupsOverhead := automatonOverhead, tracedOverhead
	if s.progress.peeking || p.mayPeek(s.job, s.text) && p.check.Shortest > 0 {
		findOverhead, groupsOverhead = 0, 0
	}
	if !first {
		findOverhead = -searcherOverhead // later matches would come in batches
	}
	if short && first && s.job != decideJob {
		p.funds.noteOutcome(matched)
		if matched && work <= groupsOverhead {
			return // no engine would have been quicker
		}
	}
	if p.prefilters.Get() == nil {
		if !matched {
			p.funds.prefilter.earn(work)
		} else if !p.check.Anchored {
			p.funds.prefilter.earn(work - findOverhead)
		}
	}
	onlyDecided := s.job == decideJob || short && first && result.Outcome == backtrack.NoMatch
	// A long text shows that the pattern is in real use, whatever is asked of it next.
	if onlyDecided || !short {
		p.funds.decide.earn(work + searcherOverhead)
	}
	switch {
	case onlyDecided:
	case s.job == anchoredJob:
		p.funds.groups.earn(work - groupsOverhead)
	default:
		if first || matched {
			work -= findOverhead
		}
		if matched && len(s.slots) > 2 {
			work -= groupsOverhead
			p.funds.groups.earn(work)
		}
		p.funds.spans.earn(work)
	}
}
