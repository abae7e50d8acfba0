//go:build !amd64

package simd

import "bytes"

func hasNUL(text []byte) bool { return bytes.IndexByte(text, 0) >= 0 }

func validPrefix(text []byte) (rest []byte, ok bool) { return text, true }
