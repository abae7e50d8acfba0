//go:build !amd64

package simd

// The level is below AVX2 here, so nothing calls these.

func unpackTwoBitVector(_, _ []byte, _ *[16]byte)          { panic("unreachable") }
func unpackNibblesVector(_, _ []byte, _ *[16]byte)         { panic("unreachable") }
func unpackNibblesBackwardVector(_, _ []byte, _ *[16]byte) { panic("unreachable") }
func lowerVector(_ []byte)                                 { panic("unreachable") }
