package twobit

import (
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"testing"
)

// covered returns for each base whether it lies in a run of both lists.
func covered(length uint32, runs, wanted []run) (in []bool) {
	for base := range length {
		has := func(r run) bool { return r.start <= base && base < r.end }
		in = append(in, slices.ContainsFunc(runs, has) && slices.ContainsFunc(wanted, has))
	}
	return in
}

func TestRunsInAnyOrderArePickedWhereTheyAreWanted(t *testing.T) {
	rng, refused := rand.New(rand.NewPCG(1, 1)), 0
	for range 3000 {
		length := rng.Uint32N(100)
		some := func(n int, limit uint32) (runs []run) {
			for range n {
				start := rng.Uint32N(limit + 1)
				runs = append(runs, run{start, min(start+rng.Uint32N(9), limit)})
			}
			return runs
		}
		runs, wanted := some(rng.IntN(12), length+uint32(rng.IntN(8)/7*3)), some(rng.IntN(6), length+20)
		if rng.IntN(2) == 0 {
			runs = tidy(runs)
		}
		var starts, sizes []byte
		for _, r := range runs {
			starts, sizes = binary.LittleEndian.AppendUint32(starts, r.start), binary.LittleEndian.AppendUint32(sizes, r.end-r.start)
		}
		p, cut := runPicker{wanted: tidy(slices.Clone(wanted)), length: length}, wordSize*rng.IntN(len(runs)+1)
		ok := p.add(starts[:cut], sizes[:cut]) && p.add(starts[cut:], sizes[cut:])
		if ok == slices.ContainsFunc(runs, func(r run) bool { return r.end > length }) {
			t.Fatalf("%v in %d bases: got %v", runs, length, ok)
		} else if !ok {
			refused++
			continue
		}
		picked := p.picked()
		if !slices.IsSortedFunc(picked, func(a, b run) int { return int(a.end) - int(b.end) }) || !slices.Equal(covered(length, picked, wanted), covered(length, runs, wanted)) {
			t.Fatalf("of %v within %v: got %v", runs, wanted, picked)
		}
	}
	if refused == 0 {
		t.Error("no run was beyond the end")
	}
}
