//go:build purego || !amd64

package dnascan

func interleaveVector([]LaneRow, []byte, int) (done int) { return 0 }

// The level is never AVX2 here, so nothing calls these.

func narrowEditEnds(_ [][4]byte, _ []LaneRow, _ *[8]uint32, _, _ uint32) { panic("unreachable") }
func packAVX2(_, _ *byte, _ int)                                         { panic("unreachable") }
func membersBMI2(_ *uint64, _ int, _ *byte, _ *uint64)                   { panic("unreachable") }
func cheapWindowsAVX2(_ *uint32, _ int, _, _ *byte) uint64               { panic("unreachable") }
func placesBMI2(_ *uint32, _ *uint64, _, _ int) int                      { panic("unreachable") }
func valuesBMI2(_ *uint32, _ int, _ *byte, _ *uint64, _, _ *uint32)      { panic("unreachable") }
func sumPairsAVX2(_ *float64, _ *uint32, _ int, _ *byte, _ *float64)     { panic("unreachable") }
