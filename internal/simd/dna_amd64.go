package simd

func lettersVector(dst, src []byte, last int, nibbles *[32]byte, eol byte) (written, read, lines int) {
	if level == AVX512 {
		return lettersAVX512(&dst[0], &src[0], last, nibbles, uint32(eol)*0x01010101)
	}
	return lettersAVX2(&dst[0], &src[0], last, nibbles, uint32(eol)*0x01010101)
}

func translateVector(dst, src []byte, table *[128]byte) {
	if level == AVX512 {
		translateAVX512(&dst[0], &src[0], len(src), table)
	} else {
		translateAVX2(&dst[0], &src[0], len(src), table)
	}
}

func transposeVector(planes, src []byte, n, stride int) {
	if level == AVX512 {
		transposeAVX512(&planes[0], &src[0], n, stride)
	} else {
		transposeAVX2(&planes[0], &src[0], n, stride)
	}
}

func survivorsVector(out, planes []byte, probes []int32, start *[32]uint64, width int) bool {
	switch wide := level == AVX512; {
	case width == 0 && wide:
		return survivors0AVX512(&out[0], len(out), &planes[0], probes, start)
	case width == 0:
		return survivors0AVX2(&out[0], len(out), &planes[0], probes, start)
	case width <= 2 && wide:
		return survivors2AVX512(&out[0], len(out), &planes[0], probes, start)
	case width <= 2:
		return survivors2AVX2(&out[0], len(out), &planes[0], probes, start)
	case wide:
		return survivors5AVX512(&out[0], len(out), &planes[0], probes, start)
	}
	return survivors5AVX2(&out[0], len(out), &planes[0], probes, start)
}

func withinOneEditVector(out, planes []byte, letters []int32) bool {
	return withinOneEditAVX2(&out[0], len(out), &planes[0], letters)
}

func editEndsVector(ends [][4]byte, rows []LaneRow, equal *[8]uint32, plus, score uint32) {
	if level == AVX512 {
		editEndsAVX512(&ends[0][0], len(rows), &rows[0][0], equal, plus, score)
		return
	}
	editEndsAVX2(&ends[0][0], len(rows), &rows[0][0], equal, plus, score)
	editEndsAVX2(&ends[0][2], len(rows), &rows[0][16], equal, plus, score)
}
