package simd

// interleaveVector is Interleave for as many of the first rows as it returns.
func interleaveVector(rows []LaneRow, codes []byte, stride int) (done int) {
	done = len(rows) &^ 3
	for lane := 0; lane < EditLanes && done > 0; lane += 8 {
		interleaveAVX2(&rows[0][lane], done, &codes[lane*stride], stride)
	}
	return done
}

// narrowEditEnds is editEndsVector for a word in the top 16 bits.
func narrowEditEnds(ends [][4]byte, rows []LaneRow, equal *[8]uint32, plus, score uint32) {
	var halves [2][16]byte
	for c, eq := range equal {
		halves[0][c], halves[1][c] = byte(eq>>16), byte(eq>>24)
	}
	narrowEditEndsAVX2(&ends[0][0], len(rows), &rows[0][0], &halves, plus>>16, score)
}
