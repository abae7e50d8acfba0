package simd

import "bytes"

func hasNUL(text []byte) bool {
	if level == NEON && len(text) >= 256 {
		return hasNULNEON(&text[0], len(text))
	}
	return bytes.IndexByte(text, 0) >= 0
}

func validPairs(text *byte, n int) bool { return validPairsNEON(text, n, &utf8Faults) }

// hasNULNEON needs n to be at least 256.
//
//go:noescape
func hasNULNEON(text *byte, n int) bool

// censusVector reads four times quarter bytes, which is a positive multiple of 64.
//
//go:noescape
func censusVector(text *byte, quarter int, terminator byte) (ends int, hasNUL, hasCR bool)

// validPairsNEON reports whether each of n bytes, a positive multiple of 64, may
// follow the three before it in UTF-8. It reads three bytes before text.
//
//go:noescape
func validPairsNEON(text *byte, n int, faults *[3][16]byte) bool

func skipASCII([]byte) int { return 0 }
