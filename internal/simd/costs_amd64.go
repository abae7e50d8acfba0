package simd

// cheapGroupsVector returns a bit for each group that has a cheap place, the highest
// for the last group. It sets a bit of cheap for each cheap place of the last group.
func cheapGroupsVector(cheap *[CostGroup / 64]uint64, codes []byte, groups int, probes []CostProbe) uint64 {
	if level == AVX512 {
		return cheapGroupsAVX512(&cheap[0], &codes[0], groups*CostGroup, &probes[0].Costs[0], len(probes))
	}
	return cheapGroupsAVX2(&cheap[0], &codes[0], groups*CostGroup, &probes[0].Costs[0], len(probes))
}
