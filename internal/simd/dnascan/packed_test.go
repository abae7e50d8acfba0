package dnascan

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/glush/glush/internal/simd/simdtest"
)

func packedLetter(packed []byte, place int) byte { return packed[place/4] >> (place % 4 * 2) & 3 }

func TestPackKeepsTwoBitsOfEachCode(t *testing.T) {
	in, out := simdtest.Guarded(t, 600), simdtest.Guarded(t, 600)
	simdtest.EachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(3, 3))
		for n := 0; n < 600; n += 8 {
			simdtest.AtEdges(in, n, func(codes []byte) {
				simdtest.Scramble(rng, codes)
				packed := out[len(out)-n/4:]
				Pack(packed, codes)
				for i, code := range codes {
					if got := packedLetter(packed, i); got != code&3 {
						t.Fatalf("length %d: code %d, %#x, became %d", n, i, code, got)
					}
				}
			})
		}
	})
}

func TestAStringMapIsLookedUpAtEveryPlace(t *testing.T) {
	in, rng := simdtest.Guarded(t, 1200), rand.New(rand.NewPCG(4, 4))
	simdtest.EachLevel(t, func(t *testing.T) {
		for _, places := range []int{0, 64, 128, 4096, 4160, 4608} {
			simdtest.AtEdges(in, places/4+8, func(packed []byte) {
				simdtest.Scramble(rng, packed)
				keys, values, rarity := make([]uint32, places), map[uint32]uint32{}, 1<<rng.IntN(7)
				for place := range keys {
					for i := range KeyLength {
						keys[place] |= uint32(packedLetter(packed, place+i)) << (2 * i)
					}
					if values[rng.Uint32N(Keys)] = rng.Uint32(); rng.IntN(rarity) == 0 {
						values[keys[place]] = rng.Uint32()
					}
				}
				m := NewStringMap(maps.Keys(values), 0)
				for key, value := range values {
					*m.Value(key) = value
				}
				want := []Window{{1, 2}}
				for place, key := range keys {
					if value, ok := values[key]; ok {
						want = append(want, Window{uint32(place), value})
					}
				}
				if got := m.AppendWindows([]Window{{1, 2}}, packed, places); !slices.Equal(got, want) {
					t.Fatalf("%d places: got %v, want %v", places, got, want)
				}
			})
		}
	})
}
