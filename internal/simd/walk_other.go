//go:build !amd64

package simd

// walkAVX2 is never reached here, since no kernel may read past the end of a text.
func walkAVX2(_ *uint32, _ *[256]uint16, _ *int32, _, _, _ uint32, _ *byte, _, _ int, _ *int, _ int, _ *int) (uint32, int, int) {
	panic("simd: no walk kernel on this architecture")
}
