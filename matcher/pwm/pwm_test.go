package pwm

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"
	"testing"

	"github.com/glush/glush/internal/randseq"
	"github.com/glush/glush/internal/simd"
	"github.com/glush/glush/matcher/motif"
)

func randomMatrix(r randseq.Source, length int) (m Matrix) {
	most := []int{3, 20, 1000}[r.IntN(3)] // Small counts make for ties.
	for range length {
		var counts [4]float64
		for base := range counts {
			counts[base] = float64(r.IntN(1 + r.IntN(most)))
		}
		counts[r.IntN(4)] += float64(1 + r.IntN(2*most))
		m.Counts = append(m.Counts, counts)
	}
	return m
}

func randomOptions(r randseq.Source) Options {
	o := Options{Strand: motif.Strand(r.IntN(5) % 3), Pseudocount: []float64{0, 0.1, 0.1, 4}[r.IntN(4)], Background: [4]float64{0.25, 0.25, 0.25, 0.25}}
	if r.OneIn(2) {
		o.Background = [4]float64{0.35, 0.2, 0.15, 0.3}
	}
	return o
}

// naiveScore is -Inf for a window that has no score.
func naiveScore(m Matrix, o Options, window string) (score float64) {
	for i, c := range strings.ToUpper(window) {
		base := strings.IndexRune("ACGT", c)
		if base < 0 {
			return math.Inf(-1)
		}
		total := m.Counts[i][0] + m.Counts[i][1] + m.Counts[i][2] + m.Counts[i][3]
		score += math.Log2((m.Counts[i][base] + o.Pseudocount*o.Background[base]) / (total + o.Pseudocount) / o.Background[base])
	}
	return score
}

// enumerate scores every window, and returns the function from scores to p-values.
func enumerate(m Matrix, o Options) func(score float64) float64 {
	type window struct{ score, chance float64 }
	windows := []window{{0, 1}}
	for i := range m.Counts {
		var longer []window
		for base := range 4 {
			score := naiveScore(Matrix{Counts: m.Counts[i:]}, o, bases[base:base+1])
			for _, w := range windows {
				longer = append(longer, window{w.score + score, w.chance * o.Background[base]})
			}
		}
		windows = longer
	}
	slices.SortFunc(windows, func(a, b window) int { return cmp.Compare(b.score, a.score) })
	for i := 1; i < len(windows); i++ {
		windows[i].chance += windows[i-1].chance
	}
	return func(score float64) float64 {
		return windows[sort.Search(len(windows), func(i int) bool { return windows[i].score < score-1e-9 })-1].chance
	}
}

func naiveFind(matrices []Matrix, o Options, text string, circular bool, passes func(matrix int, score float64) bool) (hits []motif.Hit) {
	base := 0
	for seq := range strings.SplitSeq(text, "\n") {
		read := seq
		if circular {
			read += seq
		}
		for start := range len(seq) {
			first := len(hits)
			for i, m := range matrices {
				end := start + len(m.Counts)
				if end > len(read) || len(m.Counts) > len(seq) {
					continue
				}
				for s, window := range []string{read[start:end], randseq.Reverse(read[start:end])} {
					strand, score := motif.Forward+motif.Strand(s), naiveScore(m, o, window)
					if (o.Strand == motif.Both || o.Strand == strand) && !math.IsInf(score, -1) && passes(i, score) {
						hits = append(hits, motif.Hit{Start: base + start, End: base + end, Motif: i, Strand: strand})
					}
				}
			}
			slices.SortStableFunc(hits[first:], func(a, b motif.Hit) int { return a.End - b.End })
		}
		base += len(seq) + 1
	}
	return hits
}

// check holds a search at every level against the naive one, and shows each hit to inspect.
func check(t *testing.T, r randseq.Source, matrices []Matrix, o Options, passes func(int, float64) bool, inspect func(matrix int, score, p float64)) (found int) {
	t.Helper()
	var words []string
	for _, m := range matrices {
		words = append(words, m.Consensus())
	}
	size := r.IntN(400)
	if r.OneIn(20) {
		size = 2*tileSize + 1
	}
	text, circular := r.Planted("ACGTacgtN", size, words...)+"\n"+r.Planted("ACGT", r.IntN(20), words...), r.OneIn(3)
	want := naiveFind(matrices, o, text, circular, passes)
	for _, level := range simd.Levels() {
		restore := simd.Force(level)
		set, err := Compile(matrices, o)
		if err != nil {
			t.Fatal(err)
		}
		s := set.NewSearcher()
		find := s.Find
		if circular {
			find = s.FindCircular
		}
		got := find([]byte(text))
		if restore(); !slices.Equal(got, want) {
			t.Fatalf("%v, circular %v: %v %+v in %.1000q\ngot  %.1000s\nwant %.1000s", level, circular, matrices, o, text, fmt.Sprint(got), fmt.Sprint(want))
		}
		scores := s.Scores()
		for i, h := range got[:min(len(got), 50)] {
			letters := motif.AppendMatched(nil, []byte(text), h)
			score, p := scores[i].Bits, scores[i].PValue
			if want := naiveScore(matrices[h.Motif], o, string(letters)); math.Abs(score-want) > 1e-9 {
				t.Fatalf("%s scores %v, not %v", letters, score, want)
			}
			inspect(h.Motif, score, p)
		}
	}
	return len(want)
}

func TestScoresAgreeWithANaiveScan(t *testing.T) {
	found := 0
	for round := range 100 {
		r := randseq.New(round)
		o := randomOptions(r)
		o.MinScore = float64(r.IntN(25) - 5)
		matrices := []Matrix{randomMatrix(r, 1+r.IntN(40)), randomMatrix(r, 1+r.IntN(12))}
		for round%3 == 0 && len(matrices) < leastStriped {
			matrices = append(matrices, randomMatrix(r, 1+r.IntN(20)))
		}
		found += check(t, r, matrices, o, func(_ int, score float64) bool { return score >= o.MinScore-1e-9 }, func(int, float64, float64) {})
	}
	if found < 1000 {
		t.Errorf("only %d hits were compared", found)
	}
}

func TestPValuesOfShortMatricesAreThoseOfFullEnumeration(t *testing.T) {
	found := 0
	for round := range 120 {
		r := randseq.New(round)
		o := randomOptions(r)
		o.PValue = []float64{1, 0.25, 0.05, 1.0 / 256, 1e-3, 1e-4}[r.IntN(6)]
		matrices := []Matrix{randomMatrix(r, 1+r.IntN(7)), randomMatrix(r, 5+r.IntN(3))}
		exact := []func(float64) float64{enumerate(matrices[0], o), enumerate(matrices[1], o)}
		found += check(t, r, matrices, o, func(i int, score float64) bool { return exact[i](score) <= o.PValue*(1+1e-9) }, func(i int, score, p float64) {
			if want := exact[i](score); math.Abs(p/want-1) > 1e-6 {
				t.Fatalf("round %d: the score %v has a p-value of %v, not %v", round, score, p, want)
			}
		})
	}
	if found < 1000 {
		t.Errorf("only %d hits were compared", found)
	}
}

// Where the windows are too many to list, a p-value is that of a score very near its own.
func TestRoundedPValuesAreCloseToThoseOfFullEnumeration(t *testing.T) {
	for round := range 4 {
		r := randseq.New(round)
		o, m := randomOptions(r), randomMatrix(r, 9)
		o.Pseudocount, o.PValue = 0.1, 0.2
		set, err := Compile([]Matrix{m}, o)
		if err != nil || set.matrices[0].index != nil {
			t.Fatalf("the distribution is not rounded; %v", err)
		}
		const near = 0.05 // bits
		exact, text := enumerate(m, o), r.Letters("ACGT", 2000)
		s := set.NewSearcher()
		hits := s.Find([]byte(text))
		for _, got := range s.Scores() {
			score, p := got.Bits, got.PValue
			if p > o.PValue || p > exact(score-near)*1.0001 || exact(score) > 0.01 && p < exact(score+near)/1.0001 {
				t.Fatalf("round %d: the score %v has a p-value of %v, not %v", round, score, p, exact(score))
			}
		}
		for _, h := range naiveFind([]Matrix{m}, o, text, false, func(_ int, score float64) bool { return exact(score-near) <= o.PValue }) {
			if !slices.Contains(hits, h) {
				t.Fatalf("round %d: %v is missing", round, h)
			}
		}
	}
}

func TestMatrixThatCannotReachTheThresholdHasNoRate(t *testing.T) {
	of := func(length int) Matrix { return Matrix{Counts: slices.Repeat([][4]float64{{9, 1, 0, 0}}, length)} }
	set, err := Compile([]Matrix{of(6), of(7)}, Options{Pseudocount: 0.1, PValue: 1e-4})
	if err != nil || set.Rate(0) != 0 || set.Rate(1) != 1.0/16384 {
		t.Errorf("the rates are %v and %v; %v", set.Rate(0), set.Rate(1), err)
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	nan := math.NaN()
	for _, o := range []Options{{PValue: 2}, {PValue: nan}, {MinScore: nan}, {Pseudocount: -1}, {Background: [4]float64{1, 1, 1, 0}}, {Background: [4]float64{-1, -1, -1, -1}}, {Strand: 3}} {
		if _, err := Compile(nil, o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
}

func Example() {
	matrices, err := Parse(">box\nA [9 0 0 0 1]\nC [1 9 0 0 0]\nG [0 1 9 0 0]\nT [0 0 1 10 9]\n")
	if err != nil {
		panic(err)
	}
	set, err := Compile(matrices, Options{Pseudocount: 0.1, PValue: 0.001})
	if err != nil {
		panic(err)
	}
	text := []byte("GGACGTTGG")
	s := set.NewSearcher()
	hits := s.Find(text)
	for i, score := range s.Scores() {
		fmt.Printf("%d %s %.2f %.2g\n", hits[i].Start, motif.AppendMatched(nil, text, hits[i]), score.Bits, score.PValue)
	}
	// Output: 2 ACGTT 9.34 0.00098
}
