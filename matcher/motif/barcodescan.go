package motif

import (
	"bytes"
	"math/bits"
	"slices"
)

type barcodeScanner struct {
	set *BarcodeSet
	Aligner
	windows    []packedWindow
	buckets    []barcodeBucket // by window
	candidates []barcodeCandidate
}

// A packedWindow is as many letters of a text as a table's barcodes have.
type packedWindow struct {
	letters uint64
	unknown uint64 // the low bit of each letter that is no base
	start   int
	settled bool // it has no more hits
}

// A barcodeBucket is the barcodes [from, to) of a piece's table, and a copy of their first sketches.
type barcodeBucket struct {
	from, to int32
	first    sketchGroup
}

// A barcodeCandidate is a barcode whose sketch is close to that of a window.
type barcodeCandidate struct {
	window int32
	index  int32 // in the piece's table
	barcode
}

func (s *barcodeScanner) Scan(text []byte, emit func(Hit)) {
	for i := range s.set.tables {
		s.scan(&s.set.tables[i], text, emit)
	}
}

func (s *barcodeScanner) ScanCircle(circle []byte, emit func(Hit)) {
	for i := range s.set.tables {
		if t := &s.set.tables[i]; t.length <= len(circle) {
			s.scan(t, slices.Concat(circle, circle[:t.length-1]), emit)
		}
	}
}

func (s *barcodeScanner) scan(t *barcodeTable, text []byte, emit func(Hit)) {
	const atOnce = 256
	start := 0
	for sequence := range bytes.SplitSeq(text, []byte{'\n'}) {
		var letters, unknown uint64
		for packed, end := 0, t.length; end <= len(sequence); packed, end = end, end+1 {
			letters, unknown = shiftIn(letters, unknown, sequence[packed:end])
			s.windows = append(s.windows, packedWindow{letters: letters & t.mask, unknown: unknown & t.mask, start: start + end - t.length})
			if len(s.windows) == atOnce {
				s.lookUp(t, emit)
			}
		}
		start += len(sequence) + 1
	}
	s.lookUp(t, emit)
}

// shiftIn adds more letters at the low end of those of a packedWindow.
func shiftIn(letters, unknown uint64, more []byte) (uint64, uint64) {
	for ; len(more) >= 4; more = more[4:] {
		four := baseCodes[more[0]]<<6 | baseCodes[more[1]]<<4 | baseCodes[more[2]]<<2 | baseCodes[more[3]]
		letters, unknown = letters<<8|uint64(four&0xff), unknown<<8|uint64(four>>8)
	}
	for _, letter := range more {
		letters, unknown = letters<<2|uint64(baseCodes[letter]&0xff), unknown<<2|uint64(baseCodes[letter]>>8)
	}
	return letters, unknown
}

// lookUp empties s.windows. Large tables do not fit the cache, so it reads them in loops of their own, whose loads overlap.
func (s *barcodeScanner) lookUp(t *barcodeTable, emit func(Hit)) {
	for piece := range t.pieces {
		p := &t.pieces[piece]
		s.findBuckets(p)
		s.findCandidates(p, len(t.pieces)-1)
		candidates, barcodes := s.candidates, p.barcodes
		for i := range candidates {
			candidates[i].barcode = barcodes[candidates[i].index]
		}
		for i := range candidates {
			c := &candidates[i]
			w := &s.windows[c.window]
			differ := mismatchesOf(w.letters, c.letters) | w.unknown
			if distance := bits.OnesCount64(differ); distance < len(t.pieces) && t.firstWhole(differ) == piece {
				emit(Hit{Start: w.start, End: w.start + t.length, Motif: int(c.motif), Distance: distance, Strand: c.strand})
				w.settled = c.alone && distance == 0
			}
		}
		s.windows = slices.DeleteFunc(s.windows, func(w packedWindow) bool { return w.settled })
	}
	s.windows = s.windows[:0]
}

func (s *barcodeScanner) findBuckets(p *pieceTable) {
	windows := s.windows
	buckets := slices.Grow(s.buckets[:0], len(windows))[:len(windows)]
	for i := range buckets {
		ends := p.buckets[p.bucket(windows[i].letters):][:2]
		buckets[i].from, buckets[i].to = ends[0], ends[1]
	}
	for i := range buckets {
		buckets[i].first = p.sketchesAt(buckets[i].from)
	}
	s.buckets = buckets
}

func (p *pieceTable) sketchesAt(index int32) sketchGroup {
	return sketchGroup(p.sketches[2*int(index):])
}

func (s *barcodeScanner) findCandidates(p *pieceTable, distance int) {
	candidates := s.candidates[:0]
	for window := range s.windows {
		sketch, b := sketchOf(s.windows[window].letters), &s.buckets[window]
		for at := b.from; ; b.first = p.sketchesAt(at) {
			near := b.first.near(sketch, distance) & (1<<min(b.to-at, groupSketches) - 1)
			for ; near != 0; near &= near - 1 {
				candidates = append(candidates, barcodeCandidate{window: int32(window), index: at + int32(bits.TrailingZeros(near))})
			}
			if at += groupSketches; at >= b.to {
				break
			}
		}
	}
	s.candidates = candidates
}
