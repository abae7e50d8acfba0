package pwm

import (
	"slices"

	"github.com/glush/glush/internal/simd/dnascan"
	"github.com/glush/glush/matcher/motif"
)

// A word is a matrix as it lies along the text when it is read on one strand.
type word struct {
	matrix   int
	strand   motif.Strand
	scores   [][4]float64
	deficits [][4]int32
	limit    int64
	cutoff   cutoff
	probes   []dnascan.CostProbe
	table    uint32 // the first of its own in Set.tables
	core     int    // where that begins, in a word of the index
}

func (s *Set) newWord(matrix int, strand motif.Strand) word {
	m := &s.matrices[matrix]
	w := word{matrix: matrix, strand: strand, scores: m.scores, deficits: m.deficits, limit: m.limit, cutoff: m.cutoff}
	if strand == motif.Reverse {
		w.scores, w.deficits = otherStrand(m.scores), otherStrand(m.deficits)
		w.cutoff.scores = otherStrand(m.cutoff.scores)
	}
	w.chooseProbes(s.gram)
	return w
}

// tableCount returns how many tables of pairs cover the word.
func (w *word) tableCount() int { return (len(w.scores) + dnascan.PairLength - 1) / dnascan.PairLength }

// fillTables has its tables sum the score of a window, and its deficit.
func (w *word) fillTables(tables []dnascan.PairTable) {
	for i := range w.scores {
		pairs := &tables[i/dnascan.PairLength][i%dnascan.PairLength/2]
		for pair := range pairs {
			base := pair >> (i % 2 * 2) % 4
			pairs[pair][0] += w.scores[i][base]
			pairs[pair][1] += float64(w.deficits[i][base])
		}
	}
}

// cost scales a deficit so that the limit is dnascan.MaxCost, and rounds it down.
func (w *word) cost(deficit int64) int64 { return min(deficit*(dnascan.MaxCost+1)/(w.limit+1), 255) }

// coreReach is how many letters before its core a window is judged from. The others follow.
const coreReach = (dnascan.CostLength - coreLength) / 2

// costsAroundCore returns those of the letters around it, for dnascan.CheapWindows.
func (w *word) costsAroundCore() (costs dnascan.CostTable) {
	for position := range dnascan.CostLength {
		if column := w.core - coreReach + position; 0 <= column && column < len(w.scores) {
			for base, deficit := range w.deficits[column] {
				costs[base][position] = uint8(w.cost(int64(deficit)))
			}
		}
	}
	return costs
}

// stripeProbes moves the probes to where their codes lie in a tile of stripes.
func (w *word) stripeProbes() {
	for i := range w.probes {
		w.probes[i].Offset *= stripes
	}
}

func otherStrand[T int32 | float64](columns [][4]T) [][4]T {
	other := make([][4]T, len(columns))
	for i, c := range columns {
		other[len(other)-1-i] = [4]T{c[3], c[2], c[1], c[0]}
	}
	return other
}

// mostTelling returns where the n columns begin whose deficits weigh the most, and that weight.
func (w *word) mostTelling(columns [][4]int32, n int) (offset int, most int64) {
	for i := range max(len(columns)-n+1, 1) {
		var total int64
		for _, column := range columns[i:min(i+n, len(columns))] {
			for _, deficit := range column {
				total += min(int64(deficit), w.limit+1)
			}
		}
		if total > most {
			offset, most = i, total
		}
	}
	return offset, most
}

// chooseProbes covers the most telling positions, gram at a time, for as long as
// another probe takes less time than scoring the windows that it would turn away.
func (w *word) chooseProbes(gram int) {
	const worthwhile = 1.5e-4 // a probe's time for a window, over that of scoring one
	unused := slices.Clone(w.deficits)
	chances, passing := [dnascan.MaxCost + 1]float64{0: 1}, 1.0 // of each sum so far, in random text
	for {
		offset, most := w.mostTelling(unused, gram)
		probe, covered := dnascan.CostProbe{Offset: int64(offset)}, unused[offset:min(offset+gram, len(unused))]
		codes := 1 << (2 * gram)
		var next [len(chances)]float64
		stillPassing := 0.0
		for code := range codes {
			var deficit int64
			for i, column := range covered {
				deficit += int64(column[code>>(2*i)&3])
			}
			cost := w.cost(deficit)
			probe.Costs[code] = byte(cost)
			for sum := cost; sum <= dnascan.MaxCost; sum++ {
				chance := chances[sum-cost] / float64(codes)
				next[sum] += chance
				stillPassing += chance
			}
		}
		// The first probes of a long matrix may turn nothing away until others have joined them.
		if len(w.probes) > 0 && (most == 0 || passing-stillPassing < worthwhile && passing < 0.01) {
			return
		}
		w.probes, chances, passing = append(w.probes, probe), next, stillPassing
		clear(covered)
	}
}
