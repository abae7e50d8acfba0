package plan

import "github.com/glush/glush/matcher/internal/dfa"

// literalSearch is the strategy for one short string in a short text. The precheck
// finds that by itself.
type literalSearch struct {
	searcher *Searcher
	at       int // no further match starts before
}

func (l *literalSearch) begin(_ []byte, at int) { l.at = at }

func (l *literalSearch) next(text []byte, _ bool, out []Match) int {
	check := &l.searcher.pattern.check
	for n := range out {
		start := check.NextStart(text, l.at, len(text))
		if start == len(text) {
			l.searcher.progress.done = true
			return n
		}
		l.at = start + check.Shortest
		out[n] = dfa.Known(start, l.at)
	}
	return len(out)
}
