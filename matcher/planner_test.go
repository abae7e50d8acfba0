package matcher

import (
	"fmt"
	"strings"
	"testing"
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
	re := way{force: forceWarm | forceMinimal | forceBits}.compile(t, Options{}, `(?:\b|a)Q[a-zQ]*_unlock`)
	text := []byte(strings.Repeat("x", piece-1) + "aQ" + strings.Repeat("x", piece) + "_unlock")
	same(t, "Match", re, text, re.Match(text), true)
}

// Stepping back again for each piece of a long lead would take quadratic time.
func TestLeadIsSteppedOverOnce(t *testing.T) {
	m := MustCompile(`[A-Z][a-z]*_unlock`).e.get()
	text := []byte(strings.Repeat("x", 4*piece) + "_unlock")
	m.begin(text)
	_, factor, _ := m.propose(anyText, text, 0, true, 1)
	text[2*piece] = ' ' // a second walk would stop here
	if from, again, _ := m.propose(anyText, text, piece, true, 1); from != piece || again != factor {
		t.Errorf("proposed %d and %d, want %d and %d", from, again, piece, factor)
	}
}
