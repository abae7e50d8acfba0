//go:build !amd64 && !arm64

package simd

// The level is always Generic here, so nothing calls this.
func cheapGroupsVector(*[CostGroup / 64]uint64, []byte, int, []CostProbe) uint64 {
	panic("unreachable")
}
