package precheck

import (
	"bytes"
	"math"
	"regexp/syntax"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/glush/glush/compile"
	"github.com/glush/glush/internal/simd"
)

// LongestPrefix is the most bytes that NextStart looks at, from a start on.
const LongestPrefix = 13

// A word is a short string, held in place so that reading it follows no pointer.
type word struct {
	size uint8
	// It is looked for by two of its rarest bytes, which may be one and the same.
	probe, distance uint8
	bytes           [LongestPrefix]byte
}

func (w *word) slice() []byte { return w.bytes[:w.size] }

// add appends b if there is room. The start of a required string is required too.
func (w *word) add(b byte) {
	if int(w.size) < len(w.bytes) {
		w.bytes[w.size] = b
		w.size++
	}
}

// rarity gives for each byte about how many bits of surprise it is in a text.
var rarity = sync.OnceValue(func() (bits *[256]uint8) {
	bits = new([256]uint8)
	for b := range bits {
		var set compile.ByteSet
		set.Add(byte(b))
		bits[b] = uint8(-math.Ilogb(set.Frequency()))
	}
	return bits
})

// chooseProbes sets the probes of a word that is not empty, and returns its rarity.
func (w *word) chooseProbes() (total int) {
	bits := rarity()
	best := 0
	for i, b := range w.slice() {
		total += int(bits[b])
		if bits[b] > bits[w.bytes[best]] {
			best = i
		}
	}
	// A second byte of the same value would tell little in a run of it.
	worth := func(i int) int {
		if w.bytes[i] == w.bytes[best] {
			return 0
		}
		return int(bits[w.bytes[i]])
	}
	other := best
	for i := range w.slice() {
		if i != best && (other == best || worth(i) >= worth(other)) {
			other = i
		}
	}
	w.probe, w.distance = uint8(min(best, other)), uint8(max(best, other)-min(best, other))
	return total
}

// starts reports whether text starts with w.
func (w *word) starts(text []byte) bool {
	for i, b := range w.slice() {
		if i == len(text) || text[i] != b {
			return false
		}
	}
	return true
}

// index returns the offset of the first w in text, or -1.
func (w *word) index(text []byte) int {
	const mostMisses = 8
	size, probe, distance := int(w.size), int(w.probe), int(w.distance)
	first, second := w.bytes[probe], w.bytes[probe+distance]
	at := 0
	for range mostMisses {
		if len(text)-at < size {
			return -1
		}
		skip := simd.IndexPair(text[at+probe:len(text)-size+probe+distance+1], first, second, distance)
		if skip < 0 {
			return -1
		}
		if at += skip; size <= 2 || string(text[at:at+size]) == string(w.slice()) {
			return at
		}
		at++
	}
	if skip := bytes.Index(text[at:], w.slice()); skip >= 0 {
		return at + skip
	}
	return -1
}

// A speller collects the strings that every match of a tree holds. Groups and
// assertions do not part them: (Safari)/\d+ starts with "Safari/".
type speller struct {
	raw     bool // runes are bytes
	atStart bool // nothing comes before current

	current, prefix word
	inner           [innerWords]word // the rarest of those after the prefix, rarest first
	rarities        [innerWords]int
}

func (s *speller) spell(re *syntax.Regexp) {
	switch re.Op {
	case syntax.OpLiteral:
		for _, r := range re.Rune {
			s.spellRune(r, re.Flags&syntax.FoldCase != 0)
		}
	case syntax.OpConcat, syntax.OpCapture:
		for _, sub := range re.Sub {
			s.spell(sub)
		}
	case syntax.OpPlus, syntax.OpRepeat:
		if re.Op == syntax.OpPlus || re.Min > 0 {
			s.spell(re.Sub[0])
		}
		s.endWord()
	case syntax.OpEmptyMatch, syntax.OpBeginText, syntax.OpBeginLine, syntax.OpWordBoundary:
	default:
		s.endWord()
	}
}

func (s *speller) spellRune(r rune, fold bool) {
	switch {
	case fold && unicode.SimpleFold(r) != r:
		s.endWord()
	case s.raw || r < utf8.RuneSelf:
		s.current.add(byte(r))
	case r == utf8.RuneError || !utf8.ValidRune(r):
		s.endWord() // any stray byte matches U+FFFD
	default:
		var encoded [utf8.UTFMax]byte
		for _, b := range utf8.AppendRune(encoded[:0], r) {
			s.current.add(b)
		}
	}
}

func (s *speller) endWord() {
	w, atStart := s.current, s.atStart
	s.current, s.atStart = word{}, false
	if w.size == 0 {
		return
	}
	rarity := w.chooseProbes()
	if atStart {
		s.prefix = w
		return
	}
	for i := range s.inner {
		if w == s.inner[i] {
			return
		}
		if rarity > s.rarities[i] {
			w, s.inner[i] = s.inner[i], w
			rarity, s.rarities[i] = s.rarities[i], rarity
		}
	}
}
