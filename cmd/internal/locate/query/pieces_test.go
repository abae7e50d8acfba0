package query

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/internal/mechanism/mechanismtest"
	"github.com/glush/glush/matcher/guide"
	"github.com/glush/glush/matcher/motif"
	"github.com/glush/glush/matcher/pwm"
)

// Package motif holds searches of whole records against naive ones. This holds
// the rows of files, wrapped, gapped and cut at random, against those searches.
func TestRowsDoNotDependOnWrappingBlocksOrWorkers(t *testing.T) {
	mechanismtest.MustRun(t, mechanism.CircleScreen)
	rng := rand.New(rand.NewPCG(1, 1))
	letters := func(from string, n int) []byte {
		b := make([]byte, n)
		for i := range b {
			b[i] = from[rng.IntN(len(from))]
		}
		return b
	}
	defer func(sorted, held int) { MostSorted, mostHeld = sorted, held }(MostSorted, mostHeld)
	rows := 0
	for round := range 300 {
		spec := Spec{Format: BED, Circular: rng.IntN(2) == 0, SkipGaps: rng.IntN(3) == 0, Options: motif.Options{Distance: rng.IntN(3), Edits: round%3 == 0}}
		patterns := []string{string(letters("ACGTN", 7+rng.IntN(5))), "AAAAAAAAAC"}
		if round%10 == 1 {
			spec.Options, patterns = motif.Options{Syntax: motif.Regexp, Overlapping: rng.IntN(2) == 0}, []string{"ATG(...)*?TAA", "AAA", "^.C"}
		}
		if round%20 == 5 {
			spec.Options, patterns = motif.Options{Syntax: motif.Regexp, Overlapping: rng.IntN(2) == 0}, []string{`(?<!A.{9})CG(?!.{0,20}TT)`, `GA\KT++`}
			if rng.IntN(3) == 0 {
				patterns[0] = `(?<=^[AC].*)GATC`
			}
		}
		switch round % 10 {
		case 2, 3:
			spec.PAMs, spec.FivePrime = []string{"NR", "TNN"}, rng.IntN(2) == 0
		case 4:
			spec.Options, spec.Scoring = motif.Options{}, pwm.Options{Pseudocount: 0.1, PValue: 0.05}
			for _, p := range patterns {
				m := pwm.Matrix{Counts: make([][4]float64, len(p))}
				for i := range m.Counts {
					m.Counts[i] = [4]float64{rng.Float64(), rng.Float64(), rng.Float64(), rng.Float64()}
				}
				spec.Matrices = append(spec.Matrices, m)
			}
		}
		for _, p := range patterns {
			spec.Motifs = append(spec.Motifs, Motif{Name: p, Pattern: p})
		}
		q, err := spec.Compile()
		if err != nil {
			t.Fatal(err)
		}

		var file, want, got bytes.Buffer
		var whole interface {
			Find([]byte) []motif.Hit
			FindCircular([]byte) []motif.Hit
		}
		switch set := q.set.(type) {
		case *motif.Set:
			whole = set.NewSearcher()
		case *guide.Set:
			whole = set.NewSearcher()
		case *pwm.Set:
			whole = set.NewSearcher()
		}
		find := whole.Find
		if spec.Circular {
			find = whole.FindCircular
		}
		for record := range 1 + rng.IntN(4) {
			seq := letters("ACGT", rng.IntN(1+6*q.set.Overlap()))
			seq = slices.Insert(seq, rng.IntN(len(seq)+1), letters("AT"[record%2:][:1], rng.IntN(2)*rng.IntN(400))...)
			fmt.Fprintf(&file, ">r%d\n", record)
			var aligned []byte
			var columns []int // of each letter
			addGaps := func() {
				if spec.SkipGaps && rng.IntN(4) == 0 {
					aligned = append(aligned, letters("-.", rng.IntN(1<<rng.IntN(10)))...)
				}
			}
			for _, c := range seq {
				addGaps()
				aligned, columns = append(aligned, c), append(columns, len(aligned))
			}
			addGaps()
			for line := range slices.Chunk(aligned, 1+rng.IntN(100)) {
				fmt.Fprintf(&file, "%s\n", line)
			}
			hits := find(seq)
			var scores []pwm.Score
			if s, ok := whole.(*pwm.Searcher); ok {
				scores = s.Scores()
			}
			for i, h := range hits {
				start, end := columns[h.Start], (h.End-1)/len(seq)*len(aligned)+columns[(h.End-1)%len(seq)]+1
				score := fmt.Sprint(h.Distance)
				if q.matrices != nil {
					score = fmt.Sprintf("%.0f", -100*math.Log10(scores[i].PValue))
				}
				for ; end > 0; start, end = 0, end-len(aligned) { // a row for each lap
					fmt.Fprintf(&want, "r%d\t%d\t%d\t%s\t%s\t%c\n", record, start, min(end, len(aligned)), patterns[h.Motif], score, " +-"[h.Strand])
				}
				rows++
			}
		}

		opts := q.Cutting()
		opts.BlockSize = 1 + rng.IntN(4*opts.Overlap)
		MostSorted, mostHeld = 1+rng.IntN(200), 1+rng.IntN(1000)
		scanner := q.NewScanner(1 + rng.IntN(3))
		_, err = scanner.Scan(strings.NewReader(file.String()), opts, &Output{Rows: &got})
		if err != nil || got.String() != want.String() {
			t.Fatalf("round %d: %+v in blocks of %d: %v\n%.1000s\ngot\n%.1000s\nwant\n%.1000s", round, spec, opts.BlockSize, err, &file, &got, &want)
		}
	}
	if rows < 1000 {
		t.Errorf("only %d rows were compared", rows)
	}
}

func TestPValuesAreWrittenAsByStrconv(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for i := range 10_000 {
		p := math.Pow(10, -40*rng.Float64())
		if i < 40 {
			p = math.Pow(10, -float64(i)) * (1 - float64(i%2)*1e-6)
		}
		if got, want := appendPValue(nil, p), fmt.Sprintf("%.3e", p); string(got) != want {
			t.Fatalf("%v is written %s, not %s", p, got, want)
		}
	}
}

func TestNumbersAreWrittenAsByStrconv(t *testing.T) {
	for n := int64(-1); n < 1e10; n += 1 + n/20_000 {
		if got := appendNumber([]byte("x"), n); string(got) != "x"+strconv.FormatInt(n, 10)+"\t" {
			t.Fatalf("%d is written %q", n, got)
		}
	}
}

func TestScoresAreWrittenAsByStrconv(t *testing.T) {
	for n := int64(1); n < 1e10; n += 1 + n/100 {
		for _, score := range []float64{float64(n) / 1e4, float64(-n) / 1e4} {
			if got, want := appendScore(nil, score), fmt.Sprintf("%.4f", score); string(got) != want {
				t.Fatalf("%v is written %s", score, got)
			}
		}
	}
}
