package matcher

import (
	"cmp"
	"regexp/syntax"
	"slices"
	"sync"

	"github.com/glush/glush/compile"
	"github.com/glush/glush/internal/simd"
	"github.com/glush/glush/matcher/internal/dfa"
)

// A Query selects the lines that match at least one pattern of Any, each of All,
// and none of None. Patterns are numbered through Any, then All, then None.
type Query struct {
	Any, All, None []string
}

// A Span is the bytes from Start up to End.
type Span struct {
	Start, End int
}

// Lines selects lines from blocks of text, as grep does, and far more quickly
// than matching each line would. Each line is a text of its own: no match holds
// a terminator, and ^ and $ match at its ends.
//
// A block is whole lines, of which the last may lack its terminator. Lines is
// safe for concurrent use, and does not allocate once warm.
type Lines struct {
	main   *engine          // one term, or the product of as many as it can take
	also   *engine          // the fixed strings of a long and mixed Any, of which main has the rest
	checks []check          // the other terms, tried on each line that those select
	shown  func() []*engine // Any, then each of All
	groups groups
}

type check struct {
	*engine
	want bool
}

// CompileLines returns the Lines for q. A fault in a pattern is a [*PatternError].
func CompileLines(q Query, opts Options) (*Lines, error) {
	s, err := opts.settings()
	if err != nil {
		return nil, err
	}
	if s.Lines, s.Multiline = true, false; !opts.NullData {
		s.Terminator = '\n'
	}
	return compileLines(q, s)
}

func compileLines(q Query, s settings) (*Lines, error) {
	l := &Lines{groups: groups{settings: s, exprs: slices.Concat(q.Any, q.All)}}
	anyOf := l.groups.exprs[:len(q.Any)]
	if err := l.compileAny(anyOf, s); err != nil {
		return nil, err
	}
	first := l.main
	shown := []*engine{first}
	product := &engine{settings: s, product: true}
	trees := []*syntax.Regexp{first.union()}
	for i, expr := range slices.Concat(q.All, q.None) {
		term, err := newEngine([]string{expr}, s, len(q.Any)+i)
		if err != nil {
			return nil, err
		}
		want := i < len(q.All)
		if want {
			shown = append(shown, term)
		}
		if first.fixed != nil || first.selecting || term.fixed != nil || len(trees) == dfa.MaxTerms {
			l.checks = append(l.checks, check{term, want})
			continue
		}
		if !want {
			product.veto |= 1 << len(trees)
		}
		trees = append(trees, term.union())
	}
	if len(trees) > 1 {
		product.setTrees(trees)
		l.main, product.shortest = product, first.shortest
	}
	l.shown = sync.OnceValue(func() []*engine {
		if first.selecting && (first.fixed == nil || l.also != nil) {
			shown[0], _ = newEngine(anyOf, s, 0) // each has been compiled before
		}
		return shown
	})
	return l, nil
}

// compileAny sets l.main and l.also. To select lines, the order of a long list does
// not matter, and a few patterns must not keep a million strings from Aho-Corasick.
func (l *Lines) compileAny(exprs []string, s settings) (err error) {
	s.selecting = len(exprs) > compile.ManyPatterns
	var plain, others []string
	var indexes []int // of others
	for i, expr := range exprs {
		if _, fold, ok := compile.Literal(expr, s.Options); ok && fold == (s.IgnoreCase || s.SmartCase) {
			plain = append(plain, expr)
		} else {
			others, indexes = append(others, expr), append(indexes, i)
		}
	}
	if len(plain) <= compile.ManyPatterns || len(others) == 0 {
		l.main, err = newEngine(exprs, s, 0)
		return err
	}
	if l.main, err = newEngine(others, s, 0); err != nil {
		fault := err.(*PatternError)
		fault.Index = indexes[fault.Index]
		return fault
	}
	l.also, err = newEngine(plain, s, 0)
	return err
}

// union returns one tree for the parsed patterns of e.
func (e *engine) union() *syntax.Regexp {
	if len(e.merged) == 1 {
		return e.merged[0]
	}
	return &syntax.Regexp{Op: syntax.OpAlternate, Sub: e.merged}
}

// each calls yield with the ends of the selected lines, in batches.
func (l *Lines) each(block []byte, most int, yield func(ends []int) bool) {
	checked := func(ends []int) bool {
		if l.checks != nil {
			ends = slices.DeleteFunc(ends, func(end int) bool {
				return !l.passes(block[l.start(block, end):min(end+1, len(block))])
			})
		}
		return len(ends) == 0 || yield(ends)
	}
	m := l.main.get()
	if l.also == nil {
		m.eachLines(block, most, checked)
	} else {
		other := l.also.get()
		m.eachLines(block, never, nil)
		other.eachLines(block, never, nil)
		m.ends = append(m.ends, other.ends...)
		slices.Sort(m.ends)
		checked(slices.Compact(m.ends))
		other.put()
	}
	m.put()
}

func (l *Lines) start(block []byte, end int) int {
	return simd.LastIndex(block[:end], l.main.Terminator) + 1
}

// passes tries the checks on one line, which is not empty.
func (l *Lines) passes(line []byte) bool {
	for _, c := range l.checks {
		m, matched := c.get(), false
		m.eachLines(line, 1, func([]int) bool { matched = true; return false })
		if m.put(); matched != c.want {
			return false
		}
	}
	return true
}

// lineBatch is how many lines are selected before they are looked at again,
// while they are still in the cache.
const lineBatch = 256

// Count returns how many lines of block are selected.
func (l *Lines) Count(block []byte) int {
	n := 0
	l.each(block, lineBatch, func(ends []int) bool { n += len(ends); return true })
	return n
}

// Match reports whether any line of block is selected.
func (l *Lines) Match(block []byte) bool {
	selected := false
	l.each(block, 1, func([]int) bool { selected = true; return false })
	return selected
}

// AppendLines appends the selected lines of block, without their terminators.
func (l *Lines) AppendLines(dst []Span, block []byte) []Span {
	l.each(block, lineBatch, func(ends []int) bool {
		for _, end := range ends {
			dst = append(dst, Span{l.start(block, end), end})
		}
		return true
	})
	return dst
}

// AppendMatches appends the matches of Any and All in one or more whole lines,
// empty ones too, in order and without overlaps. The last line should come with
// its terminator if it has one, so that CRLF is seen.
func (l *Lines) AppendMatches(dst []Span, lines []byte) []Span {
	known := len(dst)
	for _, e := range l.shown() {
		m := e.get()
		for at, end := 0, -1; end < len(lines); at = end {
			// The search for an anchored pattern ends with its first line.
			if end = len(lines); m.dfa.Shape.Anchored {
				end = min(end, m.lineEnd(lines, at)+1)
			}
			dst = m.appendSpans(dst, lines[at:end], l.content(lines[at:end]), at)
		}
		m.put()
	}
	if len(l.shown()) == 1 {
		return dst
	}
	return dst[:known+len(disjoint(dst[known:], func(s Span) Span { return s }))]
}

// appendSpans appends the matches of text that start by limit, moved by base.
func (m *machine) appendSpans(dst []Span, text []byte, limit, base int) []Span {
	m.begin(text)
	for n := len(m.batch); n == len(m.batch); {
		batch := m.next(text, true, len(m.batch))
		for _, match := range batch {
			if match.Start <= limit {
				dst = append(dst, Span{base + match.Start, base + match.End})
			}
		}
		n = len(batch)
	}
	return dst
}

// AppendPatternMatches is [Lines.AppendMatches] for one line, but also finds out
// which pattern each match is of.
func (l *Lines) AppendPatternMatches(dst []Found, line []byte) []Found {
	known, first := len(dst), 0
	for _, e := range l.shown() {
		dst = e.appendMatches(dst, line, l.content(line), first)
		first += len(e.exprs)
	}
	if len(l.shown()) == 1 {
		return dst
	}
	return dst[:known+len(disjoint(dst[known:], func(m Found) Span { return Span{m.Start, m.End} }))]
}

// content returns the length of line without its terminator.
func (l *Lines) content(line []byte) int {
	if n := len(line); n > 0 && line[n-1] == l.main.Terminator {
		return n - 1
	}
	return len(line)
}

// disjoint sorts matches, and keeps the leftmost and then longest of those that overlap.
func disjoint[T Span | Found](matches []T, span func(T) Span) []T {
	slices.SortStableFunc(matches, func(a, b T) int {
		return cmp.Or(cmp.Compare(span(a).Start, span(b).Start), cmp.Compare(span(b).End, span(a).End))
	})
	end := -1
	return slices.DeleteFunc(matches, func(match T) bool {
		s := span(match)
		if s.Start < end || s.End == end {
			return true
		}
		end = s.End
		return false
	})
}

// Expand is [Regexp.ExpandMatch] for a match from [Lines.AppendPatternMatches].
func (l *Lines) Expand(dst, template, line []byte, m Found) []byte {
	return l.groups.expand(dst, template, line, m)
}
