//go:build !amd64

package simd

func inflateVector(t *InflateTables, in []byte, bit, lastIn int, out []byte, pos, lastOut int) (int, int) {
	return inflateGeneric(t, in, bit, lastIn, out, pos, lastOut)
}
