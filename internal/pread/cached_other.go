//go:build !linux || android

package pread

func cached(uintptr, []byte) int { return 0 }
