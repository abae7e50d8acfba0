package simd

func inflateVector(t *InflateTables, in []byte, bit, lastIn int, out []byte, pos, lastOut int) (int, int) {
	return inflateAVX2((*uint32)(&t.First[0]), &in[0], bit, &in[lastIn], &out[0], pos, &out[lastOut])
}
