package motif

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"strings"
)

// A BarcodeSet has the hits of a Set, for many motifs in sequences that are hardly longer than
// they are. A Set spends its time on ruling out places, of which there are few here.
//
// A barcode is packed at two bits a letter. Of its Distance+1 pieces one has no mismatch, so each piece
// has a hash table. A piece takes every (Distance+1)th letter, which spreads out any part that all barcodes share.
// A bucket's barcodes are first compared by their sketches, several at a time.
type BarcodeSet struct {
	words  *Set // for CIGARs only: it has no filter
	tables []barcodeTable
}

// MaxBarcode is the most letters that a barcode may have.
const MaxBarcode = 32

// A barcodeTable has the barcodes of one length, as they stand in the text for each strand.
type barcodeTable struct {
	length int
	mask   uint64 // the bits of so many letters
	pieces []pieceTable
}

type pieceTable struct {
	mask     uint64  // the bits of its letters
	shift    int     // from a hash to a bucket
	buckets  []int32 // where each begins in barcodes, and the last ends
	barcodes []barcode
	sketches []byte // two bytes for each of barcodes, and room to read a sketchGroup from the end
}

type barcode struct {
	letters uint64
	target
}

// baseCodes has the two bits of each base, so that its complement has the others, and noBaseCode for any other byte.
var baseCodes = func() (table [256]uint16) {
	for c := range table {
		table[c] = noBaseCode
	}
	for i, c := range []byte("ACGTU") {
		table[c], table[c|0x20] = uint16(min(i, 3)), uint16(min(i, 3))
	}
	return table
}()

const noBaseCode = 1 << 8 // The codes of four letters fit below it.

// CompileBarcodes is Compile for motifs of up to MaxBarcode definite bases, with no option but
// Strand and a Distance in mismatches. For any others it reports false.
func CompileBarcodes(patterns []string, opts Options) (_ *BarcodeSet, ok bool) {
	if opts != (Options{Strand: opts.Strand, Distance: opts.Distance}) || opts.Strand > Reverse || opts.Distance < 0 {
		return nil, false
	}
	s := &BarcodeSet{words: &Set{opts: opts, alphabet: newAlphabet(opts)}}
	var byLength [MaxBarcode + 1][]barcode
	for i, pattern := range patterns {
		m := len(pattern)
		if m <= opts.Distance || m > MaxBarcode || strings.Trim(pattern, "ACGTUacgtu") != "" {
			return nil, false
		}
		var letters [Reverse + 1]uint64
		for j := range m {
			letters[Forward] = letters[Forward]<<2 | uint64(baseCodes[pattern[j]])
			letters[Reverse] = letters[Reverse]<<2 | uint64(3-baseCodes[pattern[m-1-j]])
		}
		for _, strand := range opts.Strand.strands() {
			byLength[m] = append(byLength[m], barcode{letters[strand], target{int32(i), strand}})
		}
		word, _ := s.words.alphabet.word(pattern) // Bases are never at fault.
		s.words.motifs, s.words.overlap = append(s.words.motifs, word), max(s.words.overlap, m-1)
	}
	for length, barcodes := range byLength {
		if barcodes != nil {
			s.tables = append(s.tables, newBarcodeTable(barcodes, length, opts.Distance+1))
		}
	}
	return s, true
}

func newBarcodeTable(barcodes []barcode, length, pieces int) barcodeTable {
	t := barcodeTable{length, math.MaxUint64 >> (64 - 2*length), make([]pieceTable, pieces)}
	for i := range length {
		t.pieces[i%pieces].mask |= 3 << (2 * i)
	}
	for i := range t.pieces {
		p, size := &t.pieces[i], max(bits.Len(uint(len(barcodes)))-1, 1)
		p.shift, p.buckets = 64-size, make([]int32, 1<<size+1)
		p.barcodes, p.sketches = make([]barcode, len(barcodes)), make([]byte, 2*len(barcodes)+len(sketchGroup{}))
		for _, b := range barcodes {
			p.buckets[p.bucket(b.letters)]++
		}
		for bucket := 1; bucket < len(p.buckets); bucket++ {
			p.buckets[bucket] += p.buckets[bucket-1]
		}
		for _, b := range barcodes { // This moves each bucket's end back to its start.
			next := &p.buckets[p.bucket(b.letters)]
			*next--
			p.barcodes[*next] = b
			binary.LittleEndian.PutUint16(p.sketches[2*int(*next):], sketchOf(b.letters))
		}
	}
	return t
}

func (p *pieceTable) bucket(letters uint64) uint64 {
	const goldenRatio = 0x9e3779b97f4a7c15
	return (letters & p.mask) * goldenRatio >> p.shift
}

// Overlap implements Finder.
func (s *BarcodeSet) Overlap() int { return s.words.overlap }

// CanCut implements Finder.
func (s *BarcodeSet) CanCut(window []byte) bool { return s.words.CanCut(window) }

// Engine implements Finder.
func (s *BarcodeSet) Engine() string { return "hashed barcodes" }

// NewStream implements Finder.
func (s *BarcodeSet) NewStream(limit int) Stream {
	return InOrder(&barcodeScanner{set: s, Aligner: &Searcher{set: s.words}}, limit)
}

type barcodeScanner struct {
	set *BarcodeSet
	Aligner
	windows    []packedWindow
	buckets    []barcodeBucket // for each window, one for each piece
	candidates []barcodeCandidate
}

// A packedWindow is as many letters of a text as a table's barcodes have.
type packedWindow struct {
	letters uint64
	unknown uint64 // the low bit of each letter that is no base
	start   int
}

// A barcodeBucket is the barcodes [from, to) of a piece's table, and a copy of their first sketches.
type barcodeBucket struct {
	from, to int32
	first    sketchGroup
}

// A barcodeCandidate is a barcode whose sketch is close to that of a window.
type barcodeCandidate struct {
	window, piece uint16
	index         int32 // in the piece's table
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
	const atOnce = 128
	start := 0
	for sequence := range bytes.SplitSeq(text, []byte{'\n'}) {
		var letters, unknown uint64
		for packed, end := 0, t.length; end <= len(sequence); packed, end = end, end+1 {
			letters, unknown = shiftIn(letters, unknown, sequence[packed:end])
			s.windows = append(s.windows, packedWindow{letters & t.mask, unknown & t.mask, start + end - t.length})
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

// lookUp empties s.windows. Large tables do not fit the cache,
// so it reads them in loops of their own, whose loads overlap.
func (s *barcodeScanner) lookUp(t *barcodeTable, emit func(Hit)) {
	s.findBuckets(t)
	s.findCandidates(t)
	for i := range s.candidates {
		c := &s.candidates[i]
		c.barcode = t.pieces[c.piece].barcodes[c.index]
	}
	for i := range s.candidates {
		c := &s.candidates[i]
		w := &s.windows[c.window]
		differ := w.letters ^ c.letters
		differ = (differ | differ>>1 | w.unknown) & lowBitsOfLetters
		if distance := bits.OnesCount64(differ); distance < len(t.pieces) && t.firstWhole(differ) == int(c.piece) {
			emit(Hit{Start: w.start, End: w.start + t.length, Motif: int(c.motif), Distance: distance, Strand: c.strand})
		}
	}
	s.windows = s.windows[:0]
}

func (s *barcodeScanner) findBuckets(t *barcodeTable) {
	n := len(s.windows) * len(t.pieces)
	s.buckets = slices.Grow(s.buckets[:0], n)[:n]
	for piece := range t.pieces {
		p, windows, buckets := &t.pieces[piece], s.windows, s.buckets[piece*len(s.windows):][:len(s.windows)]
		for i := range buckets {
			ends := p.buckets[p.bucket(windows[i].letters):][:2]
			buckets[i].from, buckets[i].to = ends[0], ends[1]
		}
		for i := range buckets {
			buckets[i].first = p.sketchesAt(buckets[i].from)
		}
	}
}

func (p *pieceTable) sketchesAt(index int32) sketchGroup {
	return sketchGroup(p.sketches[2*int(index):])
}

func (s *barcodeScanner) findCandidates(t *barcodeTable) {
	candidates := s.candidates[:0]
	for window := range s.windows {
		sketch := sketchOf(s.windows[window].letters)
		for piece := range t.pieces {
			b := &s.buckets[piece*len(s.windows)+window]
			for at := b.from; ; {
				near := b.first.near(sketch, len(t.pieces)-1) & (1<<min(b.to-at, groupSketches) - 1)
				for ; near != 0; near &= near - 1 {
					candidates = append(candidates, barcodeCandidate{window: uint16(window), piece: uint16(piece), index: at + int32(bits.TrailingZeros(near))})
				}
				if at += groupSketches; at >= b.to {
					break
				}
				b.first = t.pieces[piece].sketchesAt(at)
			}
		}
	}
	s.candidates = candidates
}

// firstWhole returns the first piece that has none of the mismatches. There must be one.
func (t *barcodeTable) firstWhole(mismatches uint64) (piece int) {
	for t.pieces[piece].mask&mismatches != 0 {
		piece++
	}
	return piece
}
