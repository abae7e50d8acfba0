package simd

// The searches for short texts, Filter.First and IndexPair, have kernels of their own on
// amd64. These are their portable twins.

import (
	"bytes"
	"math/bits"
)

func indexPairGeneric(text []byte, first, second, ignore byte, distance int) int {
	for at, end := 0, len(text)-distance; at < end; at++ {
		if ignore == 0 {
			skip := bytes.IndexByte(text[at:end], first)
			if skip < 0 {
				break
			}
			at += skip
		}
		if text[at]|ignore == first && text[at+distance]|ignore == second {
			return at
		}
	}
	return -1
}

// firstByScan is First by way of Scan.
func (f *Filter) firstByScan(text []byte, from int) int {
	var hits [4]Hit
	for from < len(text) {
		var n int
		if n, from = f.Scan(hits[:], text, from); n > 0 {
			if first := hits[0].Base + bits.TrailingZeros64(hits[0].Mask); first < len(text) {
				return first
			}
		}
	}
	return -1
}
