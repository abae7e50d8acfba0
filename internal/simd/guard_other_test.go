//go:build !unix

package simd

import "testing"

// guarded returns n plain bytes: guard pages need mmap.
func guarded(_ *testing.T, n int) []byte { return make([]byte, n) }
