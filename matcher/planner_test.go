package matcher

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/glush/glush/internal/randpat"
	"github.com/glush/glush/matcher/internal/plan"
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
	re := way{force: plan.ForceWarm | plan.ForceMinimal | plan.ForceBits}.compile(t, Options{}, `(?:\b|a)Q[a-zQ]*_unlock`)
	for review := 1 << 10; review <= plan.ReviewBytes; review += 1 << 10 {
		text := []byte(strings.Repeat("x", review-1) + "aQ" + strings.Repeat("x", plan.ReviewBytes) + "_unlock")
		same(t, "Match", re, text, re.Match(text), true)
	}
}

// The DFA of these patterns builds a state for every byte, so the search goes from the
// backtracker to the automaton and back, and if the text is long enough, on again.
func TestChangesOfStrategyInMidTextLoseNoMatch(t *testing.T) {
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
