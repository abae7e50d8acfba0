package query

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"
)

// Rows can be many, and package strconv would take longer over their numbers than finding the hits did.

// threeDigits has the characters of each number below 1,000, from the lowest byte on.
var threeDigits = func() (table [1024]uint32) {
	for n := range uint32(1000) {
		table[n] = ('0' + n/100) | ('0'+n/10%10)<<8 | ('0'+n%10)<<16
	}
	return table
}()

// digitsOf returns the three characters of a number below 1,000.
func digitsOf(n uint32) uint64 { return uint64(threeDigits[n%uint32(len(threeDigits))]) }

// appendNumber appends a field.
func appendNumber(dst []byte, n int64) []byte {
	if n < 0 || n >= 1e9 {
		return append(strconv.AppendInt(dst, n, 10), '\t')
	}
	millions, thousands := uint32(n)/1e6, uint32(n)/1e3
	ones := digitsOf(uint32(n) - 1e3*thousands)
	// The length of a place is mostly that of the one before. Branches let the processor guess it, and go on.
	first, rest, length := uint32(n), uint64('\t'), 1
	if millions > 0 {
		first, rest, length = millions, digitsOf(thousands-1e3*millions)|ones<<24|'\t'<<48, 7
	} else if thousands > 0 {
		first, rest, length = thousands, ones|'\t'<<24, 4
	}
	return appendDigitsAnd(dst, first, rest, length)
}

// appendDigitsAnd appends a number below 1,000, and then the lowest bytes of rest.
func appendDigitsAnd(dst []byte, n uint32, rest uint64, bytes int) []byte {
	dst = slices.Grow(dst, 16)
	room, zeros := (*[16]byte)(dst[len(dst):cap(dst)]), (n-10)>>31+(n-100)>>31
	binary.LittleEndian.PutUint32(room[:], uint32(digitsOf(n))>>(8*zeros%32))
	binary.LittleEndian.PutUint64(room[(3-zeros)%4:], rest)
	return dst[:len(dst)+int(3-zeros)+bytes]
}

// appendScore appends a score with four decimals.
func appendScore(dst []byte, score float64) []byte {
	n := int64(math.Abs(score)*1e4 + 0.5)
	if score < 0 && n > 0 {
		dst = append(dst, '-')
	}
	if n >= 1e7 {
		return strconv.AppendFloat(dst, math.Abs(score), 'f', 4, 64)
	}
	whole, tenths := uint32(n)/1e4, uint32(n)/1e3
	return appendDigitsAnd(dst, whole, '.'|uint64('0'+tenths-10*whole)<<8|digitsOf(uint32(n)-1e3*tenths)<<16, 5)
}

var powersOfTen = func() (table [40]float64) {
	for i := range table {
		table[i] = math.Pow10(i)
	}
	return table
}()

// appendPValue appends a chance with four significant digits, as in 1.250e-05.
func appendPValue(dst []byte, p float64) []byte {
	if p >= 0.9999 || p < 1e-30 {
		return strconv.AppendFloat(dst, p, 'e', 3, 64)
	}
	// The binary exponent gives the decimal one, or up to two less. A loop would be mispredicted.
	const log10Of2, scale = 1233, 4096
	least := (1022 - math.Float64bits(p)>>52) * log10Of2 / scale
	tooSmall := func(exponent uint64) uint64 { return math.Float64bits(p*powersOfTen[exponent]-0.99995) >> 63 }
	exponent := least + tooSmall(least) + tooSmall(least+1)
	n := uint32(p*powersOfTen[exponent+3] + 0.5)
	e := digitsOf(uint32(exponent))
	dst = binary.LittleEndian.AppendUint64(dst, uint64('0'+n/1e3)|'.'<<8|digitsOf(n%1e3)<<16|'e'<<40|'-'<<48|e>>8<<56)
	return append(dst, byte(e>>16))
}
