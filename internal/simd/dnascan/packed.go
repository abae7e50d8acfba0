package dnascan

import (
	"encoding/binary"
	"iter"
	"math/bits"
	"slices"

	"github.com/glush/glush/internal/simd"
)

// Pack puts the low two bits of four codes in each byte of packed, from its low end. The codes are a multiple of 8.
func Pack(packed, codes []byte) {
	packed = packed[:len(codes)/4]
	for simd.Active() >= simd.AVX2 && len(codes) >= 128 {
		n := min(len(codes)&^127, simd.MaxCall)
		packAVX2(&packed[0], &codes[0], n)
		packed, codes = packed[n/4:], codes[n:]
	}
	for ; len(codes) >= 8; packed, codes = packed[2:], codes[8:] {
		eight := binary.LittleEndian.Uint64(codes) & 0x0303030303030303
		eight = (eight | eight>>6) & 0x000f000f000f000f
		eight |= eight >> 12
		packed[0], packed[1] = byte(eight), byte(eight>>32)
	}
}

// lettersAt returns at least 29 letters of packed, from a place on.
func lettersAt(packed []byte, place uint32) uint64 {
	return binary.LittleEndian.Uint64(packed[place/4:]) >> (place % 4 * 2)
}

const (
	// KeyLength is that of the strings of a StringMap.
	KeyLength = 10
	// Keys is how many such strings there are. A key has their letters as Pack does.
	Keys = 1 << (2 * KeyLength)
)

// A StringMap has a value for some strings of bases.
type StringMap struct {
	present [Keys / 64]uint64
	before  [Keys / 64]uint32 // the bits that are set before each word of present
	values  []uint32          // in the order of their keys
}

// NewStringMap gives each of keys the same value.
func NewStringMap(keys iter.Seq[uint32], value uint32) *StringMap {
	m, count := new(StringMap), 0
	for key := range keys {
		m.present[key/64] |= 1 << (key % 64)
	}
	for i, set := range &m.present {
		m.before[i], count = uint32(count), count+bits.OnesCount64(set)
	}
	m.values = slices.Repeat([]uint32{value}, count)
	return m
}

// Value returns that of a key which the map has.
func (m *StringMap) Value(key uint32) *uint32 {
	i := key % Keys / 64
	return &m.values[m.before[i]+uint32(bits.OnesCount64(m.present[i]&(1<<(key%64)-1)))]
}

// AppendWindows appends a window for each place of packed at which a key begins, with its value for the table.
// The places are a multiple of 64, and packed has eight bytes beyond them.
func (m *StringMap) AppendWindows(windows []Window, packed []byte, places int) []Window {
	// The map does not fit the first-level cache. So each step is a loop of its own, whose loads overlap.
	packed = packed[:places/4+8]
	for from := 0; from < places; from += placesAtOnce {
		if to := min(from+placesAtOnce, places); simd.Active() >= simd.AVX2 {
			windows = m.appendWindowsBMI2(windows, packed, from, to)
		} else {
			windows = m.appendWindowsGeneric(windows, packed, from, to)
		}
	}
	return windows
}

const placesAtOnce = 4096

func (m *StringMap) appendWindowsBMI2(windows []Window, packed []byte, from, to int) []Window {
	const spare = 8 // windows that the kernel may write beyond the last
	var masks [placesAtOnce / 64]uint64
	membersBMI2(&masks[0], (to-from)/64, &packed[from/4], &m.present[0])
	windows = slices.Grow(windows, to-from+spare)
	first := &windows[len(windows):cap(windows)][0]
	added := placesBMI2(&first.Place, &masks[0], (to-from)/64, from)
	if added > 0 {
		valuesBMI2(&first.Place, added, &packed[0], &m.present[0], &m.before[0], &m.values[0])
	}
	return windows[:len(windows)+added]
}

func (m *StringMap) appendWindowsGeneric(windows []Window, packed []byte, from, to int) []Window {
	first := len(windows)
	for at := from; at < to; at += 64 {
		for mask := m.members((*[20]byte)(packed[at/4:])); mask != 0; mask &= mask - 1 {
			windows = append(windows, Window{Place: uint32(at + bits.TrailingZeros64(mask))})
		}
	}
	for i := first; i < len(windows); i++ {
		windows[i].Table = *m.Value(uint32(lettersAt(packed, windows[i].Place)))
	}
	return windows
}

// members returns a bit for each of the first 64 places of packed, which says whether a key begins there.
func (m *StringMap) members(packed *[20]byte) (mask uint64) {
	present := &m.present
	has := func(letters uint32) uint64 { return present[letters%Keys/64] >> (letters % 64) & 1 }
	for i := 15; i >= 0; i-- {
		letters := binary.LittleEndian.Uint32(packed[i:])
		mask = mask<<4 + (has(letters) + 2*has(letters>>2)) + 4*(has(letters>>4)+2*has(letters>>6))
	}
	return mask
}
