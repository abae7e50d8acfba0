// Package pcr finds the products that pairs of primers would give.
//
// A product is a site of one primer of a pair on the forward strand, with a site of the
// other further on and on the reverse strand. Every such pairing counts. The work has
// two steps, so that a long template need not be held: a Searcher finds the sites in
// texts as in package motif, in any order and on any thread, and a Pairer is shown them in order.
package pcr

import (
	"bytes"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/glush/glush/matcher/motif"
)

// A Pair is two primers in IUPAC codes, each written from 5' to 3'.
type Pair struct{ Forward, Reverse string }

// Options say what counts as a product.
type Options struct {
	Mismatches       int   // that each primer may have
	Exact3Prime      int   // bases at the 3' end of a primer that may have none
	MinSize, MaxSize int64 // with the primers
	Circular         bool  // a product may cross the origin, but not go round more than once
}

// A Set is compiled pairs. It is safe for concurrent use.
type Set struct {
	opts    Options
	primers *motif.Set // the forward and the reverse primer of each pair, in turn
	twins   []bool     // by pair: its primers are the same
}

// Compile prepares pairs for searching. A fault in a primer is a *motif.Error, whose
// Index is twice that of the pair, plus 1 for the reverse primer.
func Compile(pairs []Pair, opts Options) (*Set, error) {
	if opts.Exact3Prime < 0 || opts.MinSize < 0 || opts.MaxSize < max(opts.MinSize, 1) {
		return nil, errors.New("pcr: Exact3Prime, MinSize or MaxSize is out of range")
	}
	opts.MaxSize = min(opts.MaxSize, 1<<60) // so that sums cannot overflow
	s := &Set{opts: opts}
	var primers []string
	for _, p := range pairs {
		primers, s.twins = append(primers, p.Forward, p.Reverse), append(s.twins, strings.EqualFold(p.Forward, p.Reverse))
	}
	var err error
	if s.primers, err = motif.Compile(primers, motif.Options{Distance: opts.Mismatches}); err != nil {
		return nil, err
	}
	return s, nil
}

// Overlap returns the number of letters that a piece needs beyond a cut, which may be
// anywhere. The last piece of a circle needs as many of its first letters.
func (s *Set) Overlap() int { return s.primers.Overlap() }

// Engine describes how the search is done, for people.
func (s *Set) Engine() string { return s.primers.Engine() }

// A Searcher holds the working memory of one search at a time.
type Searcher struct {
	set     *Set
	primers *motif.Searcher
	cigar   []byte
}

// NewSearcher returns a Searcher for one goroutine.
func (s *Set) NewSearcher() *Searcher { return &Searcher{set: s, primers: s.primers.NewSearcher()} }

// Sites returns the sites of all primers in text, by start. The slice is valid until the next search.
func (s *Searcher) Sites(text []byte) []motif.Hit {
	return slices.DeleteFunc(s.primers.Find(text), func(h motif.Hit) bool {
		return h.Distance > 0 && s.set.opts.Exact3Prime > 0 && s.matchesAtEnd(text, h) < s.set.opts.Exact3Prime
	})
}

// matchesAtEnd returns how many bases of a primer match after its last mismatch.
func (s *Searcher) matchesAtEnd(text []byte, h motif.Hit) int {
	s.cigar = s.primers.AppendCIGAR(s.cigar[:0], text, h)
	last := s.cigar[bytes.LastIndexByte(s.cigar, 'X')+1:] // empty, or such as "12="
	n, _ := strconv.Atoi(string(bytes.TrimSuffix(last, []byte("="))))
	return n
}
