package motif_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/internal/mechanism/mechanismtest"
	"github.com/glush/glush/internal/randseq"
	"github.com/glush/glush/matcher/motif"
)

func TestBarcodesAgreeWithANaiveScan(t *testing.T) {
	mechanismtest.MustRun(t, mechanism.LoneBarcodes)
	compared := 0
	for seed := range 150 {
		r := randseq.New(seed)
		limit, circle, length := r.IntN(4), r.OneIn(4), 4+r.IntN(28)
		var words []string
		for range 1 + r.IntN(20) {
			words = append(words, r.Letters("ACGT", length+r.IntN(2)))
		}
		for range r.IntN(3) * r.IntN(40) { // Some have neighbours, and share their buckets.
			word := []byte(words[r.IntN(len(words))])
			for range r.IntN(4) {
				word[r.IntN(len(word))] = "ACGT"[r.IntN(4)]
			}
			words = append(words, string(word))
		}
		sequences := []string{r.Planted("ACGTacgtN", 150, words...)}
		if !circle {
			sequences = append(sequences, "", "N"+words[0][1:], words[0][1:])
			sequences = append(sequences, words...)
		}
		want := onEachStrand(sequences, func(_ int, _ motif.Strand, letters string, report func(from, to, index, distance int)) {
			n := len(letters)
			if circle {
				letters += letters
			}
			for index, word := range words {
				for from := 0; from < n && from+len(word) <= len(letters); from++ {
					if d := randseq.Mismatches(word, letters[from:]); d <= limit {
						report(from, from+len(word), index, d)
					}
				}
			}
		})
		set, ok := motif.CompileBarcodes(words, motif.Options{Distance: limit})
		if !ok {
			t.Fatalf("%q are refused", words)
		}
		text := []byte(strings.Join(sequences, "\n"))
		got := drain(t, set, motif.Text{Letters: text, Circle: circle}, func(a motif.Aligner, h motif.Hit) {
			if ops := operations(a.AppendCIGAR(nil, text, h)); ops['X'] != h.Distance {
				t.Fatalf("seed %d: %+v has the CIGAR %v", seed, h, ops)
			}
		})
		if compared += len(want); !slices.Equal(got, want) {
			t.Fatalf("seed %d: %q in %q\ngot  %v\nwant %v", seed, words, sequences, got, want)
		}
	}
	if compared < 1000 {
		t.Errorf("only %d hits were compared", compared)
	}
}

func TestBarcodesAreDefiniteBasesWithMismatches(t *testing.T) {
	for pattern, opts := range map[string]motif.Options{
		"ACNGT": {}, strings.Repeat("A", 33): {}, "AC": {Distance: 2}, "ACGT": {Edits: true}, "acgt": {CaseSensitive: true}, "ACG": {Ambiguous: true},
	} {
		if _, ok := motif.CompileBarcodes([]string{pattern}, opts); ok {
			t.Errorf("%s with %+v is taken", pattern, opts)
		}
	}
}
