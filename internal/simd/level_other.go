//go:build !amd64 && !arm64

package simd

// Levels returns the levels that this machine can run, the best last.
func Levels() []Level { return []Level{Generic} }

// SecondCache returns 0: the size of a core's second-level cache is not known.
func SecondCache() int { return 0 }
