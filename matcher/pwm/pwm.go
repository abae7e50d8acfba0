// Package pwm finds the binding sites that position weight matrices describe.
//
// Texts, hits and pieces are as in package motif, but a sequence may be cut anywhere.
// A letter scores log₂(((count + X·bg) / (column total + X)) / bg), for a pseudocount X
// and its background frequency bg. A window scores the sum over its letters, as read on
// its strand, and has no score if one of them is no base. Its p-value is the chance that
// a window drawn from the background scores at least as much.
//
// Vector kernels score all windows on bytes that are rounded in their favour, and the
// few that pass are scored again. Of many matrices, most are found through an index instead.
package pwm

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/glush/glush/internal/pipeline"
	"github.com/glush/glush/internal/simd"
	"github.com/glush/glush/internal/simd/dnascan"
	"github.com/glush/glush/matcher/motif"
)

// Options say how windows are scored, and which are hits.
type Options struct {
	Strand      motif.Strand
	Pseudocount float64 // such as 0.1. With 0, a window with a base that was never seen is no hit

	// Background has the frequencies of A, C, G and T, in proportion. Zeros mean that of
	// each matrix. If both strands are searched, a base and its complement share their
	// mean, since each stands opposite the other.
	Background [4]float64

	// A hit has a p-value of at most PValue or, if that is 0, a score of at least MinScore.
	PValue, MinScore float64

	// PerMatrix makes that only a default. A matrix with a Threshold of its own goes by
	// that, and one that cannot reach the default has its best windows as hits.
	PerMatrix bool

	// Workers is the number of goroutines that Compile may use; at least 1 is.
	Workers int
}

// background returns the frequencies that a matrix is scored against, which add up to 1.
func (opts *Options) background(m *Matrix) ([4]float64, error) {
	frequencies := cmp.Or(opts.Background, m.Background, [4]float64{1, 1, 1, 1})
	total := sum(frequencies)
	for base := range frequencies {
		frequencies[base] /= total
	}
	if !(slices.Min(frequencies[:]) >= 1e-6) || total < 0 {
		return frequencies, errors.New("every base needs a positive background frequency")
	}
	if opts.Strand == motif.Both {
		weak, strong := (frequencies[0]+frequencies[3])/2, (frequencies[1]+frequencies[2])/2
		frequencies = [4]float64{weak, strong, strong, weak}
	}
	return frequencies, nil
}

// A Set is compiled matrices. It is safe for concurrent use.
type Set struct {
	matrices []scorer
	words    []word              // in the order of hits that have the same start
	tables   []dnascan.PairTable // of the words
	index    *index              // nil unless that is worthwhile
	scanned  []int               // the words that it lacks, which are for the kernel
	longest  int
	gram     int // letters in a code of the kernel
	striped  bool
}

// Compile prepares matrices for searching.
func Compile(matrices []Matrix, opts Options) (*Set, error) {
	if _, err := opts.background(&Matrix{}); err != nil {
		return nil, err
	}
	switch {
	case !(opts.Pseudocount >= 0 && opts.Pseudocount <= 1e100):
		return nil, errors.New("the pseudocount must be a number that is not negative")
	case !(opts.PValue >= 0 && opts.PValue <= 1) || math.IsNaN(opts.MinScore):
		return nil, errors.New("a p-value lies between 0 and 1, and a score is a number")
	case opts.Strand > motif.Reverse:
		return nil, errors.New("pwm: Strand is out of range")
	}
	s := &Set{matrices: make([]scorer, len(matrices)), gram: 3}
	if dnascan.CostCodes() < 64 {
		s.gram = 2
	}
	if err := s.addWords(matrices, &opts); err != nil {
		return nil, err
	}
	slices.SortStableFunc(s.words, func(a, b word) int { return cmp.Compare(len(a.deficits), len(b.deficits)) })
	s.makeTables()
	s.planIndex()
	if s.striped = len(s.scanned) >= leastStriped; s.striped {
		for _, i := range s.scanned {
			s.words[i].stripeProbes()
		}
	}
	return s, nil
}

// addWords works out the distributions of the matrices side by side, and adds their words in order.
func (s *Set) addWords(matrices []Matrix, opts *Options) error {
	type job struct {
		matrix int
		words  []word
	}
	next := 0
	work := pipeline.Pipeline[job]{
		Workers: min(opts.Workers, len(matrices)),
		Window:  min(len(matrices), 8*opts.Workers), // Their times differ widely.
		Next: func(j *job) (bool, error) {
			j.matrix, j.words = next, j.words[:0]
			next++
			return j.matrix < len(matrices), nil
		},
		Work: func(_ int, j *job) error {
			m := &s.matrices[j.matrix]
			if err := m.init(&matrices[j.matrix], opts); err != nil {
				return fmt.Errorf("matrix %.80q: %w", matrices[j.matrix].Name, err)
			}
			for _, strand := range [...]motif.Strand{motif.Forward, motif.Reverse} {
				if m.limit >= 0 && (opts.Strand == motif.Both || opts.Strand == strand) {
					j.words = append(j.words, s.newWord(j.matrix, strand))
				}
			}
			return nil
		},
		Deliver: func(j *job) error {
			s.words, s.longest = append(s.words, j.words...), max(s.longest, len(s.matrices[j.matrix].scores))
			return nil
		},
	}
	return work.RunAndWait()
}

func (s *Set) makeTables() {
	count := 0
	for i := range s.words {
		s.words[i].table, count = uint32(count), count+s.words[i].tableCount()
	}
	s.tables = make([]dnascan.PairTable, count)
	for i := range s.words {
		s.words[i].fillTables(s.tables[s.words[i].table:])
	}
}

// Overlap returns the number of letters that a piece needs beyond a cut.
func (s *Set) Overlap() int { return max(s.longest-1, 0) }

// Engine describes how the search is done, for people.
func (s *Set) Engine() string {
	if s.index != nil {
		return fmt.Sprintf("an index of cores and rounded scores by shuffles, then exact ones (%v)", simd.Active())
	}
	return fmt.Sprintf("rounded scores by shuffles, then exact ones (%v)", simd.Active())
}

// Rate returns the chance that a window drawn from the background is a hit of a matrix
// on one strand. It is 0 for one that cannot reach the threshold: the best window
// of a matrix of six positions, for one, has a p-value of 1/4096. Under a matrix's
// own Threshold it is an upper bound.
func (s *Set) Rate(matrix int) float64 {
	m := &s.matrices[matrix]
	if m.limit < 0 {
		return 0
	}
	return float64(m.tails[len(m.tails)-1].chance)
}

const noBase = 4

// baseOf numbers the bases so that the complement of b is 3-b.
var baseOf = func() (table [128]byte) {
	for c := range table {
		table[c] = noBase
	}
	for i, c := range []byte("ACGTU") {
		table[c], table[c|0x20] = byte(min(i, 3)), byte(min(i, 3))
	}
	return table
}()
