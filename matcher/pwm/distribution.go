package pwm

import (
	"cmp"
	"math"
	"slices"
)

// A window's deficit is how far it scores below the best. Hits are the windows of small
// deficit, so only that end of the distribution is worked out, by a dynamic program
// over the positions. For that the deficits of letters are rounded to whole units.
//
// If few windows are near enough to the best, the unit is so small that it changes
// nothing, and each deficit that occurs is listed: the p-values are exact. Otherwise
// the deficits of hits span coarseUnits, and there is an entry for each.
const (
	mostListed  = 1 << 15
	fineUnits   = 1 << 28
	coarseUnits = 1 << 13
	surveyUnits = 1 << 10 // for the whole range, in a first look at the distribution

	// tolerance absorbs the error of floating point where a threshold is met exactly.
	tolerance = 1e-9
)

// A scorer is a matrix, ready to judge windows.
type scorer struct {
	scores   [][4]float64
	deficits [][4]int32 // in units
	limit    int64      // the greatest deficit of a hit, or -1 if there can be none

	// tails has an entry for each deficit that occurs or, if index is nil, for each unit.
	tails []tail
	// The entry for a deficit d is not before tails[index[d>>indexShift]].
	index      []uint16
	indexShift int
}

// A tail is the chance of a deficit up to some number.
type tail struct {
	deficit int32
	chance  float32
}

func (m *scorer) init(matrix *Matrix, opts *Options) {
	deficits := make([][4]float64, len(matrix.Counts))
	best, widest := 0.0, 0.0 // score; deficit that is finite
	for i, counts := range matrix.Counts {
		var scores [4]float64
		for base, count := range counts {
			background := opts.Background[base]
			scores[base] = math.Log2((count + opts.Pseudocount*background) / (sum(counts) + opts.Pseudocount) / background)
		}
		top, most := slices.Max(scores[:]), 0.0
		for base, score := range scores {
			if deficits[i][base] = top - score; !math.IsInf(score, -1) {
				most = max(most, top-score)
			}
		}
		m.scores, best, widest = append(m.scores, scores), best+top, widest+most
	}

	// No hit has a deficit beyond bound, and the windows up to it have about the chance mass.
	unit := max(widest, tolerance) / surveyUnits
	survey := tailsByUnit(inUnits(deficits, unit, math.Ceil), surveyUnits+len(deficits), opts.Background)
	bound := min(best-opts.MinScore+tolerance, widest)
	if opts.PValue > 0 {
		bound = widest
		if i := opts.firstMiss(survey); i >= 0 {
			bound = min(float64(i)*unit, widest)
		}
	}
	m.limit = -1
	if bound < 0 {
		return
	}
	mass := survey[int(math.Ceil(bound/unit))]
	bound = max(bound, tolerance)
	if mass*math.Pow(4, float64(len(deficits))) > mostListed || !m.list(deficits, bound, opts) {
		m.tabulate(deficits, bound, opts)
	}
}

// inUnits rounds deficits. One that is too large to matter stays too large.
func inUnits(deficits [][4]float64, unit float64, round func(float64) float64) [][4]int32 {
	rounded := make([][4]int32, len(deficits))
	for i := range deficits {
		for base, deficit := range deficits[i] {
			rounded[i][base] = int32(min(round(deficit/unit), 2*fineUnits))
		}
	}
	return rounded
}

// tailsByUnit returns the chance of a deficit up to each number of units, as far as last.
func tailsByUnit(deficits [][4]int32, last int, background [4]float64) []float64 {
	chances, next := make([]float64, last+1), make([]float64, last+1)
	chances[0] = 1
	for _, column := range deficits {
		clear(next)
		for base, deficit := range column {
			shifted := next[min(int(deficit), len(next)):]
			for i, chance := range chances[:len(shifted)] {
				shifted[i] += chance * background[base]
			}
		}
		chances, next = next, chances
	}
	for i := 1; i < len(chances); i++ {
		chances[i] += chances[i-1]
	}
	return chances
}

// firstMiss returns the index of the first of rising chances that exceeds the p-value, if there is one, or -1.
func (opts *Options) firstMiss(chances []float64) int {
	return slices.IndexFunc(chances, func(p float64) bool { return opts.PValue > 0 && p > opts.PValue*(1+tolerance) })
}

// keep stores those of chances that belong to hits. deficit tells what each is for.
func (m *scorer) keep(chances []float64, opts *Options, deficit func(i int) int32) {
	if i := opts.firstMiss(chances); i >= 0 {
		chances = chances[:i]
	}
	m.tails = make([]tail, len(chances))
	for i, p := range chances {
		m.tails[i] = tail{deficit(i), float32(min(p, 1))}
		m.limit = int64(deficit(i))
	}
}

// tabulate makes an entry for each coarse unit. Rounding moves a sum by less than a unit for each position.
func (m *scorer) tabulate(deficits [][4]float64, bound float64, opts *Options) {
	m.deficits = inUnits(deficits, bound/coarseUnits, math.Round)
	tails := tailsByUnit(m.deficits, coarseUnits+len(deficits), opts.Background)
	m.keep(tails, opts, func(i int) int32 { return int32(i) })
}

// An outcome is a deficit, and the chance of it.
type outcome struct {
	deficit int32
	chance  float64
}

// list makes an entry for each deficit that occurs, unless they prove too many.
func (m *scorer) list(deficits [][4]float64, bound float64, opts *Options) bool {
	m.deficits = inUnits(deficits, bound/fineUnits, math.Round)
	slack := int32(len(deficits)) // between sums that differ only by rounding
	// The lists stay short for longer if the most telling positions go first.
	total := func(column [4]int32) int64 {
		return int64(column[0]) + int64(column[1]) + int64(column[2]) + int64(column[3])
	}
	columns := slices.SortedFunc(slices.Values(m.deficits), func(a, b [4]int32) int { return cmp.Compare(total(b), total(a)) })
	outcomes := []outcome{{0, 1}}
	var next, spare []outcome
	for _, column := range columns {
		next = next[:0]
		for base, deficit := range column {
			next, spare = merge(spare[:0], next, outcomes, outcome{deficit, opts.Background[base]}, fineUnits+2*slack), next
		}
		if outcomes, next = next, outcomes; len(outcomes) >= 2*mostListed {
			return false
		}
	}

	tails := make([]float64, len(outcomes))
	chance, counted := 0.0, 0
	for i, o := range outcomes {
		for ; counted < len(outcomes) && outcomes[counted].deficit <= o.deficit+slack; counted++ {
			chance += outcomes[counted].chance
		}
		tails[i] = chance
	}
	m.keep(tails, opts, func(i int) int32 { return outcomes[i].deficit })
	for m.limit>>m.indexShift > 2*int64(len(m.tails)) {
		m.indexShift++
	}
	for i, t := range m.tails {
		for len(m.index) <= int(t.deficit>>m.indexShift) {
			m.index = append(m.index, uint16(i))
		}
	}
	return true
}

// merge appends, in order, the outcomes of a, and those of b followed by letter, as far as last.
func merge(dst, a, b []outcome, letter outcome, last int32) []outcome {
	dst = slices.Grow(dst, len(a)+len(b))
	for _, o := range b {
		o = outcome{o.deficit + letter.deficit, o.chance * letter.chance}
		if o.deficit > last {
			break
		}
		for ; len(a) > 0 && a[0].deficit < o.deficit; a = a[1:] {
			dst = append(dst, a[0])
		}
		if len(a) > 0 && a[0].deficit == o.deficit {
			o.chance, a = o.chance+a[0].chance, a[1:]
		}
		dst = append(dst, o)
	}
	return append(dst, a...)
}

// firstEntry returns where in tails to begin looking for the deficit of a hit.
func (m *scorer) firstEntry(deficit int32) int32 {
	if m.index == nil {
		return deficit
	}
	return int32(m.index[deficit>>m.indexShift])
}

func (m *scorer) pValue(entry, deficit int32) float64 {
	for m.tails[entry].deficit < deficit {
		entry++
	}
	return float64(m.tails[entry].chance)
}
