//go:build !linux || android

package pread

func cached(uintptr, []byte, int64) (n int, short bool) { return 0, false }
