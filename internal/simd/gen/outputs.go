package main

import "github.com/mmcloughlin/avo/build"

// outputs maps PACKAGE/NAME to the function that emits the kernels of PACKAGE/NAME_amd64.s.
// The contract of each kernel is on its portable twin, in that package.
var outputs = map[string]func(){
	"bytescan/count": func() {
		countKernel256()
		countKernel512()
	},
	"bytescan/index": func() {
		lastIndexKernel()
		indexPairKernel()
	},
	"bytescan/span": func() {
		spanKernel(avx2)
		spanKernel(avx512)
		emitSkipASCII()
	},
	"bytescan/masks": func() {
		masksKernel(avx2)
		masksKernel(avx512)
	},
	"bytescan/census": func() {
		emitHasNUL("AVX2", 32, build.YMM)
		emitHasNUL("AVX512", 64, build.ZMM)
		emitCensus()
	},
	"bytescan/utf8": emitValidPairs,

	"bytefilter/scan":  scanKernels,
	"bytefilter/first": firstKernels,

	"dfastep/lanes":     lanesKernel,
	"dfastep/stripes":   stripesKernel,
	"dfastep/walk":      walkKernel,
	"dfastep/pairtable": pairsKernel,

	"dnatext/letters": func() { atBothWidths(dnaWidth.letters) },
	"dnatext/unpack":  unpackKernels,

	"dnascan/translate": func() { atBothWidths(dnaWidth.translate) },
	"dnascan/planes": func() {
		atBothWidths(dnaWidth.transpose)
		for _, bits := range []int{0, 2, 5} {
			atBothWidths(func(w dnaWidth) { w.survivors(bits) })
		}
		oneEditKernel()
	},
	"dnascan/myers": func() {
		interleaveKernel()
		atBothWidths(dnaWidth.editEnds)
		narrowEditsKernel()
	},
	"dnascan/packed": func() {
		packKernel()
		membersKernel()
		placesKernel()
		valuesKernel()
	},
	"dnascan/matrix": func() { atBothWidths(dnaWidth.cheapGroups) },
	"dnascan/windows": func() {
		cheapWindowsKernel()
		sumPairsKernel()
	},

	"inflateloop/decode": inflate,
}

// neonPackages are those whose assembly for arm64 includes the macros of neon.h.
var neonPackages = []string{"bytescan", "bytefilter", "dnatext", "dnascan"}

// atBothWidths emits a kernel for AVX2, and then for AVX-512.
func atBothWidths(emit func(dnaWidth)) {
	emit(32)
	emit(64)
}
