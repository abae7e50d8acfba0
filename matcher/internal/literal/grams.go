package literal

import (
	"encoding/binary"
	"math/bits"

	"github.com/glush/glush/internal/simd"
)

// A gramFilter proposes where one of thousands of words may start, by hashing.
//
// Every word has at least size+stride-1 bytes, so wherever it lies, one of the
// grams of that size that start at every stride'th offset of the text lies within
// them. Around each gram that some word has, the words' first bytes are tried.
type gramFilter struct {
	size, stride int
	grams, heads hashSet
	// wide makes every offset shortly before a byte beyond ASCII a proposal, for
	// words that such bytes may match in another spelling.
	wide bool
}

// A hashSet is a one-hash Bloom filter for the first few bytes of a string.
type hashSet struct {
	keep, fold uint64 // the bits that count, and those of them that are forced on
	shift      uint
	bits       []uint64
}

func newHashSet(size, entries int, fold bool) hashSet {
	order := min(max(bits.Len(uint(entries))+5, 16), 28)
	s := hashSet{keep: ^uint64(0) >> (64 - 8*size), shift: uint(64 - order), bits: make([]uint64, 1<<order/64)}
	if fold {
		s.fold = 0x2020202020202020
	}
	return s
}

const hashFactor = 0x9E3779B97F4A7C15

func (s *hashSet) hash(v uint64) uint64 { return (v | s.fold) & s.keep * hashFactor >> (s.shift & 63) }

func (s *hashSet) add(word string) {
	var padded [8]byte
	copy(padded[:], word)
	h := s.hash(binary.LittleEndian.Uint64(padded[:]))
	s.bits[h/64] |= 1 << (h % 64)
}

// has returns 1 if s may have the eight bytes v, and else 0.
func (s *hashSet) has(v uint64) uint64 {
	h := s.hash(v)
	return s.bits[h/64] >> (h % 64) & 1
}

func newGramFilter(words []string, shortest int, fold, wide bool) *gramFilter {
	// Longer grams are rarer, and a longer stride is quicker.
	size := min(shortest, max(4, (shortest+3)/2), 8)
	if len(words) > 100_000 {
		size = min(shortest, 8)
	}
	f := &gramFilter{size: size, stride: min(shortest-size+1, 16), wide: wide}
	f.grams = newHashSet(size, len(words)*f.stride, fold)
	f.heads = newHashSet(min(shortest, 8), len(words), fold)
	for _, word := range words {
		f.heads.add(word)
		for i := range f.stride {
			f.grams.add(word[i:])
		}
	}
	return f
}

// gramBatch is the most offsets that one Scan tests.
const gramBatch = 2048

// Scan is like simd.Filter.Scan.
func (f *gramFilter) Scan(hits []simd.Hit, text []byte, from int) (n, next int) {
	count := min(len(text)-from, 64*len(hits), gramBatch)
	// The grams for these offsets start before count+stride, and eight bytes are loaded for each.
	const slack = 16 + 8
	batch := text[from:]
	if len(batch) < count+slack {
		var padded [gramBatch + slack]byte
		batch = padded[:]
		copy(batch, text[from:])
	}
	var masks [gramBatch/64 + 1]uint64
	var found [gramBatch + 1]uint16
	for _, at := range found[:f.grams.collect(&found, batch[:count+f.stride-1+7], f.stride)] {
		for i := int(at) - f.stride + 1; i <= int(at); i++ {
			masks[i/64] |= f.heads.has(binary.LittleEndian.Uint64(batch[i:])) << (i % 64)
		}
	}
	if f.wide {
		reach := max(f.size+f.stride-1, 8)
		for at, end := 0, count+slack; ; at++ {
			if at += simd.Span(batch[at:end], &simd.AllASCII); at == end {
				break
			}
			for i := max(0, at-reach+1); i <= at; i++ {
				masks[i/64] |= 1 << (i % 64)
			}
		}
	}
	for i := 0; i < count; i += 64 {
		if masks[i/64] != 0 {
			hits[n] = simd.Hit{Base: from + i, Mask: masks[i/64]}
			n++
		}
	}
	return n, from + count
}

// collect stores the offsets stride-1, 2*stride-1 and so on at which s may have
// the eight bytes of text, and returns their number.
func (s *hashSet) collect(found *[gramBatch + 1]uint16, text []byte, stride int) int {
	n, set := uint64(0), *s
	for at := stride - 1; at+8 <= len(text); at += stride {
		found[n] = uint16(at)
		h := (binary.LittleEndian.Uint64(text[at:at+8]) | set.fold) & set.keep * hashFactor >> (set.shift & 63)
		n += set.bits[h/64] >> (h % 64) & 1
	}
	return int(n)
}
