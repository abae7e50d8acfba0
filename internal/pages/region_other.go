//go:build !linux || race

package pages

// The race detector watches only Go's own memory.
func mapRegion() []byte { return nil }
