package plan

// A pattern whose matches all end where the text does is read backward from there. It has
// at most one match, and most texts are settled within a few bytes.

import "github.com/glush/glush/matcher/internal/dfa"

// lookBack returns the verdict on a text in which no match starts before from, and the
// start of the match. It leaves undecided what another engine would do better.
func (p *Pattern) lookBack(text []byte, from int) (v verdict, start int) {
	reach, maxWork := p.chooseBackward(len(text) - from)
	if reach < 0 {
		return undecided, 0
	}
	var d dfa.DFA
	d.Attach(p.reverseCache())
	d.MaxWork = maxWork
	floor := max(from, len(text)-reach)
	start, ended := d.Back(text, floor, len(text))
	if d.Usage.Work > 0 {
		p.funds.backward.spend(&d, 0)
	}
	switch {
	case ended == dfa.BackGaveUp || ended == dfa.BackAtFloor && floor > from:
		return undecided, 0
	case start < 0:
		return noMatch, 0
	}
	return matched, start
}

// lastMatch is the strategy for a text in which lookBack has found the match.
type lastMatch struct {
	searcher *Searcher
	start    int
}

func (l *lastMatch) begin(_ []byte, at int) { l.start = at }

func (l *lastMatch) next(text []byte, _ bool, out []Match) int {
	l.searcher.progress.done = true
	out[0] = dfa.Known(l.start, len(text))
	return 1
}
