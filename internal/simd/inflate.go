package simd

import "encoding/binary"

// A Code is an entry of a table for decoding DEFLATE. From the low byte up it
// holds the bits to consume, how many of them are the Huffman code (the rest are
// added to the value), a count of literals, flags, and in the high half the value.
type Code uint32

const (
	CodeLiteral Code = 1 << 14 // the value is one or two bytes, not a length
	CodeStop    Code = 1 << 15 // the kernel leaves this symbol to its caller
)

// NewCode returns the entry of a symbol whose Huffman code is still empty.
func NewCode(value, extraBits int) Code { return Code(value<<16 | extraBits) }

// LiteralCode is NewCode for a literal.
func LiteralCode(b byte) Code { return Code(b)<<16 | CodeLiteral | 1<<12 }

// Pair returns the entry of the literal c followed by the literal next.
func (c Code) Pair(next Code) Code { return c + next>>16<<24 + next&^CodeLiteral&0xffff }

// Literals returns how many bytes the value holds.
func (c Code) Literals() int { return int(c >> 12 & 3) }

// WithLength returns c with a Huffman code of n bits.
func (c Code) WithLength(n int) Code { return c + Code(n)*0x101 }

// Bits returns how many bits the symbol takes, extra ones included.
func (c Code) Bits() int { return int(c & 63) }

// Value returns the value of the symbol with which bits begin.
func (c Code) Value(bits uint64) int { return int(c>>16) + int(bits&(1<<(c&63)-1)>>(c>>8&15)) }

// InflateTables decode one block. Each is indexed by the next bits of input.
type InflateTables struct {
	First    [1 << 11]Code // literals and lengths
	Distance [1 << 10]Code
	// Second is for the symbol after a literal. It holds literals, and zero for
	// anything else. So every step is two lookups, of a length and a distance or
	// of literals and perhaps more, and needs no branch on which.
	Second [1 << 10]Code
}

// InflateSlack is the room that Inflate wants in out for one more step.
const InflateSlack = 258 + 32

// Inflate decodes symbols from the given bit of in to out[pos:], and returns both
// new positions. It stops before a CodeStop, before a match that reaches below
// out[0], and near the end of either slice, though not at the same symbol on
// every level. It may overwrite any of out[pos:].
func Inflate(t *InflateTables, in []byte, bit int, out []byte, pos int) (newBit, newPos int) {
	lastIn, lastOut := len(in)-16, min(len(out)-InflateSlack, pos+1<<20)
	if bit>>3 > lastIn || pos > lastOut {
		return bit, pos
	}
	if level >= AVX2 {
		return inflateVector(t, in, bit, lastIn, out, pos, lastOut)
	}
	return inflateGeneric(t, in, bit, lastIn, out, pos, lastOut)
}

func inflateGeneric(t *InflateTables, in []byte, bit, lastIn int, out []byte, pos, lastOut int) (int, int) {
	for bit>>3 <= lastIn && pos <= lastOut {
		bits := binary.LittleEndian.Uint64(in[bit>>3:]) >> (bit & 7)
		first := t.First[bits%uint64(len(t.First))]
		rest := bits >> (first & 63)
		if first&CodeLiteral != 0 {
			second := t.Second[rest%uint64(len(t.Second))]
			binary.LittleEndian.PutUint16(out[pos:], uint16(first>>16))
			pos += first.Literals()
			binary.LittleEndian.PutUint16(out[pos:], uint16(second>>16))
			pos += second.Literals()
			bit += first.Bits() + second.Bits()
			continue
		}
		second := t.Distance[rest%uint64(len(t.Distance))]
		length, distance := first.Value(bits), second.Value(rest)
		if (first|second)&CodeStop != 0 || distance > pos {
			break
		}
		bit += first.Bits() + second.Bits()
		if length <= 16 && length <= distance {
			*(*[16]byte)(out[pos:]) = [16]byte(out[pos-distance:])
		} else {
			CopyMatch(out, pos, distance, length)
		}
		pos += length
	}
	return bit, pos
}

// CopyMatch writes at out[pos] length bytes that repeat those distance before.
func CopyMatch(out []byte, pos, distance, length int) {
	for from, end := pos-distance, pos+length; pos < end; {
		pos += copy(out[pos:end], out[from:pos])
	}
}
