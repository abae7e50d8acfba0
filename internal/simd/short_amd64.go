package simd

import "unsafe"

// First returns the first offset of text from from on that passes f, or -1. It is for a
// short text. An offset at which some probe lies past the end may pass whatever that probe wants.
// It tests ranges by tables, which may pass more than Scan does.
func (f *Filter) First(text []byte, from int) int {
	if from >= len(text) || !mayReadPast(text) {
		return f.firstByScan(text, from)
	}
	var first int
	switch start, count := &text[from], len(text)-from; {
	case level == AVX512 && f.kernel.compares():
		first = firstEqualAVX512(len(f.probes), &f.offsets, &f.small, start, count)
	case level == AVX512:
		first = firstTableAVX512(len(f.probes), &f.offsets, &f.seven, start, count)
	case f.kernel.compares():
		first = firstEqualAVX2(len(f.probes), &f.offsets, &f.small, start, count)
	default:
		first = firstTableAVX2(len(f.probes), &f.offsets, &f.small, start, count)
	}
	if first += from; first >= len(text) {
		return -1
	}
	return first
}

// IndexPair returns the first i at which text[i]|ignore is first and text[i+distance]|ignore
// is second, or -1. It needs no tables, and starts up in a few cycles, so it suits a
// short text. One call must not be given more than a megabyte or so.
func IndexPair(text []byte, first, second, ignore byte, distance int) int {
	count := len(text) - distance
	if count <= 0 || !mayReadPast(text) {
		return indexPairGeneric(text, first, second, ignore, distance)
	}
	if i := indexPairAVX2(&text[0], count, distance, first, second, ignore); i < count {
		return i
	}
	return -1
}

// mayReadPast reports whether these kernels can run on a text that is not empty. They read up
// to 63 bytes, and a filter's reach, past its last byte. That cannot fault within the same page.
func mayReadPast(text []byte) bool {
	const pageSize = 4096 // the least
	// The address is only looked at.
	last := uintptr(unsafe.Pointer(&text[len(text)-1]))
	return level != Generic && last%pageSize < pageSize-63-MaxProbeOffset
}
