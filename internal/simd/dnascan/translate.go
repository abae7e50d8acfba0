// Package dnascan finds the places in a sequence at which a motif may match, many places at a step.
// Translate first turns the letters into codes of the caller's choosing. Then, by kind of motif:
//
//   - within k mismatches, or one edit: Transpose makes bit planes, for Survivors or WithinOneEdit;
//   - within k edits: Interleave makes lanes, for EditEnds;
//   - a weight matrix: AppendCheap sums costs;
//   - many weight matrices: Pack makes text for a StringMap, whose windows go to CheapWindows and SumPairs.
package dnascan

import "github.com/glush/glush/internal/simd"

// Translate sets dst[i] to table[src[i]]. Control bytes below the space and
// bytes beyond ASCII count as spaces. dst must be as long as src.
func Translate(dst, src []byte, table *[128]byte) {
	dst = dst[:len(src)]
	for simd.Active() != simd.Generic && len(src) >= 64 {
		n := min(len(src)&^63, simd.MaxCall)
		translateVector(dst, src[:n], table)
		dst, src = dst[n:], src[n:]
	}
	for i, c := range src {
		dst[i] = table[max(int8(c), ' ')&127]
	}
}
