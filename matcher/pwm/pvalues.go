package pwm

import (
	"slices"

	"github.com/glush/glush/matcher/motif"
)

// A tailFinder looks up the p-values of many hits at a time.
type tailFinder struct {
	cells   []*uint16
	entries []int32
	places  []*tail
	tails   []tail
}

// setPValues sets those of scores, which belong to hits with the given deficits. The tables of many
// matrices do not fit the cache. So they are read in loops that do nothing else, whose loads overlap.
func (f *tailFinder) setPValues(scores []Score, hits []motif.Hit, deficits []int32, matrices []scorer) {
	n := len(hits)
	cells, entries, places, tails := resize(&f.cells, n), resize(&f.entries, n), resize(&f.places, n), resize(&f.tails, n)
	for i := range hits {
		d := &matrices[hits[i].Motif].distribution
		cells[i] = &d.index[d.cell(deficits[i])]
	}
	for i, cell := range cells {
		entries[i] = int32(*cell)
	}
	for i := range hits {
		d, entry, deficit := &matrices[hits[i].Motif].distribution, entries[i], deficits[i]
		if !d.listed {
			entry = deficit
		}
		entries[i], places[i] = entry, &d.tails[entry]
	}
	for i, place := range places {
		tails[i] = *place
	}
	for i, t := range tails {
		for entry := entries[i]; t.deficit < deficits[i]; {
			entry++
			t = matrices[hits[i].Motif].tails[entry]
		}
		scores[i].PValue = float64(t.chance)
	}
}

// resize gives a buffer the length n, and returns it.
func resize[T any](buffer *[]T, n int) []T {
	*buffer = slices.Grow((*buffer)[:0], n)[:n]
	return *buffer
}
