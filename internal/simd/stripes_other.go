//go:build !amd64

package simd

// With the registers of arm64, the compiler's own code keeps its cursors in them.
func stepStripesFast([]uint32, *[256]uint16, *[Lanes]uint32, *stripeWindow, *[Lanes]NoteBits) bool {
	return false
}
