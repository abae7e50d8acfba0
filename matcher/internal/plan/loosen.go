package plan

// The DFA of a.{0,200}b needs a state for each distance from each a, and that of a.*b has
// three. So a pattern whose table has grown large puts its short texts first to a loosened
// pattern, in which the long counts have no upper bound.

import (
	"regexp/syntax"

	"github.com/glush/glush/matcher/internal/rewrite"
)

// A loosening is the loosened form of a pattern, which matches wherever that does.
type loosening struct {
	pattern *Pattern // nil if there is no count to loosen
	bounds  rewrite.Bounds
}

func (p *Pattern) loosen() *loosening {
	l := new(loosening)
	trees := make([]*syntax.Regexp, len(p.trees))
	for i := range trees {
		trees[i] = p.Loosen(p.trees[i], &l.bounds)
	}
	if len(l.bounds) > 0 {
		l.pattern = p.fromTrees(trees, p.settings)
	}
	return l
}

// Loosen returns a tree of p without the upper bounds of its long counts, and adds those to taken.
func (p *Pattern) Loosen(tree *syntax.Regexp, taken *rewrite.Bounds) *syntax.Regexp {
	return taken.TakeFrom(tree, p.leastLoosened())
}

// decide returns what the loosened pattern shows of a short text, from its first lead on.
func (l *loosening) decide(text []byte, first lead) verdict {
	v := l.pattern.decideShort(text, first)
	if v == noMatch || v == undecided && !l.pattern.matchFrom(text, first.from) {
		return noMatch
	}
	if l.bounds.MayBePassed(text) {
		return undecided
	}
	return matched
}
