//go:build !linux || android

package pread

type ring struct{}

func newRing() *ring { return nil }

func (*ring) readCached(uintptr, []Part, []int) (works bool) { return false }
func (*ring) close()                                         {}
