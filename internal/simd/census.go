package simd

import "bytes"

// A Census has what a search by lines needs to know of a text before it starts.
type Census struct {
	Ends          int // the number of terminators
	HasNUL, HasCR bool
}

// TakeCensus passes over text once. The kernels read four parts of it side by side, as those of HasNUL do.
func TakeCensus(text []byte, terminator byte) (c Census) {
	const step = 4 * 64
	for level != Generic && len(text) >= step {
		n := min(len(text), checkBlock) &^ (step - 1)
		ends, hasNUL, hasCR := censusVector(&text[0], n/4, terminator)
		c = Census{c.Ends + ends, c.HasNUL || hasNUL, c.HasCR || hasCR}
		text = text[n:]
	}
	return Census{
		c.Ends + bytes.Count(text, []byte{terminator}),
		c.HasNUL || bytes.IndexByte(text, 0) >= 0,
		c.HasCR || bytes.IndexByte(text, '\r') >= 0,
	}
}
