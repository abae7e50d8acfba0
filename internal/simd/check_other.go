//go:build !amd64 && !arm64

package simd

import "bytes"

func hasNUL(text []byte) bool { return bytes.IndexByte(text, 0) >= 0 }

func censusVector(*byte, int, byte) (int, bool, bool) { panic(noKernel) }

func validPairs(*byte, int) bool { panic(noKernel) }

func skipASCII([]byte) int { return 0 }
