//go:build !amd64

package simd

func lookUpPairsVector([]byte, []byte, *PairTable) { panic("simd: AVX-512 is for amd64") }
