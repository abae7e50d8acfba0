package automaton

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRefineEqualsNaiveRefinement(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		n, letters := rng.IntN(24), rng.IntN(4)
		next, colour := make([]int32, n*letters), make([]int32, n)
		targets, colours := 1+rng.IntN(n+1), 1+rng.Int32N(3)
		for i := range next {
			next[i] = int32(rng.IntN(min(targets, n)))
		}
		for q := range colour {
			colour[q] = rng.Int32N(colours)*1000 - 7
		}
		want := colour
		for range n + 1 {
			ids, round := map[string]int32{}, make([]int32, n)
			for q := range n {
				signature := []int32{want[q]}
				for _, to := range next[q*letters : (q+1)*letters] {
					signature = append(signature, want[to])
				}
				key := fmt.Sprint(signature)
				if _, ok := ids[key]; !ok {
					ids[key] = int32(len(ids))
				}
				round[q] = ids[key]
			}
			if slices.Equal(want, round) {
				break
			}
			want = round
		}
		got, blocks := Refine(next, letters, colour)
		if !slices.Equal(got, want) || n > 0 && blocks != int(slices.Max(want))+1 {
			t.Fatalf("Refine(%v, %d, %v) = %v, %d; want %v", next, letters, colour, got, blocks, want)
		}
	}
}

func TestKMPTableFollowsItsDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 1000 {
		letters := 1 + rng.IntN(3)
		word := make([]int32, rng.IntN(10))
		for i := range word {
			word[i] = int32(rng.IntN(letters))
		}
		for i, got := range KMPTable(word, letters) {
			read := append(slices.Clone(word[:i/letters]), int32(i%letters))
			for len(read) > len(word) || !slices.Equal(read, word[:len(read)]) {
				read = read[1:]
			}
			if int(got) != len(read) {
				t.Fatalf("word %v: δ(%d, %d) = %d, want %d", word, i/letters, i%letters, got, len(read))
			}
		}
	}
}
