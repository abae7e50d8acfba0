package compile

import (
	"bytes"
	"unicode/utf8"
)

// A pairTable classifies UTF-8 a byte at a time, with no branch and no load that
// waits for another. Its index is a byte and the low six bits of the next.
//
// The low byte of an entry is a class: Skip for a continuation byte, and Escape
// where two bytes do not tell. In the high byte, bit 0 marks a continuation byte,
// and bit i says that one must come i bytes later.
type pairTable [256 * 64]uint16

// invalidPair marks a byte that starts no character and continues none.
const invalidPair = 0x80

func (a *Alphabet) newPairTable() *pairTable {
	t := new(pairTable)
	for i := range t {
		first, second := byte(i>>6), byte(i&63)|0x80
		class, marks := int32(a.ByByte[first]), 0
		switch lo, width := utf8.DecodeRune([]byte{first, second, 0x80, 0x80}); {
		case first < utf8.RuneSelf:
		case !utf8.RuneStart(first):
			class, marks = Skip, 1
		case width == 1:
			marks = invalidPair
		default:
			if marks = 1<<width - 2; width == 2 || a.uniform(lo, lo+1<<(6*(width-2))-1) {
				class = a.Of(lo)
			}
		}
		t[i] = uint16(class) | uint16(marks)<<8
	}
	return t
}

// pairsAfter is how often Classify is called in vain before its table is built.
const pairsAfter = 32

// Classify sets dst[i] to the class of the character that starts at text[at+i],
// or to Skip within a character, so that a DFA can read any text as it reads
// ASCII. A character starts at at. It reports whether any byte needed decoding,
// and ok unless it declines: mainly, if the bytes are not valid UTF-8.
func (a *Alphabet) Classify(dst, text []byte, at int) (wide, ok bool) {
	t := a.pairs.Load()
	if t == nil {
		if a.bytes || len(a.Classes) > 256 || a.declined.Add(1) < pairsAfter {
			return false, false
		}
		t = a.newPairTable()
		a.pairs.Store(t)
	}
	text = text[at:]
	due, wrong, seen := classifyPairs(t, dst[:min(len(dst), len(text)-1)], text)
	// The last character may reach past dst, and no stray byte may follow it there.
	for i := min(len(dst), len(text)-1); i < len(dst)+utf8.UTFMax && (i <= len(dst) || due != 0 || i < len(text) && !utf8.RuneStart(text[i])); i++ {
		var pair [2]byte
		copy(pair[:], text[min(i, len(text)):])
		entry := uint(t[uint(pair[0])<<6|uint(pair[1]&63)])
		if wrong |= due ^ entry>>8; i >= len(dst) && utf8.RuneStart(pair[0]) {
			break
		}
		if due = (due | entry>>8) >> 1; i < len(dst) {
			dst[i], seen = byte(entry), seen|entry
		}
	}
	if wrong&1 != 0 || seen>>8&invalidPair != 0 {
		return true, false
	}
	wide = seen>>8 != 0
	for i := 0; ; i++ {
		skip := bytes.IndexByte(dst[i:], Escape)
		if skip < 0 {
			return wide, true
		}
		i += skip
		class, _ := a.Decode(text, i)
		dst[i], wide = byte(class), true
	}
}

// classifyPairs looks up len(dst) pairs. Bit 0 of wrong is set if a continuation
// byte was missing or stray; due has those that are still to come.
func classifyPairs(t *pairTable, dst, text []byte) (due, wrong, seen uint) {
	next := text[1 : len(dst)+1]
	for i, b := range text[:len(dst)] {
		entry := uint(t[uint(b)<<6|uint(next[i]&63)])
		dst[i], seen = byte(entry), seen|entry
		wrong |= due ^ entry>>8
		due = (due | entry>>8) >> 1
	}
	return due, wrong, seen
}
