package simd

// A PairTable gives a value for each byte of UTF-8, by that byte and, if it leads
// a wide character, by the low six bits of the next.
type PairTable struct {
	byFirst [256]byte // 0 where the next byte matters
	rows    [64][64]byte
	byPair  [64 * 256]byte // indexed as the two bytes lie in memory
}

// NewPairTable tabulates value, which gets second as a continuation byte, and
// must ignore it unless first is 0xC0 or more.
func NewPairTable(value func(first, second byte) byte) *PairTable {
	t := new(PairTable)
	for first := range 256 {
		v := value(byte(first), 0x80)
		t.byFirst[first] = v
		for low := range 64 {
			if first >= 0xC0 {
				v = value(byte(first), 0x80|byte(low))
				t.rows[first-0xC0][low] = v
			}
			if t.byPair[low<<8|first] = v; v != t.byFirst[first] {
				t.byFirst[first] = 0
			}
		}
	}
	return t
}

// LookUp sets dst[i] to the value of text[i]. After the last byte of text stands a zero.
func (t *PairTable) LookUp(dst, text []byte) {
	_ = text[:len(dst):len(text)]
	for level == AVX512 && len(dst) >= 64 && len(text) > 64 {
		n := min(len(dst), len(text)-1, maxCall) &^ 63
		lookUpPairsVector(dst[:n], text, t)
		dst, text = dst[n:], text[n:]
	}
	for ; len(dst) >= 4 && len(text) > 4; dst, text = dst[4:], text[4:] {
		v := uint64(text[0]) | uint64(text[1])<<8 | uint64(text[2])<<16 | uint64(text[3])<<24 | uint64(text[4])<<32
		const pair = 64*256 - 1
		dst[0], dst[1], dst[2], dst[3] = t.byPair[v&pair], t.byPair[v>>8&pair], t.byPair[v>>16&pair], t.byPair[v>>24&pair]
	}
	for i := range dst {
		pair := uint(text[i])
		if i+1 < len(text) {
			pair |= uint(text[i+1]&63) << 8
		}
		dst[i] = t.byPair[pair]
	}
}
