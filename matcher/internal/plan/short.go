package plan

// A short text is ruled in or out here, without a Searcher: taking one from the
// pool would cost as much as the search.

import "github.com/glush/glush/matcher/internal/dfa"

// A verdict says whether a text, or a line, has a match.
type verdict = dfa.Verdict

const (
	undecided = dfa.Undecided
	noMatch   = dfa.NoMatch
	matched   = dfa.Matched
	waiting   = matched + 1 // for more text
)

// A lead is where the next match of a short text may lie.
type lead struct {
	from  int // none starts before
	leave int // if none is under way beyond this offset, it pays to look for another lead
}

// leadSlack is how far past a factor a DFA reads before it looks for another lead.
const leadSlack = 24

// screen returns the first lead in a short text, or reports that there is no match.
func (p *Pattern) screen(j job, text []byte) (first lead, possible bool) {
	filters := p.prefilters.Get()
	how := p.chooseScreening(j, filters, len(text))
	first = lead{leave: len(text)}
	if how&byPrecheck != 0 {
		first, possible = p.precheck(text, 0)
		if filters == nil {
			p.saveForPrefilter(possible)
		}
		if !possible {
			return lead{}, false
		}
	}
	if how&byPrefilter == 0 {
		return first, true
	}
	f := &filters.byKind[anyText]
	factor := f.screen.Next(text, first.from)
	if factor < 0 || p.check.Anchored {
		return first, factor >= 0
	}
	return f.leadTo(text, first.from, factor), true
}

// saveForPrefilter is told of each verdict of the precheck while there is no prefilter.
func (p *Pattern) saveForPrefilter(possible bool) {
	switch {
	case p.check.Literal:
	case possible:
		p.buyPrefiltersIfDue()
	case !p.check.HasGoodWord() && !p.check.Anchored:
		p.funds.prefilter.earn(screeningWork)
		p.buyPrefiltersIfDue()
	}
}

// nextLead returns the next lead of a pattern that is not anchored, from offset at on.
func (p *Pattern) nextLead(text []byte, at int) (next lead, possible bool) {
	filters := p.prefilters.Get()
	if filters == nil || filters.screening&byPrefilter == 0 {
		return p.precheck(text, at)
	}
	f := &filters.byKind[anyText]
	factor := f.screen.Next(text, at)
	if factor < 0 {
		return lead{}, false
	}
	return f.leadTo(text, at, factor), true
}

// leadTo returns the lead for the first factor from offset at on.
func (f *prefilter) leadTo(text []byte, at, factor int) lead {
	return lead{from: f.factors.Earliest(text, at, factor), leave: factor + leadSlack}
}

// precheck returns the lead that the precheck gives from offset at on.
func (p *Pattern) precheck(text []byte, at int) (next lead, possible bool) {
	next = lead{from: at, leave: len(text)}
	switch {
	case p.check.Anchored:
		if p.check.LacksPrefix(text) {
			return lead{}, false
		}
	case p.check.HasPrefix():
		next.from = p.check.NextStart(text, at, len(text))
		next.leave = next.from + leadSlack
		if next.from == len(text) {
			return lead{}, false
		}
	}
	return next, !p.check.HasInner() || !p.check.LacksInner(text[next.from:])
}

// decideShort runs the Decide DFA over a short text from its first lead on. The
// verdict is undecided if the DFA lacks a transition that it cannot yet afford.
func (p *Pattern) decideShort(text []byte, first lead) verdict {
	if l := p.loosened.peek(); l != nil && l.pattern != nil {
		if v := l.decide(text, first); v != undecided {
			return v
		}
	}
	var cache *dfa.Cache
	var glimpse dfa.Glimpse
	if m := p.minimal.Get(); m != nil {
		cache, glimpse = &m.Cache, m.Peek(text, first.from)
	} else {
		if cache = p.decider.peek(); cache == nil || !p.funds.decide.paid() {
			cache = p.chooseLazyDFA()
		}
		if cache == nil {
			return undecided
		}
		glimpse = cache.Peek(text, first.from)
	}
	v, end := glimpse.Verdict, glimpse.At
	if v == undecided {
		v, end = p.finishShort(cache, glimpse, text, first.leave)
	}
	if p.funds.minimizations.Load() == 0 || v == noMatch && !p.check.Anchored && p.prefilters.Get() == nil {
		p.payInShort(v, end-first.from)
	}
	return v
}

// payInShort credits the reading of so many bytes to the engines that would have saved some of it.
func (p *Pattern) payInShort(v verdict, bytes int) {
	if p.funds.minimizations.Load() == 0 {
		p.noteRead(shortCallBytes + bytes)
		p.minimizeIfDue()
	}
	if v == noMatch && !p.check.Anchored && p.prefilters.Get() == nil {
		p.funds.prefilter.earn(screeningWork + 2*bytes)
	}
}

// finishShort goes on from a glimpse until there is a verdict, from lead to lead. It
// also returns how far it has read.
func (p *Pattern) finishShort(cache *dfa.Cache, glimpse dfa.Glimpse, text []byte, leave int) (verdict, int) {
	var d dfa.DFA
	s, at := d.Continue(cache, glimpse, text), glimpse.At
	d.MaxWork = p.shortBuildAllowance()
	for {
		s, at = d.Decide(s, text, at, len(text), leave)
		if at >= len(text) && !d.GaveUp(s) {
			s = d.Finish(s)
		}
		if !d.Idle(s) || at >= len(text) {
			break
		}
		next, possible := p.nextLead(text, at)
		if !possible {
			break
		}
		leave = next.leave
		// A minimal DFA may be idle for another reason than the last character,
		// so its state stands unless the search moves.
		if next.from > at {
			s, at = d.Start(text, next.from), next.from
		}
	}
	if d.Usage.Work > 0 {
		p.funds.decide.spend(&d, 0)
		p.loosenIfDue(&d)
	}
	switch {
	case d.Hit(s):
		return matched, at
	case d.GaveUp(s):
		return undecided, at
	}
	return noMatch, at
}
