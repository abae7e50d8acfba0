package simd

import (
	"sync"

	"golang.org/x/sys/cpu"
)

// Levels returns the levels that this machine can run, the best last.
func Levels() []Level {
	switch x := &cpu.X86; {
	case !(x.HasAVX2 && x.HasBMI1 && x.HasBMI2 && x.HasPOPCNT):
		return []Level{Generic}
	case !(x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL && x.HasAVX512VBMI && x.HasAVX512VBMI2):
		return []Level{Generic, AVX2}
	}
	return []Level{Generic, AVX2, AVX512}
}

// SecondCache returns the bytes of a core's second-level cache, or 0 if that is not known.
func SecondCache() int { return secondCache() }

var secondCache = sync.OnceValue(func() int {
	if !cpu.X86.HasAVX2 { // An older processor may lack the leaf.
		return 0
	}
	return int(secondCacheKiB()) << 10
})
