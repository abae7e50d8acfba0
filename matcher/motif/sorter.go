package motif

import (
	"cmp"
	"container/heap"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"math/bits"
	"slices"

	"github.com/glush/glush/internal/spool"
)

// A Sorter orders hits by start, end, motif and strand, and drops repeats.
//
// The zero value holds them all. One with a Limit needs little memory however many they
// are: it is a merge sort, whose runs take a few bytes a hit and overflow to a temporary file.
type Sorter struct {
	Limit int // the most hits to hold as they are, or 0 for any number

	hits, spare []Hit
	counts      []int32

	runs   spool.Spool
	ends   []int64 // of each of runs
	packed []byte
	err    error
}

// Add takes a hit.
func (s *Sorter) Add(h Hit) {
	if n := len(s.hits); n == cap(s.hits) && 16*n > s.Limit && n < s.Limit {
		s.hits = append(make([]Hit, 0, s.Limit), s.hits...) // Growing step by step would leave several times as much behind.
	}
	s.hits = append(s.hits, Hit{})
	last := &s.hits[len(s.hits)-1] // Filled in place, it is not copied by way of the stack.
	last.Start, last.End, last.Motif, last.Distance, last.Strand = h.Start, h.End, h.Motif, h.Distance, h.Strand
	if len(s.hits) == s.Limit {
		s.endRun()
	}
}

// Sorted empties a Sorter that has no Limit. The hits are valid until the next Add.
func (s *Sorter) Sorted() []Hit {
	hits := s.sort()
	s.hits = hits[:0]
	return hits
}

// Drain empties the Sorter. It gives the hits to yield, some at a time, until that fails.
func (s *Sorter) Drain(yield func([]Hit) error) error {
	if len(s.ends) == 0 {
		return yield(s.Sorted())
	}
	defer s.Reset()
	s.endRun()
	return s.merge(yield)
}

// Reset empties the Sorter, and removes its file.
func (s *Sorter) Reset() {
	s.runs.Reset()
	s.hits, s.ends, s.err = s.hits[:0], s.ends[:0], nil
}

func compareHits(a, b Hit) int {
	if a.Start != b.Start {
		return a.Start - b.Start
	}
	return cmp.Or(a.End-b.End, a.Motif-b.Motif, int(a.Strand)-int(b.Strand), a.Distance-b.Distance)
}

// sort orders s.hits. Hits spread over the text, so dealing them into as many buckets
// as there are hits leaves little to compare.
func (s *Sorter) sort() []Hit {
	n := len(s.hits)
	if n < 2 {
		return s.hits
	}
	first, last := s.hits[0].Start, 0
	for i := range s.hits {
		first, last = min(first, s.hits[i].Start), max(last, s.hits[i].Start)
	}
	shift := bits.Len(uint((last - first) / n))
	buckets := (last-first)>>shift + 2
	s.counts = slices.Grow(s.counts[:0], buckets)[:buckets]
	clear(s.counts)
	for i := range s.hits {
		s.counts[(s.hits[i].Start-first)>>shift+1]++
	}
	for b := 1; b < buckets; b++ {
		s.counts[b] += s.counts[b-1]
	}
	if cap(s.spare) < n {
		s.spare = make([]Hit, cap(s.hits))
	}
	out := s.spare[:n]
	for i := range s.hits {
		next := &s.counts[(s.hits[i].Start-first)>>shift]
		out[*next] = s.hits[i]
		*next++
	}
	start := int32(0)
	for _, end := range s.counts {
		if end-start > 1 {
			slices.SortFunc(out[start:end], compareHits)
		}
		start = end
	}
	s.hits, s.spare = slices.Compact(out), s.hits
	return s.hits
}

// endRun sorts the hits that are held, and packs them away as four numbers each.
func (s *Sorter) endRun() {
	const mostPacked = 4 << 20
	packed, previous, hits := s.packed[:0], 0, s.Sorted()
	for i := range hits {
		h := &hits[i]
		packed = binary.AppendUvarint(packed, uint64(h.Start-previous))
		packed = binary.AppendUvarint(packed, uint64(h.End-h.Start))
		packed = binary.AppendUvarint(packed, uint64(h.Motif)<<2|uint64(h.Strand))
		packed = binary.AppendUvarint(packed, uint64(h.Distance))
		previous = h.Start
	}
	s.packed = packed
	if s.err == nil {
		s.runs.Limit = mostPacked
		_, s.err = s.runs.Write(s.packed)
	}
	s.ends = append(s.ends, s.runs.Len())
}

// A run reads back what endRun packed.
type run struct {
	in     *io.SectionReader
	buffer []byte
	unread []byte // of buffer
	head   Hit
}

// advance moves on to the next hit, or returns io.EOF.
func (r *run) advance() error {
	if len(r.unread) < 4*binary.MaxVarintLen64 {
		kept := copy(r.buffer, r.unread)
		n, err := r.in.Read(r.buffer[kept:])
		if r.unread = r.buffer[:kept+n]; err != nil && (err != io.EOF || len(r.unread) == 0) {
			return err
		}
	}
	h := &r.head
	h.Start += r.number()
	h.End = h.Start + r.number()
	both := r.number()
	h.Motif, h.Strand, h.Distance = both>>2, Strand(both&3), r.number()
	return nil
}

func (r *run) number() int {
	n, size := binary.Uvarint(r.unread)
	r.unread = r.unread[size:]
	return int(n)
}

// A runHeap has the run with the least head first.
type runHeap []*run

func (h runHeap) Len() int           { return len(h) }
func (h runHeap) Less(i, j int) bool { return compareHits(h[i].head, h[j].head) < 0 }
func (h runHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *runHeap) Push(r any)        { *h = append(*h, r.(*run)) }
func (h *runHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

func (s *Sorter) merge(yield func([]Hit) error) error {
	const atOnce, bufferSize = 4096, 2048
	var runs runHeap
	start := int64(0)
	for _, end := range s.ends {
		r := &run{in: io.NewSectionReader(&s.runs, start, end-start), buffer: make([]byte, bufferSize)}
		if s.advance(r) {
			heap.Push(&runs, r)
		}
		start = end
	}
	for len(runs) > 0 && s.err == nil {
		// Runs mostly cover different stretches, so the first stays first for a long time.
		first, rival := runs[0], math.MaxInt
		for _, r := range runs[1:min(len(runs), 3)] {
			rival = min(rival, r.head.Start)
		}
		if n := len(s.hits); n == 0 || s.hits[n-1] != first.head {
			if n >= atOnce {
				if err := yield(s.hits); err != nil {
					return err
				}
				s.hits = s.hits[:0]
			}
			s.hits = append(s.hits, first.head)
		}
		more := s.advance(first)
		for ; more && first.head.Start < rival && len(s.hits) < atOnce; more = s.advance(first) {
			s.hits = append(s.hits, first.head)
		}
		if more {
			heap.Fix(&runs, 0)
		} else {
			heap.Pop(&runs)
		}
	}
	if s.err != nil {
		return fmt.Errorf("sorting hits in a temporary file: %w", s.err)
	}
	return yield(s.hits)
}

// advance reports whether r has another hit. It leaves a fault in s.err.
func (s *Sorter) advance(r *run) bool {
	err := r.advance()
	if err != nil && err != io.EOF {
		s.err = err
	}
	return err == nil
}
