package simd

// cheapGroupsVector has the contract of its twin for amd64.
//
//go:noescape
func cheapGroupsVector(cheap *[CostGroup / 64]uint64, codes []byte, groups int, probes []CostProbe) uint64
