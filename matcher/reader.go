package matcher

import (
	"io"
	"unicode/utf8"

	"github.com/glush/glush/compile"
	"github.com/glush/glush/matcher/internal/capture"
)

// MatchReader reports whether the text of r contains a match. An error from r
// ends the text. A [Scanner] is far faster, and reports errors.
func (re *Regexp) MatchReader(r io.RuneReader) bool {
	m := re.e.parsed().get()
	defer m.put()
	d, in := m.decider(), runeSource{options: &m.Options, r: r}
	s := d.Start(nil, 0)
	for !d.Hit(s) && !d.Dead(s) {
		switch c, _, kind := in.next(); {
		case c < 0:
			return d.Finish(s)
		case kind == compile.Return:
			class, _ := m.dfa.Alphabet.Decode([]byte("\r\n"), 0)
			s = d.Step(s, class)
		default:
			s = d.Step(s, m.dfa.Alphabet.Of(c))
		}
	}
	return d.Hit(s)
}

// FindReaderIndex is [Regexp.FindIndex] for the text of r, of which it may read
// more than the match.
func (re *Regexp) FindReaderIndex(r io.RuneReader) (loc []int) { return re.findReader(r, 2) }

// FindReaderSubmatchIndex is [Regexp.FindSubmatchIndex] for the text of r, of
// which it may read more than the match.
func (re *Regexp) FindReaderSubmatchIndex(r io.RuneReader) []int { return re.findReader(r, re.slots()) }

// findReader uses the VM, which alone needs no second look at the text.
func (re *Regexp) findReader(r io.RuneReader, n int) []int {
	e, slots := re.e.parsed(), make([]int, n)
	program := e.program
	if n > 2 && e.isMerged() {
		program = e.plan().groups().Program
	}
	vm, in := capture.NewVM(program, e.longest), runeSource{options: &e.Options, r: r}
	vm.Begin(slots, compile.Edge, e.program.Shape().Anchored)
	for at, more := 0, true; more; {
		c, size, kind := in.next()
		more = vm.Step(at, c, kind)
		at += size
	}
	if vm.Pattern < 0 {
		return nil
	}
	return slots
}

// A runeSource gives the characters of a RuneReader as compile.Options.Char does.
type runeSource struct {
	options *compile.Options
	r       io.RuneReader
	ahead   []sized
	room    [2 * utf8.UTFMax]sized
}

type sized struct {
	r    rune
	size int
}

func (s *runeSource) next() (r rune, size int, kind compile.Kind) {
	if len(s.ahead) == 0 {
		s.ahead = s.room[:0]
		s.read()
	}
	c := s.ahead[0]
	if c.r < 0 {
		return -1, 0, compile.Edge
	}
	var text [utf8.UTFMax + 1]byte
	n := utf8.EncodeRune(text[:], c.r)
	if c.r == '\r' && s.options.CRLF {
		if len(s.ahead) == 1 {
			s.ahead = append(s.room[:0], c)
			s.read()
		}
		n += utf8.EncodeRune(text[n:], s.ahead[1].r)
	}
	_, _, kind = s.options.Char(text[:n], 0)
	s.ahead = s.ahead[1:]
	return c.r, c.size, kind
}

// read appends the next character, or in byte mode the next bytes, to s.ahead.
func (s *runeSource) read() {
	var c sized
	var err error
	bytes, raw := s.r.(io.ByteReader)
	if raw = raw && s.options.Bytes; raw {
		var b byte
		b, err = bytes.ReadByte()
		c = sized{rune(b), 1}
	} else {
		c.r, c.size, err = s.r.ReadRune()
	}
	switch {
	case err != nil:
		s.ahead = append(s.ahead, sized{-1, 0})
	case s.options.Bytes && !raw:
		for _, b := range []byte(string(c.r)) {
			s.ahead = append(s.ahead, sized{rune(b), min(c.size, 1)})
			c.size = max(c.size-1, 0)
		}
	default:
		s.ahead = append(s.ahead, c)
	}
}
