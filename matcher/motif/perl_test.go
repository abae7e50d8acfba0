package motif

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/glush/glush/internal/randpat"
)

// backtrack finds the hits of p in each sequence of text, on each strand, with p's own
// backtracker. It reports false if that gives up.
func backtrack(p randpat.Perl, text string, overlapping bool) (hits []Hit, ok bool) {
	base := 0
	for seq := range strings.SplitSeq(text, "\n") {
		for strand, read := range map[Strand]string{Forward: seq, Reverse: naiveReverse(seq)} {
			for at := 0; at < len(read); {
				slots, origin, ok := p.Find([]byte(read), at)
				if !ok {
					return nil, false
				} else if slots == nil {
					break
				}
				from, to := slots[0], slots[1]
				if at = origin + 1; !overlapping {
					at = max(at, to)
				}
				if strand == Reverse {
					from, to = len(seq)-to, len(seq)-from
				}
				if from < to {
					hits = append(hits, Hit{Start: base + from, End: base + to, Strand: strand})
				}
			}
		}
		base += len(seq) + 1
	}
	slices.SortFunc(hits, compareHits)
	return slices.Compact(hits), true
}

func TestPerlExpressionsAgreeWithAPlainBacktracker(t *testing.T) {
	found, cuts := 0, 0
	for round := range uint64(2500) {
		r := seeded(round)
		p := randpat.New(round).Perl(1+r.IntN(4), false)
		if strings.ContainsAny(p.Expr, " é") {
			continue
		}
		// On the reverse strand, t, v and g are the pattern's a, b and c.
		text := r.text(r.Of("abc", "aabctvg-", "aabbttvv"), []string{"ab", "aabc"}, r.IntN(300))
		o := Options{Syntax: Regexp, Overlapping: r.OneIn(2), CaseSensitive: r.OneIn(2)}
		want, ok := backtrack(p, text, o.Overlapping)
		set, err := Compile([]string{p.Expr}, o)
		if !ok || errors.Is(err, ErrNoLetters) && len(want) == 0 {
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		inPieces, n := findInPieces(r, set, text, 2+r.IntN(30))
		for how, got := range map[string][]Hit{"whole": set.NewSearcher().Find([]byte(text)), "in pieces": inPieces} {
			if !slices.Equal(got, want) {
				t.Fatalf("round %d, %s: %#q %+v in %q\ngot  %v\nwant %v", round, how, p.Expr, o, text, got, want)
			}
		}
		found, cuts = found+len(want), cuts+n
	}
	if found < 10_000 || cuts < 500 {
		t.Errorf("only %d hits and %d cuts", found, cuts)
	}
}

// Random patterns seldom have a factor. An alternative that never matches takes it away.
func TestFactorsLeaveRoomForLookaround(t *testing.T) {
	r := seeded(5)
	for _, pattern := range []string{
		`(?<!A.{7})GATTAC`, `GATTAC(?!.{0,9}TT)`, `(?<=C(?=.{12}A))GATTAC`, `GATTAC(?>.{9}A|.)C`,
		`GATTAC(?=[^G]*GG)`, `GAT\KTAC(?<!AA.{9})`, `GATTAC.{1001,1100}?GATTAC`,
	} {
		for _, overlapping := range []bool{false, true} {
			o := Options{Syntax: Regexp, Overlapping: overlapping}
			with, without := mustCompile(t, []string{pattern}, o), mustCompile(t, []string{pattern + "|Z{9}.*|.{9}Z"}, o)
			if !with.regexps[0].hasFactor || without.regexps[0].hasFactor {
				t.Fatalf("%s: the factors are not as this test needs them", pattern)
			}
			var text []byte
			for range 300 {
				text = append(text, r.Letters("ACGT", r.IntN(100))+r.Of("GATTAC", "GTAATC")...)
			}
			if got, want := with.NewSearcher().Find(text), without.NewSearcher().Find(text); !slices.Equal(got, want) || len(want) == 0 {
				t.Errorf("%s %+v: got %v, want %v", pattern, o, got, want)
			}
		}
	}
}
