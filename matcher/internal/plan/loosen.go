package plan

// The DFA of a.{0,200}b needs a state for each distance from each a, and that of a.*b has
// three. So a pattern whose table has grown large puts its short texts first to a loosened
// pattern, in which the long counts have no upper bound.

import (
	"math"
	"regexp/syntax"
	"slices"
	"unicode/utf8"

	"github.com/glush/glush/compile"
)

// A loosening is the loosened form of a pattern, which matches wherever that does.
type loosening struct {
	pattern *Pattern // nil if there is no count to loosen
	bounds  []bound  // in a text that cannot pass any of them, the two patterns agree
}

// A bound is an upper bound that has been taken away. Only a run of more bytes, all
// of a set, can pass it.
type bound struct {
	bytes compile.ByteSet
	most  int
}

func newBound(count *syntax.Regexp) bound {
	const all = math.MaxUint64
	b := bound{compile.ByteSet{all, all, all, all}, count.Max}
	if class := count.Sub[0]; class.Op == syntax.OpCharClass {
		b.bytes[0], b.bytes[1] = 0, 0
		for pair := range slices.Chunk(class.Rune, 2) {
			for r := pair[0]; r <= min(pair[1], utf8.RuneSelf); r++ {
				b.bytes.Add(byte(r))
			}
		}
	}
	return b
}

// mayBePassed reports whether text has such a run. It reads each stretch that could
// be one from its end, and so passes over most bytes.
func (b *bound) mayBePassed(text []byte) bool {
	for start, at := 0, b.most; at < len(text); {
		switch {
		case !b.bytes.Has(text[at]):
			start, at = at+1, at+1+b.most
		case at == start:
			return true
		default:
			at--
		}
	}
	return false
}

func (p *Pattern) loosen() *loosening {
	l := new(loosening)
	trees := make([]*syntax.Regexp, len(p.trees))
	for i, tree := range p.trees {
		trees[i] = l.withoutBounds(tree, p.leastLoosened())
	}
	if len(l.bounds) > 0 {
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
		if b := newBound(re); !slices.Contains(l.bounds, b) {
			l.bounds = append(l.bounds, b)
		}
		loose.Max = -1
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
	for i := range l.bounds {
		if l.bounds[i].mayBePassed(text) {
			return undecided
		}
	}
	return matched
}
