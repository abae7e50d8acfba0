package matcher

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/internal/mechanism/mechanismtest"
	"github.com/glush/glush/internal/randpat"
	"github.com/glush/glush/matcher/internal/config"
	"github.com/glush/glush/matcher/internal/dfa"
	"github.com/glush/glush/matcher/internal/warmup"
)

// Letters that differ only in case are not exclusive, so merging must not reorder them.
func TestMergedPatternsKeepTheirOrderInAnyCase(t *testing.T) {
	for _, c := range [][2]string{{"a", "A"}, {"я", "Я"}, {"k", "\u212A"}, {"\u017F", "S"}} {
		exprs := []string{c[0] + "bx", c[1] + "bc", c[0] + "b"}
		for i := range 40 {
			exprs = append(exprs, fmt.Sprintf("%d+z", i))
		}
		re, text := way{}.compile(t, Options{IgnoreCase: true}, exprs...), []byte(c[0]+"bc")
		same(t, "AppendMatches", re, text, re.AppendMatches(nil, text), []Found{{0, len(text), 1}})
	}
}

// After "a" the minimal DFA is in the idle state that follows a non-word
// character. Another engine that started afresh there would miss the match.
func TestMinimalDFAIsNotLeftInMidMatch(t *testing.T) {
	mechanismtest.MustRun(t, mechanism.MinimalDFA)
	re := way{force: config.ForceWarm | config.ForceMinimal | config.ForceBits}.compile(t, Options{}, `(?:\b|a)Q[a-zQ]*_unlock`)
	for review := 1 << 10; review <= warmup.ReviewBytes; review += 1 << 10 {
		text := []byte(strings.Repeat("x", review-1) + "aQ" + strings.Repeat("x", warmup.ReviewBytes) + "_unlock")
		same(t, "Match", re, text, re.Match(text), true)
	}
}

// Each way to a verdict on a short text takes over after some use, so the texts come round many times.
func TestShortTextsAreValidatedAlikeAtAnyWarmth(t *testing.T) {
	mechanismtest.MustRun(t, mechanism.PairSteps, mechanism.Backward)
	trials(t, 150, func(src *randpat.Source, w way) {
		expr := fmt.Sprintf([]string{`^(?:%s)+$`, `^(?:%s)`, `(?:%s)$`}[src.IntN(3)], src.Pattern(3))
		std, err := regexp.Compile(expr)
		if err != nil {
			return
		}
		re := way{force: []config.Force{0, config.ForceWarm | config.ForceMinimal}[src.IntN(2)]}.compile(t, Options{}, expr)
		for range 30 {
			text := bytes.Repeat(src.Text(6), 1+src.IntN(20))
			want := std.Match(text)
			for range 40 {
				same(t, "Match", re, text, re.Match(text), want)
			}
		}
	})
}

// The DFA of these patterns builds a state for every byte, so the search goes from the
// backtracker to the automaton and back, and if the text is long enough, on again.
func TestChangesOfStrategyInMidTextLoseNoMatch(t *testing.T) {
	mechanismtest.MustRun(t, mechanism.HandBack)
	src := randpat.New(1)
	for _, size := range []int{3000, 40_000} {
		text := make([]byte, size)
		for i := range text {
			text[i] = "abababababababababababababababababababababababababababababababababababababc"[src.IntN(75)]
		}
		for _, expr := range []string{`([ab]*)a([ab]{20})`, `a[ab]{18}(c|$)|`, `(?:a[ab]{17}b)+?c`, `(a|b)*a[ab]{30}d`} {
			re, std := MustCompile(expr), regexp.MustCompile(expr)
			checkSubmatch(t, re, std, text)
			checkMatch(t, MustCompile(expr), std, text)
		}
	}
}

// A pattern in use answers short texts from its tables as they are, which have only some of
// the transitions. Unforced, it also moves from one engine to the next as they are paid for.
func TestAPatternStaysRightAsItWarms(t *testing.T) {
	mechanismtest.MustRun(t, mechanism.PayAsYouGo, mechanism.ShortDecide, mechanism.ShortFind, mechanism.ShortGroups, mechanism.DecideFirst, mechanism.AnchoredGroups, mechanism.TracedDFA)
	mechanismtest.MustRun(t, mechanism.DecideAtOnce, mechanism.WideGroups)
	trials(t, 440, func(src *randpat.Source, w way) {
		re, std := randomPair(t, src, w)
		if src.IntN(4) == 0 {
			expr := []string{"^", "", strings.Repeat("(a?)", 16)}[src.IntN(3)] + "(" + std.String() + ")" + []string{"", "$"}[src.IntN(2)]
			re, std = w.compile(t, Options{}, expr), regexp.MustCompile(expr)
		}
		for range 12 {
			text := src.Text([]int{10, 40, 300}[src.IntN(3)])
			for range 40 {
				re.FindAllSubmatchIndex(text, -1)
				re.FindIndex(text)
			}
			checkMatch(t, re, std, text)
			checkSubmatch(t, re, std, text)
			same(t, "FindIndex", re, text, re.FindIndex(text), std.FindIndex(text))
			same(t, "FindStringSubmatch", re, text, re.FindStringSubmatch(string(text)), std.FindStringSubmatch(string(text)))
			var all [][]int
			for slots := range re.AllSubmatchIndex(text) {
				all = append(all, slices.Clone(slots))
			}
			same(t, "AllSubmatchIndex", re, text, all, std.FindAllSubmatchIndex(text, -1))
		}
	})
}

func TestPatternsAnchoredAtTheEndAgreeWithRegexp(t *testing.T) {
	mechanismtest.MustRun(t, mechanism.Backward, mechanism.GlanceBackward)
	trials(t, 4000, func(src *randpat.Source, w way) {
		end := func() string {
			return "(?:" + src.Pattern(src.IntN(4)) + ")" + []string{"$", `\z`, "($)", `$\b`}[src.IntN(4)]
		}
		expr := end()
		if src.IntN(4) == 0 {
			expr += "|" + end()
		}
		std, err := regexp.Compile(expr)
		if err != nil {
			return
		}
		re := w.compile(t, Options{}, expr)
		if src.IntN(4) == 0 {
			re.Longest()
			std.Longest()
		}
		for _, size := range []int{4, 30, 1500} {
			text := src.Text(size)
			checkMatch(t, re, std, text)
			checkSubmatch(t, re, std, text)
		}
	})
}

// longText returns at least so many bytes, made of a few pieces, so that a DFA soon knows them all.
func longText(src *randpat.Source, size int) (text []byte) {
	pieces := [][]byte{[]byte(src.Word(1, 3))}
	for range 1 + src.IntN(12) {
		pieces = append(pieces, src.Text([]int{6, 30, 200}[src.IntN(3)]))
	}
	for len(text) < size {
		text = append(text, pieces[src.IntN(len(pieces))]...)
	}
	return text
}

// These texts are long enough for several cursors. In a pattern with two words, each of them
// skips ahead for the other.
func TestLongTextsOfManyMatchesAgreeWithRegexp(t *testing.T) {
	mechanismtest.MustRun(t, mechanism.Stripes, mechanism.AttemptBatches, mechanism.Prefilter, mechanism.Throttle)
	trials(t, 165, func(src *randpat.Source, w way) {
		re, std := randomPair(t, src, w)
		text := longText(src, 3*dfa.StripeBlock)
		if src.IntN(3) == 0 {
			first, second := src.Word(2, 4), src.Word(2, 4)
			for range 60 {
				copy(text[src.IntN(len(text)):], []string{first, second, first + src.Word(0, 6) + second}[src.IntN(3)])
			}
			expr := src.Pattern(0) + QuoteMeta(first) + []string{".{0,5}", `\w*`, "(?s:.*?)", ".*"}[src.IntN(4)] + QuoteMeta(second)
			re, std = w.compile(t, Options{}, expr), regexp.MustCompile(expr)
		}
		want := std.FindAllIndex(text, -1)
		for range 2 {
			same(t, "FindAllIndex", re, text, re.FindAllIndex(text, -1), want)
		}
		scanned, err := scan(t, re, text, MaxMatchSize, func() int { return 1 + src.IntN(2*dfa.StripeBlock) })
		same(t, fmt.Sprint("Scanner, error ", err), re, text, scanned, want)
	})
}

func TestRunsOfCharactersAgreeWithRegexp(t *testing.T) {
	mechanismtest.MustRun(t, mechanism.Runs)
	trials(t, 1200, func(src *randpat.Source, w way) {
		if src.IntN(2) == 0 {
			w = way{force: []config.Force{0, config.ForceWarm, config.ForceWarm | config.ForceRuns}[src.IntN(3)]}
		}
		expr := src.RunPattern()
		re, std := w.compile(t, Options{}, expr), regexp.MustCompile(expr)
		for _, runs := range []int{3, 20, 150} {
			text := src.RunText(runs)
			checkMatch(t, re, std, text)
			checkSubmatch(t, re, std, text)
			most := 1 + src.IntN(2)*src.IntN(3000)
			scanned, err := scan(t, re, text, MaxMatchSize, func() int { return 1 + src.IntN(most) })
			same(t, fmt.Sprint("Scanner, error ", err), re, text, scanned, std.FindAllIndex(text, -1))
		}
	})
}

// Candidates that lie far apart are skipped to one by one, and their second factors sought near them.
func TestSparseCandidatesAgreeWithRegexp(t *testing.T) {
	mechanismtest.MustRun(t, mechanism.SecondFactors, mechanism.SparseSkip, mechanism.ExactBatches, mechanism.QuickAttempts, mechanism.AttemptLoops)
	exprs := []string{`money.{0,30}bank|bank.{0,30}money`, `bank[^!]*money`, `mone[^!~]*é\s*bank`, `(?s)money.*?(?:!|\n~)`, `bank.*moneybank`, `money\s+\w+\s+bank`, `~`, `bank`, `(?i)money|bank`, `moneybank money`}
	words := []string{"money", "bank", "money", "bank", "mone", "ank", " ", " ", "~", "!", "\n", "é", "moneybank money", strings.Repeat("x", 28), strings.Repeat("y", 250)}
	trials(t, 120, func(src *randpat.Source, w way) {
		var text []byte
		for range 40 {
			text = append(text, strings.Repeat("-", src.IntN(12_000))...)
			for range src.IntN(8) {
				text = append(text, words[src.IntN(len(words))]...)
			}
		}
		expr := exprs[src.IntN(len(exprs))]
		if src.IntN(2) == 0 {
			w = way{force: config.ForceWarm | config.ForceFilter}
		}
		re, want := w.compile(t, Options{}, expr), regexp.MustCompile(expr).FindAllIndex(text, -1)
		same(t, "FindAllIndex", re, nil, re.FindAllIndex(text, -1), want)
		most := []int{700, 5000, 60_000}[src.IntN(3)]
		scanned, err := scan(t, re, text, MaxMatchSize, func() int { return 1 + src.IntN(most) })
		same(t, fmt.Sprint("Scanner, error ", err), re, nil, scanned, want)
	})
}

func TestGuardedFactorsAgreeWithRegexp(t *testing.T) {
	mechanismtest.MustRun(t, mechanism.Guards)
	heads := []string{`\)`, `\)\n`, `a`, `é`, `(?i:k)`, `[a)]`, `x?`, `\b`, `(?:a|é\))`, `\w+`, `.`, `[^)]*`, ``}
	runs := []string{`\s+`, `\s*`, ` {1,3}`, `[ é]*`, `[\n ]+`, `\n?`, `r*`}
	words := []string{"return", "return", "retur", ")", "\n", "\r\n", " ", " ", "a", "é", "\xc3", "\u212a", "x", strings.Repeat(" ", 31), strings.Repeat("-", 90)}
	trials(t, 2000, func(src *randpat.Source, w way) {
		pick := func(list []string) string { return list[src.IntN(len(list))] }
		expr := pick(heads) + pick(heads) + pick(runs) + pick([]string{"return", "(?:return|retur )"}) + pick(heads)
		var text []byte
		for range 300 {
			text = append(text, pick(words)...)
		}
		if src.IntN(2) == 0 {
			w = way{force: config.ForceWarm | config.ForceFilter}
		}
		re, std := w.compile(t, Options{}, expr), regexp.MustCompile(expr)
		checkMatch(t, re, std, text)
		scanned, err := scan(t, re, text, MaxMatchSize, func() int { return 1 + src.IntN(200) })
		same(t, fmt.Sprint("Scanner, error ", err), re, text, scanned, std.FindAllIndex(text, -1))
	})
}

// Long lists are made in another way than short ones.
func TestLongListsOfMatchesAgreeWithRegexp(t *testing.T) {
	for _, expr := range []string{`\w+`, `(a)(b)?`, `ab`} {
		re, std := MustCompile(expr), regexp.MustCompile(expr)
		for _, matches := range []int{255, 256, 257, 7000} {
			text := strings.Repeat("ab ", matches)
			for _, n := range []int{-1, -300, 1, 255, 256, 257, 300, 4500} {
				what := fmt.Sprint(" of ", n, " in ", matches)
				same(t, "FindAllString"+what, re, nil, re.FindAllString(text, n), std.FindAllString(text, n))
				same(t, "FindAllStringIndex"+what, re, nil, re.FindAllStringIndex(text, n), std.FindAllStringIndex(text, n))
				same(t, "FindAllStringSubmatch"+what, re, nil, re.FindAllStringSubmatch(text, n), std.FindAllStringSubmatch(text, n))
			}
		}
	}
}
