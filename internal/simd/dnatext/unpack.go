package dnatext

import (
	"encoding/binary"

	"github.com/glush/glush/internal/simd"
)

// leastPacked is the fewest bytes that the kernels of this file take. They have one
// form, in AVX2, since they wait for memory and not for arithmetic.
const leastPacked = 16

// A TwoBitCode unpacks four letters from each byte, those of the high bits first.
type TwoBitCode struct {
	quartets [256]uint32 // the four letters of each byte, the first lowest
	// For the kernel: a letter by its code in the low or in the high half of a nibble.
	byNibble [16]byte
}

// NewTwoBitCode takes the letters for the codes 0 to 3.
func NewTwoBitCode(letters string) *TwoBitCode {
	c := new(TwoBitCode)
	for b := range c.quartets {
		c.quartets[b] = uint32(letters[b>>6]) | uint32(letters[b>>4&3])<<8 | uint32(letters[b>>2&3])<<16 | uint32(letters[b&3])<<24
	}
	for code := range 4 {
		c.byNibble[code], c.byNibble[code<<2] = letters[code], letters[code]
	}
	return c
}

// Unpack writes 4*len(src) letters to dst.
func (c *TwoBitCode) Unpack(dst, src []byte) {
	dst = dst[:4*len(src)]
	for simd.Active() >= simd.AVX2 && len(src) >= leastPacked {
		n := min(len(src), simd.MaxCall) &^ (leastPacked - 1)
		unpackTwoBitVector(dst, src[:n], &c.byNibble)
		if rest := len(src) - n; 0 < rest && rest < leastPacked {
			n = len(src) - leastPacked // The last step goes back over bytes that are done.
		}
		dst, src = dst[4*n:], src[n:]
	}
	for ; len(src) >= 4 && len(dst) >= 16; dst, src = dst[16:], src[4:] {
		binary.LittleEndian.PutUint64(dst, uint64(c.quartets[src[0]])|uint64(c.quartets[src[1]])<<32)
		binary.LittleEndian.PutUint64(dst[8:], uint64(c.quartets[src[2]])|uint64(c.quartets[src[3]])<<32)
	}
	for i, b := range src {
		binary.LittleEndian.PutUint32(dst[4*i:], c.quartets[b])
	}
}

// UnpackNibbles writes two letters to dst for each byte of src, that of the high nibble first.
func UnpackNibbles(dst, src []byte, letters *[16]byte) {
	dst = dst[:2*len(src)]
	for simd.Active() >= simd.AVX2 && len(src) >= leastPacked {
		n := min(len(src), simd.MaxCall)
		unpackNibblesVector(dst, src[:n], letters)
		dst, src = dst[2*n:], src[n:]
	}
	for i, b := range src {
		dst[2*i], dst[2*i+1] = letters[b>>4], letters[b&15]
	}
}

// UnpackNibblesBackward writes what UnpackNibbles does in the opposite order.
func UnpackNibblesBackward(dst, src []byte, letters *[16]byte) {
	dst = dst[:2*len(src)]
	for simd.Active() >= simd.AVX2 && len(src) >= leastPacked {
		n := min(len(src), simd.MaxCall)
		unpackNibblesBackwardVector(dst[len(dst)-2*n:], src[:n], letters)
		dst, src = dst[:len(dst)-2*n], src[n:]
	}
	for i, b := range src {
		dst[len(dst)-1-2*i], dst[len(dst)-2-2*i] = letters[b>>4], letters[b&15]
	}
}

// Lower turns ASCII letters to lower case, in place. It sets bit 0x20 of every byte, so there must be no others.
func Lower(letters []byte) {
	for simd.Active() >= simd.AVX2 && len(letters) >= 2*leastPacked {
		n := min(len(letters), simd.MaxCall)
		lowerVector(letters[:n])
		letters = letters[n:]
	}
	for ; len(letters) >= 8; letters = letters[8:] {
		binary.LittleEndian.PutUint64(letters, binary.LittleEndian.Uint64(letters)|0x2020202020202020)
	}
	for i := range letters {
		letters[i] |= 0x20
	}
}
