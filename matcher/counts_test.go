package matcher

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/internal/mechanism/mechanismtest"
	"github.com/glush/glush/internal/randpat"
	"github.com/glush/glush/matcher/internal/config"
)

// randomCounts returns a pattern with counts that are long enough for every way of running them.
func randomCounts(src *randpat.Source) (expr string) {
	for range 1 + src.IntN(3) {
		class := []string{".", "[ab]", `\w`, "[^c]", "(?:..)", "(?:[ab][ab][ab])", "a"}[src.IntN(7)]
		least, more := src.IntN(3)*src.IntN(10), src.IntN(40)
		count := []string{fmt.Sprintf("{%d,%d}", least, least+more), fmt.Sprintf("{%d,}", least), fmt.Sprintf("{%d}", least), fmt.Sprintf("{0,%d}", 35+more)}[src.IntN(4)]
		expr += fmt.Sprintf([]string{"%s", "%s", "(%s)"}[src.IntN(3)], class+count+[]string{"", "", "?"}[src.IntN(3)])
		expr += []string{"", "c", "cc", "xyz", "b", `\b`}[src.IntN(6)]
	}
	return []string{"", "", "a", "(?m)^", "(?s)"}[src.IntN(5)] + expr
}

func TestLongCountsAgreeWithRegexp(t *testing.T) {
	mechanismtest.MustRun(t, mechanism.RankedCounts, mechanism.Counters, mechanism.AnchoredAttempts, mechanism.Leap, mechanism.LineStarts)
	trials(t, 400, func(src *randpat.Source, w way) {
		if src.IntN(3) == 0 {
			w.force |= config.ForceCounters
		}
		expr := randomCounts(src)
		var text []byte
		for len(text) < 2500 {
			text = append(text, strings.Repeat([]string{"a", "ab", "b", "é", "a\x80"}[src.IntN(5)], src.IntN([]int{10, 400}[src.IntN(2)]))...)
			text = append(text, []string{"c", "cc", "xyz", " ", "\n", ""}[src.IntN(6)]...)
		}
		re, std := w.compile(t, Options{}, expr), regexp.MustCompile(expr)
		if src.IntN(4) == 0 {
			re.Longest()
			std.Longest()
		}
		checkMatch(t, re, std, text)
		checkSubmatch(t, re, std, text)
		scanned, err := scan(t, re, text, MaxMatchSize, func() int { return 1 + src.IntN(300) })
		same(t, fmt.Sprint("Scanner, error ", err), re, text, scanned, std.FindAllIndex(text, -1))
	})
}

// A text is put to the pattern without its upper bounds, whose match counts only if the text cannot pass those.
func TestShortTextsAgreeWithRegexpOnLongCounts(t *testing.T) {
	mechanismtest.MustRun(t, mechanism.Loosening)
	trials(t, 300, func(src *randpat.Source, _ way) {
		expr := "a" + randomCounts(src) + "c"
		re, std := way{force: config.ForceWarm | config.ForceFilter}.compile(t, Options{}, expr), regexp.MustCompile(expr)
		for range 40 {
			var text []byte
			for range 1 + src.IntN(6) {
				text = append(text, strings.Repeat([]string{"a", "ab", "é", "-"}[src.IntN(4)], src.IntN(30))...)
				text = append(text, []string{"c", "cc", "xyz", " "}[src.IntN(4)]...)
			}
			same(t, "Match", re, text, re.Match(text), std.Match(text))
		}
	})
}

// Lines are selected without the counts at a pattern's ends, and no count takes in the CR of a CRLF.
func TestLongCountsInLinesAgreeWithRegexp(t *testing.T) {
	mechanismtest.MustRun(t, mechanism.AnchoredAttempts)
	trials(t, 300, func(src *randpat.Source, w way) {
		q := Query{Any: []string{`.{0,40}xyz` + strings.TrimPrefix(randomCounts(src), "(?s)")}}
		std := regexp.MustCompile(q.Any[0])
		var text []byte
		var lines, matches []Span
		for range 12 {
			start := len(text)
			for range src.IntN(8) {
				text = append(text, strings.Repeat([]string{"a", "ab", "é"}[src.IntN(3)], src.IntN(40))...)
				text = append(text, []string{"c", "xyz", "xyz", " "}[src.IntN(4)]...)
			}
			found := std.FindAllIndex(text[start:], -1)
			for _, m := range found {
				matches = append(matches, Span{start + m[0], start + m[1]})
			}
			text = append(text, []string{"\n", "\r\n"}[src.IntN(2)]...)
			if found != nil {
				lines = append(lines, Span{start, len(text) - 1})
			}
		}
		l := w.lines(t, q, Options{CRLF: true, OpaqueCR: true})
		same(t, "AppendLines", q, text, l.AppendLines(nil, text), lines)
		same(t, "AppendMatches", q, text, l.AppendMatches(nil, text), matches)
	})
}

func TestCountsWithinCountsTakeOneCounterEach(t *testing.T) {
	re := way{}.compile(t, perl, `(?s)(.{1,1000}){1,60}#`)
	for size, want := range map[int][]int{70_000: {10_000, 70_001, 69_000, 70_000}, 1500: {0, 1501, 1000, 1500}} {
		same(t, "FindSubmatchIndex", re, nil, re.FindSubmatchIndex([]byte(strings.Repeat("a", size)+"#")), want)
	}
}

func TestLinesAreSelectedWithoutTheCountsAtAPatternsEnds(t *testing.T) {
	mechanismtest.MustRun(t, mechanism.CoreSelects)
	trials(t, 200, func(src *randpat.Source, w way) {
		ends := []string{"", ".{0,60}", "[ab]{0,200}?", "a{0,50}", "^.{0,60}", ".{0,60}$", "b{1,60}"}
		expr := ends[src.IntN(len(ends))] + []string{"c", "bc", "(a|cc)b"}[src.IntN(3)] + ends[src.IntN(len(ends))]
		std := regexp.MustCompile(expr)
		var block []byte
		var want []Span
		for range 30 {
			start := len(block)
			for range src.IntN(4) {
				block = append(block, strings.Repeat([]string{"a", "b", "c", "é"}[src.IntN(4)], 1+src.IntN(70))...)
			}
			if std.Match(block[start:]) {
				want = append(want, Span{Start: start, End: len(block)})
			}
			block = append(block, '\n')
		}
		if got := w.lines(t, Query{Any: []string{expr}}, Options{}).AppendLines(nil, block); !slices.Equal(got, want) {
			t.Fatalf("%s in %q: got %v, want %v", expr, block, got, want)
		}
	})
}
