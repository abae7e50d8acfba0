package simd

import "bytes"

// Count returns how many bytes of text equal c.
func Count(text []byte, c byte) int { return bytes.Count(text, []byte{c}) }
