package plan

// The DFA of a.{0,200}b needs a state for each distance from each a, and that of a.*b has
// three. So a pattern whose table has grown large puts its short texts first to a loosened
// pattern, in which the long counts have no upper bound.

import (
	"math"
	"regexp/syntax"
)

// A loosening is the loosened form of a pattern, which matches wherever that does.
type loosening struct {
	pattern   *Pattern // nil if there is no count to loosen
	exactUpTo int      // in a text of so many bytes no bound can be passed, so the two agree
}

func (p *Pattern) loosen() *loosening {
	l := &loosening{exactUpTo: math.MaxInt}
	trees := make([]*syntax.Regexp, len(p.trees))
	for i, tree := range p.trees {
		trees[i] = l.withoutBounds(tree, p.leastLoosened())
	}
	if l.exactUpTo < math.MaxInt {
		l.pattern = p.fromTrees(trees, p.settings)
	}
	return l
}

// withoutBounds returns a copy of re in which no count that may vary by least or more has an upper bound.
func (l *loosening) withoutBounds(re *syntax.Regexp, least int) *syntax.Regexp {
	if len(re.Sub) == 0 {
		return re
	}
	loose := *re
	if re.Op == syntax.OpRepeat && re.Max-re.Min >= least {
		loose.Max, l.exactUpTo = -1, min(l.exactUpTo, re.Max)
	}
	loose.Sub = make([]*syntax.Regexp, len(re.Sub))
	for i, sub := range re.Sub {
		loose.Sub[i] = l.withoutBounds(sub, least)
	}
	return &loose
}

// decide returns what the loosened pattern shows of a short text, from its first lead on.
func (l *loosening) decide(text []byte, first lead) verdict {
	v := l.pattern.decideShort(text, first)
	if v == noMatch || v == undecided && !l.pattern.matchFrom(text, first.from) {
		return noMatch
	}
	if len(text) <= l.exactUpTo {
		return matched
	}
	return undecided
}
