package simd

// These choose the text kernel for the level in use, which is not Generic
// but for skipVector.

func (f *Filter) scanVector(hits []Hit, text []byte, from, whole, to int) int {
	if level == AVX2 {
		n := f.scanWhole(hits, text, from, whole)
		return n + f.scanPadded(hits[n:], text, from, whole, to)
	}
	// These kernels may load the whole of the next vector.
	if whole = min(whole, len(text)-f.offsets[0]-127); f.kernel.compares() {
		return filterEqualAVX512(len(f.probes), &f.offsets, &f.small, text, from, whole, to, &hits[0].Base)
	}
	return filterTableAVX512(len(f.probes), &f.offsets, &f.seven, text, from, whole, to, &hits[0].Base)
}

func (f *Filter) scanWhole(hits []Hit, text []byte, from, whole int) int {
	switch f.kernel {
	case exactKernel:
		return filterExactAVX2(len(f.probes), &f.offsets, &f.small, text, from, whole, whole, &hits[0].Base)
	case equalKernel:
		return filterEqualAVX2(len(f.probes), &f.offsets, &f.small, text, from, whole, whole, &hits[0].Base)
	case rangeKernel:
		return filterRangeAVX2(len(f.probes), &f.offsets, &f.small, text, from, whole, whole, &hits[0].Base)
	case asciiNibbleKernel:
		return filterASCIINibbleAVX2(len(f.probes), &f.offsets, &f.small, text, from, whole, whole, &hits[0].Base)
	case nibbleKernel:
		return filterNibbleAVX2(len(f.probes), &f.offsets, &f.small, text, from, whole, whole, &hits[0].Base)
	}
	return filterTableAVX2(len(f.probes), &f.offsets, &f.small, text, from, whole, whole, &hits[0].Base)
}

func countVector(text []byte, c byte) int {
	if level == AVX512 {
		return countAVX512(text, c)
	}
	return countAVX2(text, c)
}

func spanVector(text []byte, set *ASCIISet) int {
	if level == AVX512 {
		return spanAVX512(text, (*[16]byte)(set))
	}
	return spanAVX2(text, (*[16]byte)(set))
}

func masksVector(masks *[2]uint64, text *byte, count int, classes *[2]ByteClass) {
	// The kernels reach the other fields from the first.
	if first := (*[16]byte)(&classes[0].set); level == AVX512 {
		masksAVX512(masks, text, count, first)
	} else {
		masksAVX2(masks, text, count, first)
	}
}

func lastIndexVector(text []byte, c byte) int { return lastIndexAVX2(text, c) }

func stepLanesFast(table []uint32, classes *[256]uint16, states *[Lanes]uint32, text, marks []byte, n int) bool {
	stepLanesAMD64(&table[0], classes, states, &text[0], &marks[0], n)
	return true
}

func (f *Filter) skipVector(text []byte, count int) int {
	if level != AVX2 {
		return 0
	}
	switch f.kernel {
	case exactKernel:
		return skipExactAVX2(len(f.probes), &f.offsets, &f.small, &text[0], count)
	case equalKernel:
		return skipEqualAVX2(len(f.probes), &f.offsets, &f.small, &text[0], count)
	case rangeKernel:
		return skipRangeAVX2(len(f.probes), &f.offsets, &f.small, &text[0], count)
	case asciiNibbleKernel:
		return skipASCIINibbleAVX2(len(f.probes), &f.offsets, &f.small, &text[0], count)
	case nibbleKernel:
		return skipNibbleAVX2(len(f.probes), &f.offsets, &f.small, &text[0], count)
	}
	return 0
}
