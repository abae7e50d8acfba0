package motif

import (
	"encoding/binary"
	"math/bits"
	"math/rand/v2"
	"testing"
)

func differingLetters(a, b uint64) int {
	return bits.OnesCount64(mismatchesOf(a, b))
}

func TestSketchesAreComparedAsOneByOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		word, most := rng.Uint64(), rng.IntN(1<<rng.IntN(6))
		var group sketchGroup
		var want uint
		for i := range groupSketches {
			other := word
			for range rng.IntN(20) {
				other ^= rng.Uint64N(4) << (2 * rng.IntN(32))
			}
			binary.LittleEndian.PutUint16(group[2*i:], sketchOf(other))
			differ := differingLetters(uint64(sketchOf(word)), uint64(sketchOf(other)))
			if differ > differingLetters(word, other) {
				t.Fatalf("the sketches of %x and %x differ more than they do", word, other)
			}
			if differ <= most {
				want |= 1 << i
			}
		}
		if got := group.near(sketchOf(word), most); got != want {
			t.Fatalf("%x within %d of %x: got %b, want %b", group, most, sketchOf(word), got, want)
		}
	}
}
