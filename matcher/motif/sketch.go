package motif

import (
	"encoding/binary"
	"math/bits"
)

const lowBitsOfLetters = 0x5555555555555555

// sketchOf folds up to 32 letters, of two bits each, into eight. Each letter of a sketch is the XOR of some of
// the word's, so two sketches differ in no more letters than their words. Neighbours in the word fall on different
// letters, and so do the even letters of the first sixteen.
func sketchOf(letters uint64) uint16 {
	half := uint32(letters) ^ uint32(letters>>32)
	return uint16(half) ^ bits.RotateLeft16(uint16(half>>16), 2)
}

const groupSketches = 8

// A sketchGroup is so many sketches, in little-endian order.
type sketchGroup [2 * groupSketches]byte

// near returns a bit for each sketch of g that differs from the given one in at most so many letters.
func (g *sketchGroup) near(sketch uint16, most int) uint {
	const eachSketch, eachByte = 0x0001000100010001, 0x0101010101010101
	// The count for each half of each sketch, in its byte.
	count := func(four uint64) uint64 {
		x := four ^ uint64(sketch)*eachSketch
		x = (x | x>>1) & lowBitsOfLetters
		return (x + x>>2) & (0x33 * eachByte)
	}
	a, b := count(binary.LittleEndian.Uint64(g[:])), count(binary.LittleEndian.Uint64(g[8:]))
	a, b = a+a>>4, b+b>>4
	a, b = (a+a>>8)&(0xf*eachSketch), (b+b>>8)&(0xf*eachSketch)
	// Now each byte is given one count, and keeps its top bit if that is at most the limit.
	passed := (uint64(0x80+most)*eachByte - (a | b<<8)) >> 7 & eachByte
	// One multiplication gathers the even bytes into the low four bits of the top byte, and the odd ones into its high four.
	return uint(passed * (1<<56 | 1<<(60-8) | 1<<(57-16) | 1<<(61-24) | 1<<(58-32) | 1<<(62-40) | 1<<(59-48) | 1<<(63-56)) >> 56)
}
