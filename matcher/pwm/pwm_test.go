package pwm

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"
	"testing"

	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/internal/mechanism/mechanismtest"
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

// frequency is that of a base on the strands that are searched.
func frequency(o Options, base int) float64 {
	if o.Strand == motif.Both {
		return (o.Background[base] + o.Background[3-base]) / 2
	}
	return o.Background[base]
}

// naiveScore is -Inf for a window that has no score.
func naiveScore(m Matrix, o Options, window string) (score float64) {
	for i, c := range strings.ToUpper(window) {
		base := strings.IndexRune("ACGT", c)
		if base < 0 {
			return math.Inf(-1)
		}
		total := m.Counts[i][0] + m.Counts[i][1] + m.Counts[i][2] + m.Counts[i][3]
		score += math.Log2((m.Counts[i][base] + o.Pseudocount*frequency(o, base)) / (total + o.Pseudocount) / frequency(o, base))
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
				longer = append(longer, window{w.score + score, w.chance * frequency(o, base)})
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

// A judge says whether a window, as read on its strand, is a hit.
type judge func(matrix int, window string, score float64) bool

func naiveFind(matrices []Matrix, o Options, text string, circular bool, passes judge) (hits []motif.Hit) {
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
					if (o.Strand == motif.Both || o.Strand == strand) && !math.IsInf(score, -1) && passes(i, window, score) {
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
func check(t *testing.T, r randseq.Source, matrices []Matrix, o Options, passes judge, inspect func(matrix int, score, p float64)) (found int) {
	t.Helper()
	var words []string
	for _, m := range matrices {
		words = append(words, m.Consensus())
	}
	size := r.IntN(400)
	if r.OneIn(20) {
		size = 2*tileSize + 1
	}
	o.Workers = r.IntN(4)
	text, circular := r.Planted(r.Of("ACGTacgtN", "ACGT"), size, words...)+"\n"+r.Planted("ACGT", r.IntN(20), words...), r.OneIn(3)
	want := naiveFind(matrices, o, text, circular, passes)
	if r.OneIn(4) { // The index then takes every word whose core has up to some thousand strings.
		defer func(lookUp, candidate float64) { lookUpTime, candidateTime = lookUp, candidate }(lookUpTime, candidateTime)
		lookUpTime, candidateTime = 0, 5
	}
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
		for round%3 == 0 && 2*len(matrices) < leastStriped {
			matrices = append(matrices, randomMatrix(r, 1+r.IntN(20)))
		}
		found += check(t, r, matrices, o, func(_ int, _ string, score float64) bool { return score >= o.MinScore-1e-9 }, func(int, float64, float64) {})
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
		found += check(t, r, matrices, o, func(i int, _ string, score float64) bool { return exact[i](score) <= o.PValue*(1+1e-9) }, func(i int, score, p float64) {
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
		if err != nil || set.matrices[0].listed {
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
		for _, h := range naiveFind([]Matrix{m}, o, text, false, func(_ int, _ string, score float64) bool { return exact(score-near) <= o.PValue }) {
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

func homerScore(m Matrix, window string) (score float64) {
	for i, c := range strings.ToUpper(window) {
		score += math.Log(max(m.Counts[i][strings.IndexRune("ACGT", c)]/sum(m.Counts[i]), 0.001) * 4)
	}
	return score
}

// One matrix has HOMER's threshold, and the other may be too short for the p-value.
func TestEachMatrixHasItsOwnDefaultThreshold(t *testing.T) {
	var found [2]int
	for round := range 100 {
		r := randseq.New(round)
		o := randomOptions(r)
		o.PValue, o.PerMatrix = 1e-3, true
		homer, short := randomMatrix(r, 1+r.IntN(7)), randomMatrix(r, 2+r.IntN(5))
		homer.Threshold, homer.HasThreshold = homerScore(homer, homer.Consensus())-float64(r.IntN(8)), true
		exact := []func(float64) float64{enumerate(homer, o), enumerate(short, o)}
		best := 0.0
		for i := range short.Counts {
			of := func(base string) float64 { return naiveScore(Matrix{Counts: short.Counts[i:]}, o, base) }
			best += max(of("A"), of("C"), of("G"), of("T"))
		}
		check(t, r, []Matrix{homer, short}, o, func(i int, window string, score float64) bool {
			if i == 0 {
				return homerScore(homer, window) >= homer.Threshold-1e-9
			}
			return exact[i](score) <= o.PValue*(1+1e-9) || score >= best-1e-9
		}, func(i int, score, p float64) {
			if want := exact[i](score); math.Abs(p/want-1) > 1e-6 {
				t.Fatalf("round %d: the score %v of matrix %d has a p-value of %v, not %v", round, score, i, p, want)
			}
			if p > o.PValue {
				found[i]++
			}
		})
	}
	if min(found[0], found[1]) < 100 {
		t.Errorf("only %v hits beyond the p-value were compared", found)
	}
}

func scoresIn(t *testing.T, text string, m Matrix, o Options) []Score {
	t.Helper()
	set, err := Compile([]Matrix{m}, o)
	if err != nil {
		t.Fatal(err)
	}
	s := set.NewSearcher()
	s.Find([]byte(text))
	return s.Scores()
}

func TestBackgroundOfAMatrixHoldsUnlessOptionsHaveOne(t *testing.T) {
	m := Matrix{Counts: [][4]float64{{9, 0, 0, 0}}, Background: [4]float64{1, 4, 2, 1}}
	for o, want := range map[Options]Score{
		{Strand: motif.Forward}: {3, 0.125},
		{Strand: motif.Forward, Background: [4]float64{3, 1, 1, 1}}: {1, 0.5},
		{Background: [4]float64{3, 2, 2, 1}}:                        {2, 0.25},
	} {
		if got := scoresIn(t, "A", m, o); !slices.Equal(got, []Score{want}) {
			t.Errorf("%+v gives %v", o, got)
		}
	}
}

func TestPalindromicMatrixScoresAlikeOnBothStrands(t *testing.T) {
	m := Matrix{Counts: [][4]float64{{6, 1, 2, 1}, {1, 2, 1, 6}}, Background: [4]float64{5, 2, 1, 2}}
	if got := scoresIn(t, "AA", m, Options{PValue: 1}); len(got) != 2 || got[0] != got[1] {
		t.Errorf("got %v", got)
	}
}

func TestBackgroundChangesOnlyThePValuesOfLogOdds(t *testing.T) {
	m := Matrix{Scores: [][4]float64{{1.5, -1, -2, -2}, {-1, 1, 0, -1}}}
	if got := scoresIn(t, "AC", m, Options{Pseudocount: 5, Background: [4]float64{1, 3, 3, 1}}); !slices.Equal(got, []Score{{2.5, 3.0 / 64}}) {
		t.Errorf("got %v", got)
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

func TestTheIndexAgreesWithANaiveScan(t *testing.T) {
	defer func(lookUp float64) { lookUpTime = lookUp }(lookUpTime)
	lookUpTime = 0
	mechanismtest.MustRun(t, mechanism.CoreIndex)
	found, indexed := 0, 0
	for round := range 30 {
		r := randseq.New(round)
		o := randomOptions(r)
		o.MinScore = float64(7 + r.IntN(8))
		var matrices []Matrix
		for range 6 {
			matrices = append(matrices, randomMatrix(r, 5+r.IntN(28)))
		}
		if round%5 == 0 { // Its core may lie far from either end.
			flat := slices.Repeat([][4]float64{{5, 5, 5, 5}}, r.IntN(60))
			matrices[0].Counts = slices.Concat(flat, matrices[0].Counts, flat[:r.IntN(len(flat)+1)])
		}
		if set, _ := Compile(matrices, o); set.index != nil {
			indexed += len(set.words) - len(set.scanned)
		}
		found += check(t, r, matrices, o, func(_ int, _ string, score float64) bool { return score >= o.MinScore-1e-9 }, func(int, float64, float64) {})
	}
	if found < 200 || indexed < 50 {
		t.Errorf("only %d hits were compared, with %d words in an index", found, indexed)
	}
}
