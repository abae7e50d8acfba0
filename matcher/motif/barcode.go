package motif

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strings"

	"github.com/glush/glush/internal/mechanism"
)

// A BarcodeSet has the hits of a Set, for many motifs in sequences that are hardly longer than
// they are. A Set spends its time on ruling out places, of which there are few here.
//
// A barcode is packed at two bits a letter. Of its Distance+1 pieces one has no mismatch, so each piece
// has a hash table. A piece takes every (Distance+1)th letter, which spreads out any part that all barcodes share.
// A bucket's barcodes are first compared by their sketches, several at a time. Most reads have a barcode unchanged.
// If no other barcode is within the distance of that one, the first table settles the read.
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
	motif   int32
	strand  Strand
	alone   bool // no other is within the distance; known only in the first piece's table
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
			byLength[m] = append(byLength[m], barcode{letters: letters[strand], motif: int32(i), strand: strand})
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
	if pieces > 1 && mechanism.LoneBarcodes.Use() {
		t.markLoneBarcodes(int(barcodes[len(barcodes)-1].motif) + 1)
	}
	return t
}

// markLoneBarcodes sets alone. Two barcodes within the distance share a bucket of some piece.
func (t *barcodeTable) markLoneBarcodes(motifs int) {
	const mostCompared = 64 // A larger bucket would take too long, and probably has neighbours.
	crowded := make([][Reverse + 1]bool, motifs)
	for _, p := range t.pieces {
		for i := 1; i < len(p.buckets); i++ {
			bucket := p.barcodes[p.buckets[i-1]:p.buckets[i]]
			for j, b := range bucket {
				hasNeighbour := len(bucket) > mostCompared
				for k := 0; k < len(bucket) && !hasNeighbour; k++ {
					hasNeighbour = k != j && bits.OnesCount64(mismatchesOf(b.letters, bucket[k].letters)) < len(t.pieces)
				}
				if hasNeighbour {
					crowded[b.motif][b.strand] = true
				}
			}
		}
	}
	for i := range t.pieces[0].barcodes {
		b := &t.pieces[0].barcodes[i]
		b.alone = !crowded[b.motif][b.strand]
	}
}

// mismatchesOf returns the low bit of each letter in which two packed words differ.
func mismatchesOf(a, b uint64) uint64 { return (a ^ b | (a^b)>>1) & lowBitsOfLetters }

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

// firstWhole returns the first piece that has none of the mismatches. There must be one.
func (t *barcodeTable) firstWhole(mismatches uint64) (piece int) {
	for t.pieces[piece].mask&mismatches != 0 {
		piece++
	}
	return piece
}
