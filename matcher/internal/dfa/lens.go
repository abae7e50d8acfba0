package dfa

import (
	"unicode/utf8"

	"github.com/glush/glush/compile"
)

// A lens shows a scan loop the text, a byte for each step. ASCII it shows as it
// is. After a character that had to be decoded it shows the classes of the bytes
// instead, for as long as such characters keep coming.
type lens struct {
	wide    bool // show classes next
	classed bool // the last view was of classes
	retry   int  // the offset before which the text is known not to be valid
	buffer  [2 * chunk]byte
}

// itself is the class table for a view of classes.
var itself = func() (t [256]uint16) {
	for i := range t {
		t[i] = uint16(i)
	}
	return t
}()

// view returns text[at:end] or a shorter stretch, and the table to read it with.
func (l *lens) view(c *Classifier, text []byte, at, end int) ([]byte, *[256]uint16) {
	if l.classed = false; l.wide && at >= l.retry && end > at {
		view := l.buffer[:min(end-at, len(l.buffer))]
		if l.wide, l.classed = c.classify(view, text, at); l.classed {
			return view, &itself
		}
		l.retry = at + chunk
	}
	return text[at:end], &c.alphabet.ByByte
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

// decode is Alphabet.Decode for the step at which a scan loop stopped.
func (l *lens) decode(a *compile.Alphabet, text []byte, at int) (class int32, width int) {
	class, width = a.Decode(text, at)
	l.wide = l.wide || width > 1
	return class, width
}

// freshLens returns the lens of a DFA that is not shared, ready for a new scan.
func (d *DFA) freshLens() *lens {
	d.lens.wide, d.lens.retry = false, 0
	return &d.lens
}
