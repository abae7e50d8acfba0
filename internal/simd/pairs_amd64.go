package simd

func lookUpPairsVector(dst, text []byte, t *PairTable) {
	lookUpPairsAVX512(&dst[0], &text[0], len(dst), &t.byFirst, &t.rows)
}
