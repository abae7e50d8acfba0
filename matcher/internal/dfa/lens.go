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
