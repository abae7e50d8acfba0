package simd

import "unicode/utf8"

// checkBlock is the most that one assembly call checks.
const checkBlock = 1 << 20

// HasNUL reports whether text holds a zero byte. It is for text that seldom does.
func HasNUL(text []byte) bool {
	for len(text) > checkBlock {
		if hasNUL(text[:checkBlock]) {
			return true
		}
		text = text[checkBlock:]
	}
	return hasNUL(text)
}

// ValidUTF8 is utf8.Valid.
func ValidUTF8(text []byte) bool {
	for {
		rest, ok := validPrefix(text)
		if !ok {
			return false
		}
		if len(rest) == len(text) {
			return utf8.Valid(rest)
		}
		text = rest
	}
}
