// Package pwm finds the binding sites that position weight matrices describe.
//
// Texts, hits and pieces are as in package motif, but a sequence may be cut anywhere.
// A letter scores log₂(((count + X·bg) / (column total + X)) / bg), for a pseudocount X
// and its background frequency bg. A window scores the sum over its letters, as read on
// its strand, and has no score if one of them is no base. Its p-value is the chance that
// a window drawn from the background scores at least as much.
//
// Vector kernels score all windows on bytes that are rounded in their favour, and the
// few that pass are scored again.
package pwm

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/glush/glush/internal/simd"
	"github.com/glush/glush/matcher/motif"
)

// MaxLength is the most positions that a matrix may have.
const MaxLength = 1000

const bases = "ACGT"

// A Matrix describes a site by how often each base was seen at each position.
type Matrix struct {
	Name   string
	Counts [][4]float64 // by position, of A, C, G and T. Frequencies serve too
}

// Consensus returns the most frequent base at each position, or the first of several.
func (m *Matrix) Consensus() string {
	letters := make([]byte, len(m.Counts))
	for i, counts := range m.Counts {
		letters[i] = bases[slices.Index(counts[:], slices.Max(counts[:]))&3]
	}
	return string(letters)
}

func (m *Matrix) check() error {
	if len(m.Counts) == 0 || len(m.Counts) > MaxLength {
		return fmt.Errorf("it has %d positions, not 1 to %d", len(m.Counts), MaxLength)
	}
	for i, counts := range m.Counts {
		switch total := sum(counts); {
		case slices.Min(counts[:]) < 0:
			return fmt.Errorf("position %d has a negative number, so these are scores; counts or frequencies are needed", i+1)
		case total == 0:
			return fmt.Errorf("position %d has only zeros", i+1)
		case !(total <= 1e100):
			return fmt.Errorf("position %d has something that is no count", i+1)
		}
	}
	return nil
}

func sum(numbers [4]float64) float64 { return numbers[0] + numbers[1] + numbers[2] + numbers[3] }

// Options say how windows are scored, and which are hits.
type Options struct {
	Strand      motif.Strand
	Background  [4]float64 // of A, C, G and T, in proportion. Zeros mean that they are equal
	Pseudocount float64    // such as 0.1. With 0, a window with a base that was never seen is no hit

	// A hit has a p-value of at most PValue or, if that is 0, a score of at least MinScore.
	PValue, MinScore float64
}

// A Set is compiled matrices. It is safe for concurrent use.
type Set struct {
	opts     Options
	matrices []scorer
	words    []word // in the order of hits that have the same start
	longest  int
	gram     int // letters in a code of the kernel
	striped  bool
}

// Compile prepares matrices for searching.
func Compile(matrices []Matrix, opts Options) (*Set, error) {
	if opts.Background == [4]float64{} {
		opts.Background = [4]float64{1, 1, 1, 1}
	}
	total := sum(opts.Background)
	for i := range opts.Background {
		opts.Background[i] /= total
	}
	switch {
	case !(slices.Min(opts.Background[:]) >= 1e-6) || total < 0:
		return nil, errors.New("every base needs a positive background frequency")
	case !(opts.Pseudocount >= 0 && opts.Pseudocount <= 1e100):
		return nil, errors.New("the pseudocount must be a number that is not negative")
	case !(opts.PValue >= 0 && opts.PValue <= 1) || math.IsNaN(opts.MinScore):
		return nil, errors.New("a p-value lies between 0 and 1, and a score is a number")
	case opts.Strand > motif.Reverse:
		return nil, errors.New("pwm: Strand is out of range")
	}
	s := &Set{opts: opts, matrices: make([]scorer, len(matrices)), gram: 3, striped: len(matrices) >= leastStriped}
	if simd.CostCodes() < 64 {
		s.gram = 2
	}
	for i := range matrices {
		if err := matrices[i].check(); err != nil {
			return nil, fmt.Errorf("matrix %.80q: %w", matrices[i].Name, err)
		}
		m := &s.matrices[i]
		m.init(&matrices[i], &opts)
		s.longest = max(s.longest, len(m.scores))
		for _, strand := range [...]motif.Strand{motif.Forward, motif.Reverse} {
			if m.limit >= 0 && (opts.Strand == motif.Both || opts.Strand == strand) {
				s.words = append(s.words, s.newWord(i, strand))
			}
		}
	}
	slices.SortStableFunc(s.words, func(a, b word) int { return cmp.Compare(len(a.deficits), len(b.deficits)) })
	return s, nil
}

// Overlap returns the number of letters that a piece needs beyond a cut.
func (s *Set) Overlap() int { return max(s.longest-1, 0) }

// Engine describes how the search is done, for people.
func (s *Set) Engine() string {
	return fmt.Sprintf("rounded scores by shuffles, then exact ones (%v)", simd.Active())
}

// Rate returns the chance that a window drawn from the background is a hit of a matrix
// on one strand. It is 0 for one that cannot reach the threshold: the best window
// of a matrix of six positions, for one, has a p-value of 1/4096.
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
