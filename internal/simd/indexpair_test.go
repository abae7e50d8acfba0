package simd

import (
	"math/rand/v2"
	"testing"
)

func TestIndexPairFindsTheFirstPair(t *testing.T) {
	eachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(1, 1))
		for _, letters := range []string{"ab", "abcdefg\xff", "abcdefghijklmnop"} {
			eachPlacement(t, rng, letters, 200, func(text []byte) {
				first, second, distance := letters[rng.IntN(len(letters))], letters[rng.IntN(len(letters))], rng.IntN(16)
				want, ignore := -1, byte(rng.IntN(2))
				for i := len(text) - distance - 1; i >= 0; i-- {
					if text[i]|ignore == first && text[i+distance]|ignore == second {
						want = i
					}
				}
				if got := IndexPair(text, first, second, ignore, distance); got != want {
					t.Fatalf("%q and %q %d apart in %q: got %d, want %d", first, second, distance, text, got, want)
				}
			})
		}
	})
}
