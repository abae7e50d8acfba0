package simd

import "encoding/binary"

// EditLanes is the number of stripes of text that EditEnds reads side by side.
const EditLanes = 32

// A LaneRow holds the next eight letters of every lane, as codes below 8.
// Letters 0 to 3 are the low nibbles of a lane's bytes, and 4 to 7 the high ones.
type LaneRow [EditLanes]uint32

// Interleave fills rows from codes, starting each lane stride letters after
// the one before.
func Interleave(rows []LaneRow, codes []byte, stride int) {
	if len(rows) > 0 && level != Generic {
		_ = codes[(EditLanes-1)*stride+8*len(rows)-1]
		done := interleaveVector(rows, codes, stride)
		rows, codes = rows[done:], codes[8*done:]
	}
	for lane := 0; lane < EditLanes; lane += 4 {
		stripe := func(l int) []byte { return codes[(lane+l)*stride:][:8*len(rows)] }
		a, b, c, d := stripe(0), stripe(1), stripe(2), stripe(3)
		for r, i := 0, 0; i < len(a)-7; r, i = r+1, i+8 {
			pack := func(s []byte) uint32 {
				x := binary.LittleEndian.Uint64(s[i : i+8 : len(a)])
				return uint32(x | x>>28)
			}
			row := (*[4]uint32)(rows[r][lane:])
			row[0], row[1], row[2], row[3] = pack(a), pack(b), pack(c), pack(d)
		}
	}
}

// QuickEditLength returns the length of word up to which EditEnds takes half the time, or 0.
func QuickEditLength() int {
	if level == AVX2 {
		return 16
	}
	return 0
}

// EditEnds runs Myers' bit-vector algorithm in every lane, for a word of m
// letters, 1 to 32. Bit i of equal[c] says that letter i matches code c. Bit l
// of ends[r], read as a little-endian number, is set if a text within k edits
// of the word ends among the letters of lane l in rows[r].
func EditEnds(ends [][4]byte, rows []LaneRow, equal *[8]uint32, m, k int) {
	if len(rows) == 0 {
		return
	}
	ends = ends[:len(rows)]
	// The word moves to the top bits, and letters that match anything at no
	// cost fill the rest. The score is the distance less k+1: its sign tells.
	plus, score := ^uint32(0)<<(32-m), uint32(m-min(k, m)-1)
	var top [8]uint32
	for c, eq := range equal {
		top[c] = eq<<(32-m) | ^plus
	}
	if m <= QuickEditLength() {
		narrowEditEnds(ends, rows, &top, plus, score)
		return
	}
	if level != Generic {
		editEndsVector(ends, rows, &top, plus, score)
		return
	}
	clear(ends)
	for lane := range EditLanes {
		pv, mv, score := plus, uint32(0), score
		for r := range rows {
			var low uint32
			x := uint64(rows[r][lane])
			x |= x << 28 & (0x07070707 << 32)
			for range 8 {
				eq := top[x&7]
				x >>= 8
				xv, xh := eq|mv, (eq&pv+pv)^pv|eq
				ph, mh := mv|^(xh|pv), pv&xh
				score += ph>>31 - mh>>31
				low |= score
				pv, mv = mh<<1|^(xv|ph<<1), ph<<1&xv
			}
			ends[r][lane/8] |= byte(low >> 31 << (lane % 8))
		}
	}
}
