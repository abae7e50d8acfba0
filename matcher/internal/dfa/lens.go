package dfa

import (
	"unicode/utf8"

	"github.com/glush/glush/compile"
)

// A lens shows a scan loop the text, a byte for each step. ASCII it shows as it
// is. Once many characters have had to be decoded it shows the classes of the
// bytes instead, for as long as such characters keep coming.
type lens struct {
	decoded  int  // wide characters since the last plain stretch
	from, to int  // buffer has the classes of text[from:to]
	classed  bool // the last view was of classes
	buffer   [512]byte
}

// manyWide is how many characters are decoded singly. That is quicker for a short
// scan, such as one that confirms a factor.
const manyWide = 24

// itself is the class table for a view of classes.
var itself = func() (t [256]uint16) {
	for i := range t {
		t[i] = uint16(i)
	}
	return t
}()

// view returns text[at:end] or a shorter stretch, and the table to read it with.
func (l *lens) view(c *Classifier, text []byte, at, end int) ([]byte, *[256]uint16) {
	if l.classed = at < l.to; !l.classed && (l.decoded < manyWide || !l.fill(c, text, at)) {
		return text[at:end], &c.alphabet.ByByte
	}
	return l.buffer[at-l.from : min(end, l.to)-l.from], &itself
}

func (l *lens) fill(c *Classifier, text []byte, at int) bool {
	n, wide := min(len(text)-at, len(l.buffer)), false
	if wide, l.classed = c.classify(l.buffer[:n], text, at); l.classed {
		l.from, l.to = at, at+n
	}
	if !wide {
		l.decoded = 0
	}
	return l.classed
}

// align moves an offset that a scan of the last view reached to the next character.
func (l *lens) align(text []byte, at int) int {
	if l.classed {
		return align(text, at)
	}
	return at
}

func align(text []byte, at int) int {
	for at < len(text) && !utf8.RuneStart(text[at]) {
		at++
	}
	return at
}

// decode is Alphabet.Decode for a step at which a scan loop stopped. It also
// reports whether the next character had better be taken the same way.
func (l *lens) decode(a *compile.Alphabet, text []byte, at int) (class int32, width int, again bool) {
	if class, width = a.Decode(text, at); width < 2 {
		return class, width, text[at] >= utf8.RuneSelf
	}
	l.decoded++
	return class, width, l.decoded < manyWide
}

// freshLens returns the lens of a DFA that is not shared, ready for a new scan.
func (d *DFA) freshLens() *lens {
	d.lens.decoded, d.lens.to = 0, 0
	return &d.lens
}

// plainSteps takes some steps from a wide character at text[at] on, without a call
// for each. It leaves to its caller the unusual characters, the steps that have a
// note or lead to a fixed row, and at least one byte.
func (d *DFA) plainSteps(l *lens, s ID, text []byte, at int) (ID, int) {
	a := d.Alphabet
	if text[at] < utf8.RuneSelf || a.ByByte[text[at]] != compile.Escape {
		return s, at
	}
	table, shift, stop, decoded := d.table, d.shift&1, d.id(fixedRows), l.decoded
	for text = text[:min(len(text), at+4*manyWide)]; at+3 < len(text) && decoded < manyWide; {
		first, second, third := text[at], text[at+1]^0x80, text[at+2]^0x80
		class, width := int32(a.ByByte[first]), 1
		switch {
		case first-0xC2 < 0xE0-0xC2 && second < 64:
			class, width, decoded = a.Of(rune(first&0x1F)<<6|rune(second)), 2, decoded+1
		case first-0xE1 < 0xED-0xE1 && second|third < 64:
			class, width, decoded = a.Of(rune(first&0x0F)<<12|rune(second)<<6|rune(third)), 3, decoded+1
		}
		move := s + uint32(class)<<shift
		if table[move] < stop || table[move+shift]*shift != 0 {
			break
		}
		s, at = table[move], at+width
	}
	l.decoded = decoded
	return s, at
}
