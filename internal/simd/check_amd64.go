package simd

import "bytes"

func hasNUL(text []byte) bool {
	switch {
	case level >= AVX512 && len(text) >= 256:
		return hasNULAVX512(&text[0], len(text))
	case level >= AVX2 && len(text) >= 256:
		return hasNULAVX2(&text[0], len(text))
	}
	return bytes.IndexByte(text, 0) >= 0
}

func validPairs(text *byte, n int) bool { return validPairsAVX2(text, n, &utf8Faults) }

func skipASCII(text []byte) int {
	if n := min(len(text), maxCall) &^ 255; n > 0 && level >= AVX2 {
		return skipASCIIAVX2(&text[0], n)
	}
	return 0
}
