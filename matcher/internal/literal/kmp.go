package literal

import (
	"encoding/binary"

	"github.com/glush/glush/compile/automaton"
)

// kmp is the Knuth-Morris-Pratt automaton of one word, as a flat table whose
// entries are the offsets of rows.
type kmp struct {
	word       string
	head, mask uint64     // its first eight bytes, and those of them that it has
	letters    [256]uint8 // 0 for a byte that the word lacks
	table      []int32
	final      int32
}

// newKMP takes a word of at most 255 distinct bytes.
func newKMP(word string) *kmp {
	k := &kmp{word: word}
	for i := range min(len(word), 8) {
		k.head |= uint64(word[i]) << (8 * i)
		k.mask |= 0xFF << (8 * i)
	}
	coded, letters := make([]int32, len(word)), int32(1)
	for i, b := range []byte(word) {
		if k.letters[b] == 0 {
			k.letters[b] = uint8(letters)
			letters++
		}
		coded[i] = int32(k.letters[b])
	}
	k.table, k.final = automaton.KMPTable(coded, int(letters)), int32(len(word))*letters
	for i := range k.table {
		k.table[i] *= letters
	}
	return k
}

// starts reports whether text, which has eight bytes at least, starts with the word.
func (k *kmp) starts(text []byte) bool {
	return binary.LittleEndian.Uint64(text)&k.mask == k.head && (len(k.word) <= 8 || len(text) >= len(k.word) && string(text[:len(k.word)]) == k.word)
}

// run reads from text[at] until the word ends, and returns that end; or until,
// at or past least, no prefix of it is under way, and returns that offset and -1.
func (k *kmp) run(text []byte, at, least int) (stop, end int) {
	for s := int32(0); at < len(text); {
		s = k.table[s+int32(k.letters[text[at]])]
		if at++; s == k.final {
			return at, at
		}
		if at >= least && s == 0 {
			break
		}
	}
	return at, -1
}
