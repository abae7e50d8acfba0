// Package lines selects the lines of a block that satisfy a query: any of some
// patterns, all of some others, and none of the rest. It decides which of the
// query's terms share one automaton, and leaves the searching to package plan.
package lines

import (
	"math"
	"slices"
	"sync"

	"github.com/glush/glush/compile"
	"github.com/glush/glush/internal/simd"
	"github.com/glush/glush/matcher/internal/plan"
)

// A Span is matcher.Span, and a Found is matcher.Found. Results are appended to
// the caller's slices of those types.
type (
	Span  = struct{ Start, End int }
	Found = struct{ Start, End, Pattern int }
)

// A Selector is a compiled query. It is safe for concurrent use.
type Selector struct {
	terminator byte

	main *plan.Pattern // one term, or the product of as many as it can take
	// fixed has the fixed strings of a long and mixed first term, of which main then
	// has the rest. It may be nil.
	fixed  *plan.Pattern
	checks []check // the other terms, tried on each line that those select

	// shown returns the terms whose matches are reported: the first, then each of all.
	shown func() []*plan.Pattern
}

// A check is a term, and whether a line must match it or must not.
type check struct {
	pattern *plan.Pattern
	want    bool
}

// Compile returns the Selector for a query. Expressions are numbered through anyOf,
// allOf and noneOf. The settings must have Options.Lines.
func Compile(anyOf, allOf, noneOf []string, s plan.Settings) (*Selector, *plan.Error) {
	l := &Selector{terminator: s.Options.Terminator}
	if err := l.compileAny(anyOf, s); err != nil {
		return nil, err
	}
	first := l.main
	joinable := first.CanJoin() && !first.Settings().Selecting
	shown, terms, veto := []*plan.Pattern{first}, []*plan.Pattern{first}, int32(0)
	for i, expr := range slices.Concat(allOf, noneOf) {
		term, err := plan.Compile([]string{expr}, s)
		if err != nil {
			err.Index = len(anyOf) + i
			return nil, err
		}
		want := i < len(allOf)
		if want {
			shown = append(shown, term)
		}
		if !joinable || !term.CanJoin() || len(terms) == plan.MaxTerms {
			l.checks = append(l.checks, check{term, want})
			continue
		}
		if !want {
			veto |= 1 << len(terms)
		}
		terms = append(terms, term)
	}
	if len(terms) > 1 {
		l.main = plan.NewProduct(terms, veto, s)
	}
	l.shown = sync.OnceValue(func() []*plan.Pattern {
		// A pattern that was compiled only to select may have lost the order of its list.
		if first.Settings().Selecting && (!first.IsFixed() || l.fixed != nil) {
			shown[0], _ = plan.Compile(anyOf, s) // each has been compiled before
		}
		return shown
	})
	return l, nil
}

// compileAny sets l.main and l.fixed. To select lines, the order of a long list does
// not matter, and a few patterns must not keep a million strings from Aho-Corasick.
func (l *Selector) compileAny(exprs []string, s plan.Settings) (err *plan.Error) {
	s.Selecting = len(exprs) > compile.ManyPatterns
	isPlain := func(expr string) bool {
		_, fold, ok := compile.Literal(expr, s.Options)
		return ok && fold == (s.Options.IgnoreCase || s.Options.SmartCase)
	}
	count := 0
	for _, expr := range exprs {
		if isPlain(expr) {
			count++
		}
	}
	if count <= compile.ManyPatterns || count == len(exprs) {
		l.main, err = plan.Compile(exprs, s)
		return err
	}
	var plain, others []string
	var indexes []int // of others
	for i, expr := range exprs {
		if isPlain(expr) {
			plain = append(plain, expr)
		} else {
			others, indexes = append(others, expr), append(indexes, i)
		}
	}
	if l.main, err = plan.Compile(others, s); err != nil {
		err.Index = indexes[err.Index]
		return err
	}
	l.fixed, err = plan.Compile(plain, s)
	return err
}

// Describe says how a search would run.
func (l *Selector) Describe() plan.Description {
	d := l.main.Describe()
	d.Engine += l.describeFixed()
	return d
}

// EnginesUsed names the engines that have been chosen so far.
func (l *Selector) EnginesUsed() string { return l.main.EnginesUsed() + l.describeFixed() }

func (l *Selector) describeFixed() string {
	if l.fixed == nil {
		return ""
	}
	return "; Aho-Corasick for the fixed strings"
}

// each calls yield with the ends of the selected lines, in batches of about the
// given size, until it returns false.
func (l *Selector) each(block []byte, size int, yield func(ends []int) bool) {
	s := l.main.SelectLines(block)
	if l.fixed != nil {
		l.eachOfBoth(s, block, yield)
	} else {
		for ends := s.NextLines(size); len(ends) > 0; ends = s.NextLines(size) {
			if ends = l.checked(ends, block); len(ends) > 0 && !yield(ends) {
				break
			}
		}
	}
	s.Release()
}

var endLists = sync.Pool{New: func() any { return new([]int) }}

// eachOfBoth is each for the lines that either s or l.fixed selects, in one batch.
func (l *Selector) eachOfBoth(s *plan.Searcher, block []byte, yield func(ends []int) bool) {
	both := endLists.Get().(*[]int)
	other := l.fixed.SelectLines(block)
	*both = append((*both)[:0], s.NextLines(math.MaxInt)...)
	*both = append(*both, other.NextLines(math.MaxInt)...)
	other.Release()
	slices.Sort(*both)
	if ends := l.checked(slices.Compact(*both), block); len(ends) > 0 {
		yield(ends)
	}
	endLists.Put(both)
}

// checked removes from ends the lines that fail a check.
func (l *Selector) checked(ends []int, block []byte) []int {
	for _, c := range l.checks {
		ends = slices.DeleteFunc(ends, func(end int) bool {
			s := c.pattern.SelectLines(block[l.start(block, end):min(end+1, len(block))])
			matched := len(s.NextLines(1)) > 0
			s.Release()
			return matched != c.want
		})
	}
	return ends
}

// start returns the start of the line that ends at end.
func (l *Selector) start(block []byte, end int) int {
	return simd.LastIndex(block[:end], l.terminator) + 1
}

// lineBatch is how many lines are selected before they are looked at again,
// while they are still in the cache.
const lineBatch = 256

// Count returns how many lines of block are selected.
func (l *Selector) Count(block []byte) int {
	n := 0
	l.each(block, lineBatch, func(ends []int) bool {
		n += len(ends)
		return true
	})
	return n
}

// Match reports whether any line of block is selected.
func (l *Selector) Match(block []byte) bool {
	selected := false
	l.each(block, 1, func([]int) bool {
		selected = true
		return false
	})
	return selected
}

// AppendLines appends the lines of block that l selects, without their terminators.
func AppendLines[S ~Span](l *Selector, dst []S, block []byte) []S {
	l.each(block, lineBatch, func(ends []int) bool {
		for _, end := range ends {
			dst = append(dst, S{l.start(block, end), end})
		}
		return true
	})
	return dst
}
