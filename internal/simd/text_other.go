//go:build !amd64 && !arm64

package simd

// Generic is the only level here, so these are never reached.

func (f *Filter) scanVector([]Hit, []byte, int, int, int) int { panic(noKernel) }
func (f *Filter) scanWhole([]Hit, []byte, int, int) int       { panic(noKernel) }
func countVector([]byte, byte) int                            { panic(noKernel) }
func spanVector([]byte, *ASCIISet) int                        { panic(noKernel) }
func lastIndexVector([]byte, byte) int                        { panic(noKernel) }

func masksVector(*[2]uint64, *byte, int, *[2]ByteClass) { panic(noKernel) }

func stepLanesFast([]uint32, *[256]uint16, *[Lanes]uint32, []byte, []byte, int) bool { return false }

const noKernel = "simd: no vector kernels on this architecture"

func (*Filter) skipVector([]byte, int) int { return 0 }
