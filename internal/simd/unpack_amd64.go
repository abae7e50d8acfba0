package simd

func unpackTwoBitVector(dst, src []byte, byNibble *[16]byte) {
	unpackTwoBitAVX2(&dst[0], &src[0], len(src), byNibble)
}

func unpackNibblesVector(dst, src []byte, letters *[16]byte) {
	unpackNibblesAVX2(&dst[0], &src[0], len(src), letters)
}

func unpackNibblesBackwardVector(dst, src []byte, letters *[16]byte) {
	unpackNibblesBackwardAVX2(&dst[0], &src[0], len(src), letters)
}

func lowerVector(letters []byte) { lowerAVX2(&letters[0], len(letters)) }
