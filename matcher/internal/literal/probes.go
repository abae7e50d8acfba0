package literal

import (
	"math"
	"slices"

	"github.com/glush/glush/compile"
	"github.com/glush/glush/internal/simd"
)

// A bucket is factors that a filter does not tell apart: for each distance
// within the shortest of them, the bytes that any has there.
type bucket []compile.ByteSet

func (b bucket) merge(other bucket) bucket {
	merged := make(bucket, min(len(b), len(other)))
	for i := range merged {
		merged[i] = b[i].Union(other[i])
	}
	return merged
}

// density guesses what share of the offsets b would pass.
func (b bucket) density() float64 {
	p := 1.0
	for _, set := range b[:min(len(b), 6)] {
		p *= set.Frequency()
	}
	return p
}

// fillBuckets puts the factors in at most eight buckets, merging the two that
// lose least by it until they fit.
func fillBuckets(factors []compile.Factor) []bucket {
	buckets := make([]bucket, len(factors))
	for i, factor := range factors {
		buckets[i] = bucket(factor)
	}
	var loss [compile.FewFactors][compile.FewFactors]float64 // 0 until known
	for left := len(buckets); left > 8; left-- {
		bestI, bestJ := -1, -1
		for i, a := range buckets {
			for j, b := range buckets[:i] {
				if a == nil || b == nil {
					continue
				}
				if loss[i][j] == 0 {
					loss[i][j] = max(a.merge(b).density()-a.density()-b.density(), math.SmallestNonzeroFloat64)
				}
				if bestI < 0 || loss[i][j] < loss[bestI][bestJ] {
					bestI, bestJ = i, j
				}
			}
		}
		buckets[bestI], buckets[bestJ] = buckets[bestI].merge(buckets[bestJ]), nil
		for k := range buckets {
			loss[bestI][k], loss[k][bestI] = 0, 0
		}
	}
	return slices.DeleteFunc(buckets, func(b bucket) bool { return b == nil })
}

// newFilter returns the vector filter for some buckets. It adds the most
// selective probe for as long as the proposals that one should save outweigh its
// cost, and up to least probes for as long as it may save any.
func newFilter(buckets []bucket, least int) *simd.Filter {
	longest := 1
	passing := make([]float64, len(buckets))
	frequency := make([][]float64, len(buckets))
	for i, b := range buckets {
		passing[i], longest = 1, max(longest, len(b))
		for _, set := range b {
			frequency[i] = append(frequency[i], set.Frequency())
		}
	}
	worthwhile := 2e-4
	if simd.Active() != simd.AVX512 {
		worthwhile *= 4
	}

	var probes []simd.Probe
	var taken uint64
	// share is the part of bucket i's proposals that a probe at offset would keep.
	// Bytes of a text go together, and neighbours the most.
	share := func(i, offset int) float64 {
		switch {
		case offset >= len(buckets[i]):
			return 1
		case taken<<1>>offset&5 != 0:
			return math.Pow(frequency[i][offset], 0.55)
		}
		return math.Pow(frequency[i][offset], 0.7)
	}
	for len(probes) < simd.MaxProbes {
		best, gain := 0, 0.0
		for offset := range min(longest, simd.MaxProbeOffset+1) {
			saved := 0.0
			for i := range buckets {
				saved += passing[i] * (1 - share(i, offset))
			}
			if taken>>offset&1 == 0 && saved > gain {
				best, gain = offset, saved
			}
		}
		if len(probes) > 0 && (gain == 0 || gain < worthwhile && len(probes) >= least) {
			break
		}
		probe := simd.Probe{Offset: best}
		for i, b := range buckets {
			passing[i] *= share(i, best)
			for c := range probe.Buckets {
				if best >= len(b) || b[best].Has(byte(c)) {
					probe.Buckets[c] |= 1 << i
				}
			}
		}
		probes, taken = append(probes, probe), taken|1<<best
	}
	return simd.NewFilter(probes)
}
