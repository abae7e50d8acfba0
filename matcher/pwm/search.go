package pwm

import (
	"bytes"
	"math/bits"
	"slices"

	"github.com/glush/glush/internal/simd/dnascan"
	"github.com/glush/glush/matcher/motif"
)

// A Score is how well a hit fits its matrix.
type Score struct {
	Bits   float64
	PValue float64
}

// A Searcher holds the working memory of one search at a time.
type Searcher struct {
	set          *Set
	tile         tile
	cheap        []int32
	cores        []dnascan.Window
	candidates   []dnascan.Window // with the first table of their words
	words        []int32          // by candidate
	sums         [][2]float64     // by candidate
	found, spare []window
	unrolled     []byte

	// By hit.
	hits     []motif.Hit
	scores   []Score
	deficits []int32
	tails    tailFinder
}

// NewSearcher returns a Searcher for one goroutine.
func (s *Set) NewSearcher() *Searcher { return &Searcher{set: s, tile: s.newTile()} }

// Find returns the hits in text, ordered by start, end, matrix and strand. Their Motif
// is the index of the matrix. The slice is valid until the next search.
func (s *Searcher) Find(text []byte) []motif.Hit { return s.findFirst(text, len(text), 0) }

// findFirst returns the hits that start in the first n letters of text, moved on by base.
func (s *Searcher) findFirst(text []byte, n, base int) []motif.Hit {
	s.hits, s.scores, s.deficits = s.hits[:0], s.scores[:0], s.deficits[:0]
	s.collect(text, n, len(text), base)
	return s.hits
}

// FindCircular is like Find, but takes each sequence of text for a circle. A hit
// starts within its sequence, may end beyond it, and is no longer than it.
func (s *Searcher) FindCircular(text []byte) []motif.Hit {
	s.hits, s.scores, s.deficits = s.hits[:0], s.scores[:0], s.deficits[:0]
	start := 0
	for circle := range bytes.SplitSeq(text, []byte{'\n'}) {
		s.unrolled = append(append(s.unrolled[:0], circle...), circle[:min(len(circle), s.set.Overlap())]...)
		s.collect(s.unrolled, len(circle), len(circle), start)
		start += len(circle) + 1
	}
	return s.hits
}

// Scores returns the score of each hit of the last search. The slice is valid until the next.
func (s *Searcher) Scores() []Score {
	s.tails.setPValues(s.scores, s.hits, s.deficits, s.set.matrices)
	return s.scores
}

// A window is a hit in the tile.
type window struct {
	score   float64
	deficit int32
	word    int32
	place   uint16
}

// collect appends the hits that start within the first n letters of text, and have no
// more than longest. They are moved on by base.
func (s *Searcher) collect(text []byte, n, longest, base int) {
	t := &s.tile
	for at := 0; at < n; at += tileSize {
		t.load(text[at:], min(tileSize, n-at))
		s.candidates, s.words = s.candidates[:0], s.words[:0]
		if s.set.index != nil {
			s.lookUp(min(tileSize, n-at))
		}
		for _, word := range s.set.scanned {
			s.scan(word)
		}
		s.score()
		s.sortFound()
		for i := range s.found {
			found := &s.found[i]
			start, w := at+int(found.place), &s.set.words[found.word]
			if start >= n {
				break
			}
			if len(w.scores) > longest {
				continue
			}
			s.hits = append(s.hits, motif.Hit{})
			h := &s.hits[len(s.hits)-1] // Filled in place, it is not copied.
			h.Start, h.End, h.Motif, h.Strand = base+start, base+start+len(w.scores), w.matrix, w.strand
			s.scores, s.deficits = append(s.scores, Score{Bits: found.score}), append(s.deficits, found.deficit)
		}
	}
}

// propose makes a window of the tile a candidate for a word.
func (s *Searcher) propose(word, place int) {
	s.candidates = append(s.candidates, dnascan.Window{Place: uint32(place), Table: s.set.words[word].table})
	s.words = append(s.words, int32(word))
}

// scan proposes the windows of the tile that may be hits of a word.
func (s *Searcher) scan(word int) {
	t, w := &s.tile, &s.set.words[word]
	s.cheap = dnascan.AppendCheap(s.cheap[:0], t.codes, 1<<(2*s.set.gram), t.groups, w.probes)
	for _, index := range s.cheap {
		s.propose(word, t.place(index))
	}
}

// lookUp proposes those that may be hits of the index's words, and start in so many places.
func (s *Searcher) lookUp(places int) {
	s.cores = s.set.index.findCores(s.cores, s.tile.packed, places+s.set.longest)
	for some := range slices.Chunk(s.cores, 64) {
		for cheap := dnascan.CheapWindows(some, s.tile.padded, s.set.index.costs); cheap != 0; cheap &= cheap - 1 {
			c := some[bits.TrailingZeros64(cheap)]
			if place := int(c.Place) - s.set.words[c.Table].core; 0 <= place && place < places {
				s.propose(int(c.Table), place)
			}
		}
	}
}

// score puts the candidates that are hits in s.found.
func (s *Searcher) score() {
	t, tables, sums, found := &s.tile, s.set.tables, resize(&s.sums, len(s.candidates)), s.found[:0]
	dnascan.SumPairs(sums, s.candidates, t.packed, tables)
	for i, c := range s.candidates {
		w, score, deficit := &s.set.words[s.words[i]], sums[i][0], sums[i][1]
		for at := dnascan.PairLength; at < len(w.scores); at += dnascan.PairLength {
			c.Table++
			more := tables[c.Table].Sum(t.packed, c.Place+uint32(at))
			score, deficit = score+more[0], deficit+more[1]
		}
		letters := t.bases[c.Place:][:len(w.scores)]
		if int64(deficit) <= w.limit && (!t.mixed || bytes.IndexByte(letters, noBase) < 0) && w.cutoff.admits(letters) {
			found = append(found, window{score, int32(deficit), s.words[i], uint16(c.Place)})
		}
	}
	s.found = found
}

// sortFound orders the windows by place and word. A radix sort
// has no comparisons to mispredict.
func (s *Searcher) sortFound() {
	const digitBits, digits = 7, 1 << 7 // two of which hold a place
	if len(s.found) < 2 {
		return
	}
	var low, high [digits]int32
	found := s.found
	for i := range found {
		low[found[i].place%digits]++
		high[found[i].place>>digitBits%digits]++
	}
	var lowSum, highSum int32
	for digit := range digits {
		low[digit], lowSum = lowSum, lowSum+low[digit]
		high[digit], highSum = highSum, highSum+high[digit]
	}
	spare := resize(&s.spare, len(found))
	for i := range found {
		next := &low[found[i].place%digits]
		spare[*next] = found[i]
		*next++
	}
	for i := range spare {
		next := &high[spare[i].place>>digitBits%digits]
		found[*next] = spare[i]
		*next++
	}
	// Those of the kernel are in order at each place, and the index has added a few.
	key := func(i int) uint64 { return uint64(found[i].place)<<32 | uint64(found[i].word) }
	for next := 1; s.set.index != nil && next < len(found); next++ {
		for i := next; i > 0 && key(i) < key(i-1); i-- {
			found[i], found[i-1] = found[i-1], found[i]
		}
	}
}
