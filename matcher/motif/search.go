package motif

import (
	"bytes"
	"cmp"
	"math/bits"
	"slices"

	"github.com/glush/glush/matcher/motif/internal/filter"
)

// A Searcher holds the working memory of one search at a time.
type Searcher struct {
	set     *Set
	scratch filter.Scratch
	text    []byte
	emit    filter.Emit

	hits, spare []Hit
	counts      []int
	spans       []span
	strand      []byte // a stretch of the text as read on a strand
	unrolled    []byte
	laps        []lap
	myers       myers
	aligner     aligner
}

// A span is a stretch of the text in which to verify a word.
type span struct{ word, start, end int }

// NewSearcher returns a Searcher for one goroutine.
func (s *Set) NewSearcher() *Searcher {
	r := &Searcher{set: s}
	r.emit = r.countMismatches
	if s.opts.Edits || s.opts.Syntax != Letters {
		r.emit = func(word, start, end int) { r.spans = append(r.spans, span{word, start, end}) }
	}
	return r
}

// Find returns the hits in text, ordered by start, end, motif and strand. The
// slice is valid until the next search.
func (s *Searcher) Find(text []byte) []Hit {
	s.collect(text)
	return s.sorted(len(text))
}

// collect leaves the hits of text in s.hits, in any order and perhaps repeated.
func (s *Searcher) collect(text []byte) {
	s.text, s.hits, s.spans = text, s.hits[:0], s.spans[:0]
	s.set.filter.Scan(&s.scratch, text, s.emit)
	slices.SortFunc(s.spans, func(a, b span) int {
		if a.word != b.word {
			return a.word - b.word
		}
		return a.start - b.start
	})
	switch {
	case s.set.opts.Edits:
		s.eachStretch(s.findEdits)
	case s.set.opts.Syntax != Letters:
		s.findExpressions()
	}
	s.text = nil
}

// countMismatches verifies a candidate for a motif of fixed length.
func (s *Searcher) countMismatches(word, start, end int) {
	t, a := s.set.targets[word], s.set.alphabet
	text, distance := s.text[start:end], 0
	for i, class := range a.Words[word] {
		if distance += int(a.misses[class][text[i]]); distance > a.Distance {
			return
		}
	}
	if distance > 0 && bytes.IndexByte(text, '\n') >= 0 {
		return
	}
	for _, strand := range t.strand.strands() {
		s.hits = append(s.hits, Hit{start, end, int(t.motif), distance, strand})
	}
}

// eachStretch joins the sorted spans of each word that touch, and visits the result.
func (s *Searcher) eachStretch(visit func(t target, start, end int)) {
	for i := 0; i < len(s.spans); {
		joined := s.spans[i]
		for i++; i < len(s.spans) && s.spans[i].word == joined.word && s.spans[i].start <= joined.end; i++ {
			joined.end = max(joined.end, s.spans[i].end)
		}
		visit(s.set.targets[joined.word], joined.start, joined.end)
	}
}

// read returns text[start:end] as read on a strand.
func (s *Searcher) read(start, end int, strand Strand) []byte {
	if strand == Forward {
		return s.text[start:end]
	}
	s.strand = appendStrand(s.strand[:0], s.text[start:end], strand)
	return s.strand
}

// addHit records a hit at [from, to) of what read(start, end, t.strand) returned.
func (s *Searcher) addHit(t target, start, end, from, to, distance int) {
	if t.strand == Reverse {
		from, to = end-start-to, end-start-from
	}
	s.hits = append(s.hits, Hit{start + from, start + to, int(t.motif), distance, t.strand})
}

func compareHits(a, b Hit) int {
	if a.Start != b.Start {
		return a.Start - b.Start
	}
	return cmp.Or(a.End-b.End, a.Motif-b.Motif, int(a.Strand)-int(b.Strand))
}

// sorted orders s.hits and drops repeats. Hits spread over the text, so dealing
// them into as many buckets as there are hits leaves little to compare.
func (s *Searcher) sorted(textLength int) []Hit {
	n := len(s.hits)
	if n < 2 {
		return s.hits
	}
	shift := bits.Len(uint(textLength / n))
	buckets := textLength>>shift + 2
	s.counts = slices.Grow(s.counts[:0], buckets)[:buckets]
	clear(s.counts)
	for i := range s.hits {
		s.counts[s.hits[i].Start>>shift+1]++
	}
	for b := 1; b < buckets; b++ {
		s.counts[b] += s.counts[b-1]
	}
	out := slices.Grow(s.spare[:0], n)[:n]
	for _, h := range s.hits {
		next := &s.counts[h.Start>>shift]
		out[*next] = h
		*next++
	}
	start := 0
	for _, end := range s.counts {
		if end-start > 1 {
			slices.SortFunc(out[start:end], compareHits)
		}
		start = end
	}
	s.hits, s.spare = slices.Compact(out), s.hits
	return s.hits
}

// AppendMatched appends the letters of a hit in text, as read on its strand and
// in the text's case. Opposite an A stands U if the hit's letters have U and no T.
func AppendMatched(dst, text []byte, h Hit) []byte {
	letters := text[h.Start:min(h.End, len(text))]
	if h.End > len(text) || bytes.IndexByte(letters, '\n') >= 0 {
		start, end := sequenceAround(text, h.Start)
		letters = appendLaps(nil, text[start:end], h.Start-start, h.End-h.Start)
	}
	dst = appendStrand(dst, letters, h.Strand)
	if h.Strand == Reverse && isRNA(letters) {
		for i := len(dst) - len(letters); i < len(dst); i++ {
			if dst[i]|0x20 == 't' {
				dst[i] += 'u' - 't'
			}
		}
	}
	return dst
}

// isRNA reports whether letters have U and no T. It has no branch on a letter, which could not be predicted.
func isRNA(letters []byte) bool {
	var seen uint32
	for _, c := range letters {
		seen |= uint32(c>>6&1) << (c % 32) // a bit for each letter, in either case
	}
	const t, u = 1 << ('T' % 32), 1 << ('U' % 32)
	return seen&(t|u) == u
}

// sequenceAround returns the bounds of the sequence that text[i] is in.
func sequenceAround(text []byte, i int) (start, end int) {
	end = len(text)
	if n := bytes.IndexByte(text[i:], '\n'); n >= 0 {
		end = i + n
	}
	return bytes.LastIndexByte(text[:i], '\n') + 1, end
}
