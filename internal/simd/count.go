package simd

import "bytes"

// maxCall is the most bytes that one call of a byte-scanning kernel covers.
const maxCall = 1 << 20

// Count returns how many bytes of text equal c.
func Count(text []byte, c byte) int {
	total := 0
	// The set-up of a kernel does not pay on a few vectors.
	for level != Generic && len(text) >= 256 {
		n := min(len(text), maxCall) &^ 63
		total += countVector(text[:n], c)
		text = text[n:]
	}
	return total + bytes.Count(text, []byte{c})
}

// LastIndex returns the offset of the last c in text, or -1.
func LastIndex(text []byte, c byte) int {
	for level != Generic && len(text) >= 64 {
		from := len(text) - min(len(text), maxCall)&^63
		if i := lastIndexVector(text[from:], c); i >= 0 {
			return from + i
		}
		text = text[:from]
	}
	return bytes.LastIndexByte(text, c)
}
