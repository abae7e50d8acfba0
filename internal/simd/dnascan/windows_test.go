package dnascan

import (
	"math/rand/v2"
	"testing"

	"github.com/glush/glush/internal/simd/simdtest"
)

// randomWindows includes the last place.
func randomWindows(rng *rand.Rand, n, places, tables int) []Window {
	windows := make([]Window, n)
	for i := range windows {
		windows[i] = Window{uint32(min(rng.IntN(places+places/8), places-1)), uint32(rng.IntN(tables))}
	}
	return windows
}

func TestCheapWindowsSumsTheirCosts(t *testing.T) {
	in, rng := simdtest.Guarded(t, 100), rand.New(rand.NewPCG(5, 5))
	tables := make([]CostTable, 20)
	for i := range tables {
		for n := range 4 * CostLength {
			tables[i][n%4][n/4] = byte(rng.IntN([]int{8, 9, 10, 256}[i%4]))
		}
	}
	simdtest.EachLevel(t, func(t *testing.T) {
		for n := range 65 {
			simdtest.AtEdges(in, 100, func(text []byte) {
				simdtest.Scramble(rng, text)
				windows, want := randomWindows(rng, n, len(text)-CostLength+1, len(tables)), uint64(0)
				for i, w := range windows {
					sum := 0
					for position, letter := range text[w.Place:][:CostLength] {
						sum += int(tables[w.Table][letter%4][position])
					}
					if sum <= MaxCost {
						want |= 1 << i
					}
				}
				if got := CheapWindows(windows, text, tables); got != want {
					t.Fatalf("%d windows: got %b, want %b", n, got, want)
				}
			})
		}
	})
}

func TestSumPairsAddsInOrder(t *testing.T) {
	in, rng := simdtest.Guarded(t, 100), rand.New(rand.NewPCG(6, 6))
	tables := make([]PairTable, 5)
	for i := range tables {
		for n := range 16 * len(tables[i]) {
			tables[i][n/16][n%16] = [2]float64{rng.NormFloat64(), rng.NormFloat64()}
		}
	}
	simdtest.EachLevel(t, func(t *testing.T) {
		for _, n := range []int{0, 1, 50, 5000} {
			simdtest.AtEdges(in, 100, func(packed []byte) {
				simdtest.Scramble(rng, packed)
				windows, sums := randomWindows(rng, n, 4*(len(packed)-7), len(tables)), make([][2]float64, n)
				SumPairs(sums, windows, packed, tables)
				for i, w := range windows {
					var want [2]float64
					for pair := range PairLength / 2 {
						at := int(w.Place) + 2*pair
						entry := tables[w.Table][pair][packedLetter(packed, at)+4*packedLetter(packed, at+1)]
						want = [2]float64{want[0] + entry[0], want[1] + entry[1]}
					}
					if sums[i] != want {
						t.Fatalf("%v: got %v, want %v", w, sums[i], want)
					}
				}
			})
		}
	})
}
