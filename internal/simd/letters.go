package simd

// letterNibbles classifies a byte as the AND of the entries for its low nibble
// (the first 16) and its high nibble. The two top bits mark white space; the
// others, in turn, A-O, P-Z, "*-.", '?' and '~'.
var letterNibbles = [32]byte{
	0x82, 0x03, 0x03, 0x03, 0x03, 0x03, 0x03, 0x03, 0x03, 0x43, 0x47, 0x41, 0x41, 0x45, 0x15, 0x09,
	0x40, 0x00, 0x84, 0x08, 0x01, 0x02, 0x01, 0x12,
}

// ungappedNibbles is letterNibbles without '-' and '.'.
var ungappedNibbles = func() [32]byte {
	nibbles := letterNibbles
	nibbles['-'&15] &^= 0x04
	nibbles['.'&15] &^= 0x04
	return nibbles
}()

// sequenceBlock bounds the bytes that one call of a sequence kernel covers.
const sequenceBlock = 1 << 20

// Letters copies sequence letters (ASCII letters and "*-.?~") from src to dst,
// leaves out ASCII white space, and stops before any other byte. It also counts
// the bytes read that equal eol. dst must be as long as src and must not
// overlap it; all of it is scratch.
func Letters(dst, src []byte, eol byte) (written, read, lines int) {
	return letters(dst, src, &letterNibbles, eol)
}

// UngappedLetters is like Letters, but also stops before '-' and '.'.
func UngappedLetters(dst, src []byte, eol byte) (written, read, lines int) {
	return letters(dst, src, &ungappedNibbles, eol)
}

func letters(dst, src []byte, nibbles *[32]byte, eol byte) (written, read, lines int) {
	dst = dst[:len(src)]
	// A kernel looks at 64 bytes and may copy the 64 after them.
	for level != Generic && len(src)-read >= 128 {
		last := min(len(src)-read-128, sequenceBlock)
		w, r, l := lettersVector(dst[written:], src[read:], last, nibbles, eol)
		written, read, lines = written+w, read+r, lines+l
		if r <= last {
			break
		}
	}
	for _, c := range src[read:] {
		class := nibbles[c&15] & nibbles[16+c>>4]
		if class == 0 {
			break
		}
		read++
		if class < 0x40 {
			dst[written] = c
			written++
		} else if c == eol {
			lines++
		}
	}
	return written, read, lines
}
