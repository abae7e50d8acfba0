package simd

// Translate sets dst[i] to table[src[i]]. Control bytes below the space and
// bytes beyond ASCII count as spaces. dst must be as long as src.
func Translate(dst, src []byte, table *[128]byte) {
	dst = dst[:len(src)]
	for level != Generic && len(src) >= 64 {
		n := min(len(src)&^63, sequenceBlock)
		translateVector(dst, src[:n], table)
		dst, src = dst[n:], src[n:]
	}
	for i, c := range src {
		dst[i] = table[max(int8(c), ' ')&127]
	}
}
