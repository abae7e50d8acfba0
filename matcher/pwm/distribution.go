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

	cellsPerTail = 2 // in the index of a list

	// tolerance absorbs the error of floating point where a threshold is met exactly.
	tolerance = 1e-9
)

// A distribution knows the chance of each deficit that a hit can have.
type distribution struct {
	deficits [][4]int32 // of letters, in units
	limit    int64      // the greatest deficit of a hit, or -1 if there can be none

	// tails has an entry for each deficit that occurs if listed, and else for each unit.
	tails  []tail
	listed bool
	// The entry for a listed deficit n is not before tails[index[cell(n)]].
	index     []uint16
	cellScale float64
}

// A tail is the chance of a deficit up to some number.
type tail struct {
	deficit int32
	chance  float32
}

// A tailEnd says how much of a distribution is needed: as far as both limits allow.
type tailEnd struct {
	deficit float64
	chance  float64
}

func newDistribution(deficits [][4]float64, background [4]float64, end tailEnd) distribution {
	d := distribution{limit: -1, index: []uint16{0}}
	if end.deficit < 0 {
		return d
	}
	widest := 0.0 // deficit that is finite
	for _, column := range deficits {
		widest += greatestFinite(column)
	}

	// No hit has a deficit beyond bound, and the windows up to it have about the chance mass.
	unit := max(widest, tolerance) / surveyUnits
	survey := tailsByUnit(inUnits(deficits, unit, math.Ceil), surveyUnits+len(deficits), background)
	bound := min(end.deficit, widest)
	if i := firstAbove(survey, end.chance); i >= 0 {
		bound = min(float64(i)*unit, bound)
	}
	mass := survey[int(math.Ceil(bound/unit))]
	bound = max(bound, tolerance)
	if mass*math.Pow(4, float64(len(deficits))) > mostListed || !d.list(deficits, bound, background, end.chance) {
		d.tabulate(deficits, bound, background, end.chance)
	}
	return d
}

// greatestFinite returns the greatest of 0 and the numbers that are finite.
func greatestFinite(numbers [4]float64) (most float64) {
	for _, n := range numbers {
		if n > most && !math.IsInf(n, 1) {
			most = n
		}
	}
	return most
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
	// Zeros before the chances stand for negative deficits.
	n := last + 1
	padded, next := make([]float64, 2*n), make([]float64, 2*n)
	padded[n] = 1
	for _, column := range deficits {
		before := func(base int) []float64 { return padded[n-min(int(column[base]), n):][:n] }
		a, c, g, t, sums := before(0), before(1), before(2), before(3), next[n:][:n]
		for i := range sums {
			sums[i] = a[i]*background[0] + c[i]*background[1] + g[i]*background[2] + t[i]*background[3]
		}
		padded, next = next, padded
	}
	chances := padded[n:]
	for i := 1; i < len(chances); i++ {
		chances[i] += chances[i-1]
	}
	return chances
}

// firstAbove returns the index of the first of rising chances that exceeds a p-value, or -1.
func firstAbove(chances []float64, pValue float64) int {
	return slices.IndexFunc(chances, func(p float64) bool { return p > pValue*(1+tolerance) })
}

// keep stores those of chances that belong to hits. deficit tells what each is for.
func (d *distribution) keep(chances []float64, pValue float64, deficit func(i int) int32) {
	if i := firstAbove(chances, pValue); i >= 0 {
		chances = chances[:i]
	}
	d.tails = make([]tail, len(chances))
	for i, p := range chances {
		d.tails[i] = tail{deficit(i), float32(min(p, 1))}
		d.limit = int64(deficit(i))
	}
}

// tabulate makes an entry for each coarse unit. Rounding moves a sum by less than a unit for each position.
func (d *distribution) tabulate(deficits [][4]float64, bound float64, background [4]float64, pValue float64) {
	d.deficits = inUnits(deficits, bound/coarseUnits, math.Round)
	tails := tailsByUnit(d.deficits, coarseUnits+len(deficits), background)
	d.keep(tails, pValue, func(i int) int32 { return int32(i) })
}

// An outcome is a deficit, and the chance of it.
type outcome struct {
	deficit int32
	chance  float64
}

// list makes an entry for each deficit that occurs, unless they prove too many.
func (d *distribution) list(deficits [][4]float64, bound float64, background [4]float64, pValue float64) bool {
	d.deficits = inUnits(deficits, bound/fineUnits, math.Round)
	slack := int32(len(deficits)) // between sums that differ only by rounding
	// The lists stay short for longer if the most telling positions go first.
	total := func(column [4]int32) int64 {
		return int64(column[0]) + int64(column[1]) + int64(column[2]) + int64(column[3])
	}
	columns := slices.SortedFunc(slices.Values(d.deficits), func(a, b [4]int32) int { return cmp.Compare(total(b), total(a)) })
	outcomes := []outcome{{0, 1}}
	var next, spare []outcome
	for _, column := range columns {
		next = next[:0]
		for base, deficit := range column {
			next, spare = merge(spare[:0], next, outcomes, outcome{deficit, background[base]}, fineUnits+2*slack), next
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
	d.keep(tails, pValue, func(i int) int32 { return outcomes[i].deficit })
	cells := cellsPerTail * len(d.tails)
	d.listed, d.index, d.cellScale = true, make([]uint16, cells+1), float64(cells)/math.Pow(float64(d.limit+2), 4)
	for i := len(d.tails) - 1; i >= 0; i-- { // No hit lies in a cell that has no entry.
		d.index[d.cell(d.tails[i].deficit)] = uint16(i)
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

// cell returns the place of a deficit in the index. Large deficits lie far closer together than small ones, so it goes by the fourth power.
func (d *distribution) cell(deficit int32) int {
	square := float64(deficit) * float64(deficit)
	return int(square * square * d.cellScale)
}
