package factor

import (
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/glush/glush/internal/ast"
	"github.com/glush/glush/internal/memo"
	"github.com/glush/glush/internal/nfa"
)

// A stretch bounds a part of a match: at most max bytes, all in set.
type stretch struct {
	set   nfa.ByteSet
	max   int
	chars int // and at most so many characters. For .{0,200} that is the tighter bound
}

// unbounded is the max of a stretch of any length.
const unbounded = 1 << 29

func (s stretch) plus(t stretch) stretch {
	return stretch{s.set.Union(t.set), min(s.max+t.max, unbounded), min(s.chars+t.chars, unbounded)}
}

func (s stretch) or(t stretch) stretch {
	return stretch{s.set.Union(t.set), max(s.max, t.max), max(s.chars, t.chars)}
}

func (s stretch) times(n int) stretch {
	if s.max > 0 && (n < 0 || n > unbounded/s.max) {
		return stretch{s.set, unbounded, unbounded}
	}
	return stretch{s.set, s.max * max(n, 0), s.chars * max(n, 0)}
}

// A lead bounds what lies between the start of a match and its factor, in the
// order of the text.
type lead []stretch

// then returns l followed by more. Stretches are merged to keep it short.
func (l lead) then(more ...stretch) lead {
	all := slices.Clone(l)
	for _, s := range more {
		switch n := len(all); {
		case s.max == 0:
		case n > 0 && (all[n-1].set == s.set || all[n-1].max+s.max <= 8):
			all[n-1] = all[n-1].plus(s)
		case n == 5:
			all[1] = all[0].plus(all[1])
			all = append(all[1:], s)
		default:
			all = append(all, s)
		}
	}
	return all
}

func (l lead) whole() stretch {
	var all stretch
	for _, s := range l {
		all = all.plus(s)
	}
	return all
}

// charStretch returns a stretch that bounds one character of s.
func (x *extractor) charStretch(s nfa.Set) stretch {
	width := 1
	if n := len(s.Wide()); n > 0 && !x.Bytes && !x.ascii {
		width = len(string(s.Wide()[n-1]))
	}
	return stretch{x.bytesOf(s), width, 1}
}

// measure returns a stretch that bounds every match of re.
func (x *extractor) measure(re *syntax.Regexp) stretch {
	if len(re.Sub) == 0 {
		return x.measureOnce(re)
	}
	return memo.Get(&x.stretches, re, func() stretch { return x.measureOnce(re) })
}

func (x *extractor) measureOnce(re *syntax.Regexp) (all stretch) {
	switch re.Op {
	case syntax.OpLiteral:
		fold := re.Flags&syntax.FoldCase != 0
		for _, r := range re.Rune {
			if r >= utf8.RuneSelf || fold && strings.ContainsRune("KkSs", r) || x.Lines && r == rune(x.Terminator) {
				all = all.plus(x.charStretch(x.LetterSet(r, fold)))
				continue
			}
			all.set.Add(byte(r))
			if fold && unicode.IsLetter(r) {
				all.set.Add(byte(r) ^ ('a' - 'A'))
			}
			all.max++
			all.chars++
		}
	case syntax.OpCharClass, syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		all = x.charStretch(x.ClassSet(re))
	case syntax.OpConcat, syntax.OpCapture:
		for _, sub := range re.Sub {
			all = all.plus(x.measure(sub))
		}
	case syntax.OpAlternate:
		for _, sub := range re.Sub {
			all = all.or(x.measure(sub))
		}
	case syntax.OpStar, syntax.OpPlus, syntax.OpQuest, syntax.OpRepeat:
		_, most := ast.Bounds(re)
		all = x.measure(re.Sub[0]).times(most)
	}
	return all
}

// back returns the first offset, not before from, at which s can start if it ends at an offset.
func (s *stretch) back(text []byte, from, at int) int {
	if s.max < unbounded {
		from = max(from, at-s.max)
	}
	if s.chars >= s.max {
		for at > from && s.set.Has(text[at-1]) {
			at--
		}
		return at
	}
	// A stray continuation byte is a character too. Not counting it only makes the bound safer.
	for chars := s.chars; chars > 0 && at > from && s.set.Has(text[at-1]); at-- {
		if utf8.RuneStart(text[at-1]) {
			chars--
		}
	}
	return at
}

// Earliest returns the first offset, not before from, at which a match can
// start if no factor starts in text[from:at]. If from is the start of a
// character, so is the result.
//
// Stepping back over a stretch is monotone, so the bound for a factor at at also
// holds for every later one: for .bb|b on "zabb" it is 1, not the 2 of the first b.
func (f *Factors) Earliest(text []byte, from, at int) int {
	for i := len(f.lead) - 1; i >= 0; i-- {
		at = f.lead[i].back(text, from, at)
	}
	if !f.bytes && at < len(text) && !utf8.RuneStart(text[at]) {
		for i := at - 1; i >= max(from, at-utf8.UTFMax+1); i-- {
			if utf8.RuneStart(text[i]) {
				return i
			}
		}
	}
	return at
}
