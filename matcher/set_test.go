package matcher

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"testing"

	"github.com/glush/glush/internal/randpat"
)

func TestSetGivesEachPatternItsOwnMatches(t *testing.T) {
	trials(t, 2000, func(src *randpat.Source, w way) {
		var exprs []string
		var stds []*regexp.Regexp
		text := src.Text(100)
		for n := src.IntN(30); len(exprs) < n; {
			word := src.Word(1, 6)
			expr := [...]string{QuoteMeta(word), src.Pattern(2), src.Pattern(1) + "(?i:" + QuoteMeta(word) + ")" + src.Pattern(1)}[src.IntN(3)]
			if std, err := regexp.Compile(expr); err == nil {
				exprs, stds = append(exprs, expr), append(stds, std)
				text = append(append(text, src.Text(5)...), word[:len(word)-src.IntN(2)]...)
			}
		}
		set, err := compileSet(exprs, w.settings(t, Options{}))
		if err != nil {
			t.Fatal(err)
		}
		for _, text := range [][]byte{text, src.Text(8)} {
			var all []Found
			var which []int
			for i, std := range stds {
				for _, m := range std.FindAllIndex(text, -1) {
					all = append(all, Found{m[0], m[1], i})
				}
				if std.Match(text) {
					which = append(which, i)
				}
			}
			slices.SortStableFunc(all, func(a, b Found) int { return cmp.Compare(a.Start, b.Start) })
			q := Query{Any: exprs}
			same(t, "Set.Match", q, text, set.Match(text), which != nil)
			same(t, "Set.Which", q, text, set.Which(text), which)
			same(t, "Set.FindAll", q, text, set.FindAll(text), all)
		}
	})
}

func TestSetLeavesAnAwkwardPatternByItself(t *testing.T) {
	exprs := []string{`[ab]*a[ab]{20}[cd]`}
	for n := range 39 {
		exprs = append(exprs, fmt.Sprintf(`\d{%d}[x-z]`, 1+n))
	}
	set, err := CompileSet(exprs, Options{CacheBytes: 1 << 16})
	if err != nil {
		t.Fatal(err)
	}
	src, text := randpat.New(1), make([]byte, 1<<16)
	for i := range text {
		text[i] = "ab"[src.IntN(2)]
	}
	w := &setScratch{traces: make([]trace, set.Len()), groups: set.newGroups()}
	set.screen(w, text)
	if len(w.touched) > leastGroup || !slices.Contains(w.touched, 0) {
		t.Errorf("patterns %v are left to search alone", w.touched)
	}
}

func TestLanguagesAgreeWithTheirOperands(t *testing.T) {
	trials(t, 3000, func(src *randpat.Source, w way) {
		var build func(depth int) (*Language, func([]byte) bool)
		build = func(depth int) (*Language, func([]byte) bool) {
			if depth == 0 {
				re, std := randomPair(t, src, w)
				if src.IntN(2) == 0 {
					return re.Anywhere(), std.Match
				}
				return re.Whole(), regexp.MustCompile(`^(?:` + std.String() + `)$`).Match
			}
			a, inA := build(depth - 1)
			b, inB := build(src.IntN(depth))
			switch src.IntN(4) {
			case 0:
				return a.Union(b), func(s []byte) bool { return inA(s) || inB(s) }
			case 1:
				return a.Intersect(b), func(s []byte) bool { return inA(s) && inB(s) }
			case 2:
				return a.Difference(b), func(s []byte) bool { return inA(s) && !inB(s) }
			}
			return a.Complement(), func(s []byte) bool { return !inA(s) }
		}
		l, in := build(src.IntN(4))
		for range 10 {
			if text := src.Text(5); l.Match(text) != in(text) {
				t.Errorf("Match(%q) is not %v", text, in(text))
			}
		}
	})
}
