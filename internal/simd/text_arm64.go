package simd

// NEON is the only level above Generic, so most kernels need no dispatch.

func (f *Filter) scanVector(hits []Hit, text []byte, from, whole, to int) int {
	n := f.scanWhole(hits, text, from, whole)
	return n + f.scanPadded(hits[n:], text, from, whole, to)
}

func (f *Filter) scanWhole(hits []Hit, text []byte, from, whole int) int {
	if from >= whole {
		return 0
	}
	method := ByTable
	if f.kernel.compares() {
		method = Comparing
	} else if f.kernel == rangeKernel {
		method = ByRange
	}
	return filterNEON(len(f.probes), &f.offsets, &f.small, &text[0], from, whole, &hits[0], method)
}

func (*Filter) skipVector([]byte, int) int { return 0 }

func stepLanesFast(table []uint32, classes *[256]uint16, states *[Lanes]uint32, text, marks []byte, n int) bool {
	stepLanesARM64(&table[0], classes, states, &text[0], &marks[0], n)
	return true
}

// filterNEON tests 64 offsets at a time, from from and while they start before whole.
//
//go:noescape
func filterNEON(probes int, offsets *[MaxProbes]int, tables *[MaxProbes][128]byte, text *byte, from, whole int, hits *Hit, method Method) int

//go:noescape
func stepLanesARM64(table *uint32, classes *[256]uint16, states *[Lanes]uint32, text, marks *byte, n int)

// masksVector is Masks, for a positive count of 64 bytes.
//
//go:noescape
func masksVector(masks *[2]uint64, text *byte, count int, classes *[2]ByteClass)

// For these three, len(text) is a positive multiple of 64.

//go:noescape
func countVector(text []byte, c byte) int

//go:noescape
func spanVector(text []byte, set *ASCIISet) int

//go:noescape
func lastIndexVector(text []byte, c byte) int
