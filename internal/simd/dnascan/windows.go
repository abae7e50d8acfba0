package dnascan

import (
	"encoding/binary"

	"github.com/glush/glush/internal/simd"
)

// A Window is a place in a text, and the index of the table that its letters are to be looked up in.
type Window struct{ Place, Table uint32 }

// furthest returns the greatest place and table. The kernels check no bounds, so their callers check these.
func furthest(windows []Window) (last Window) {
	for _, w := range windows {
		last = Window{max(last.Place, w.Place), max(last.Table, w.Table)}
	}
	return last
}

// CostLength is how many letters of a window CheapWindows judges.
const CostLength = 32

// A CostTable has the cost of each base at each position of a window.
type CostTable [4][CostLength]byte

// CheapWindows returns a bit for each of up to 64 windows whose costs sum to at most MaxCost.
// The low two bits of each byte of the text are its base.
func CheapWindows(windows []Window, text []byte, tables []CostTable) (cheap uint64) {
	if simd.Active() >= simd.AVX2 && len(windows) > 0 {
		last := furthest(windows)
		_, _ = text[last.Place:][CostLength-1], tables[last.Table]
		return cheapWindowsAVX2(&windows[0].Place, len(windows), &text[0], &tables[0][0][0])
	}
	for i, w := range windows {
		costs, letters, sum := &tables[w.Table], (*[CostLength]byte)(text[w.Place:]), uint64(0)
		for at := 0; at < CostLength; at += 8 {
			// Each bit of the bases becomes a mask of whole bytes, which chooses between two costs.
			const everyByte, evenBytes = 0x0101010101010101, 0x00ff00ff00ff00ff
			load := func(from *[CostLength]byte) uint64 { return binary.LittleEndian.Uint64(from[at:]) }
			choose := func(a, b, mask uint64) uint64 { return a ^ (a^b)&mask }
			low, high := load(letters)&everyByte*0xff, load(letters)>>1&everyByte*0xff
			eight := choose(choose(load(&costs[0]), load(&costs[1]), low), choose(load(&costs[2]), load(&costs[3]), low), high)
			sum += eight&evenBytes + eight>>8&evenBytes
		}
		cheap |= (sum*0x0001000100010001>>48 - (MaxCost + 1)) >> 63 << (i % 64)
	}
	return cheap
}

// PairLength is how many letters of a window SumPairs covers.
const PairLength = 16

// A PairTable says what each two letters of a window add to two sums. It is indexed by those letters, as Pack has them.
type PairTable [PairLength / 2][16][2]float64

// Sum returns the sums for a place of packed, which has eight bytes from there on.
func (t *PairTable) Sum(packed []byte, place uint32) [2]float64 {
	letters := lettersAt(packed, place)
	a, b := t[0][letters%16][0], t[0][letters%16][1]
	for i := 1; i < len(t); i++ {
		letters >>= 4
		a, b = a+t[i][letters%16][0], b+t[i][letters%16][1]
	}
	return [2]float64{a, b}
}

// SumPairs sets each of sums to the Sum of a window.
func SumPairs(sums [][2]float64, windows []Window, packed []byte, tables []PairTable) {
	const atOnce = 4096
	sums = sums[:len(windows)]
	for simd.Active() >= simd.AVX2 && len(windows) > 0 {
		n := min(len(windows), atOnce)
		last := furthest(windows[:n])
		_, _ = packed[last.Place/4:][7], tables[last.Table]
		sumPairsAVX2(&sums[0][0], &windows[0].Place, n, &packed[0], &tables[0][0][0][0])
		sums, windows = sums[n:], windows[n:]
	}
	for i, w := range windows {
		sums[i] = tables[w.Table].Sum(packed, w.Place)
	}
}
