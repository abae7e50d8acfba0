package automaton

import (
	"cmp"
	"iter"
	"slices"
	"sort"
	"unicode"
)

// A Class is a set of characters. The zero Class is empty, and == compares sets.
// No class holds a surrogate, because no text does.
type Class struct {
	// Increasing code points, three bytes each, at which membership flips.
	bounds string
}

// everything is U+0000 to U+D7FF and U+E000 to U+10FFFF.
var everything = Class{"\x00\x00\x00" + "\x00\xd8\x00" + "\x00\xe0\x00" + "\x11\x00\x00"}

// Ranges returns the class of the inclusive ranges lo, hi, lo, hi, ..., which
// may overlap and come in any order. It panics if the last has no upper end.
func Ranges(pairs ...rune) Class {
	if len(pairs)%2 != 0 {
		panic("automaton: Ranges needs pairs")
	}
	var spans [][2]rune
	for p := range slices.Chunk(pairs, 2) {
		if lo, hi := max(p[0], 0), min(p[1], unicode.MaxRune); lo <= hi {
			spans = append(spans, [2]rune{lo, hi + 1})
		}
	}
	slices.SortFunc(spans, func(a, b [2]rune) int { return cmp.Compare(a[0], b[0]) })
	var bounds []byte
	for i := 0; i < len(spans); {
		lo, end := spans[i][0], spans[i][1]
		for i++; i < len(spans) && spans[i][0] <= end; i++ {
			end = max(end, spans[i][1])
		}
		bounds = appendBound(appendBound(bounds, lo), end)
	}
	return Class{string(bounds)}.Intersect(everything)
}

// Letters returns the class of the characters of s.
func Letters(s string) Class {
	var pairs []rune
	for _, r := range s {
		pairs = append(pairs, r, r)
	}
	return Ranges(pairs...)
}

// single is Ranges(r, r) for a valid character.
func single(r rune) Class {
	return Class{string(appendBound(appendBound(make([]byte, 0, 6), r), r+1))}
}

func appendBound(b []byte, r rune) []byte { return append(b, byte(r>>16), byte(r>>8), byte(r)) }

func (c Class) boundCount() int { return len(c.bounds) / 3 }

// bound returns the i'th bound, or past the last one a number above them all.
func (c Class) bound(i int) rune {
	if i >= c.boundCount() {
		return unicode.MaxRune + 2
	}
	return rune(c.bounds[3*i])<<16 | rune(c.bounds[3*i+1])<<8 | rune(c.bounds[3*i+2])
}

// All yields the inclusive ranges of c in increasing order.
func (c Class) All() iter.Seq2[rune, rune] {
	return func(yield func(lo, hi rune) bool) {
		for i := 0; i < c.boundCount() && yield(c.bound(i), c.bound(i+1)-1); i += 2 {
		}
	}
}

// Len returns the number of characters in c.
func (c Class) Len() int {
	n := 0
	for lo, hi := range c.All() {
		n += int(hi-lo) + 1
	}
	return n
}

// Contains reports whether r is in c.
func (c Class) Contains(r rune) bool {
	return sort.Search(c.boundCount(), func(i int) bool { return c.bound(i) > r })%2 == 1
}

// Intersect returns the characters that are in both c and d.
func (c Class) Intersect(d Class) Class {
	if c == d {
		return c
	}
	return c.combine(d, func(x, y bool) bool { return x && y })
}

func (c Class) union(d Class) Class {
	if c.empty() {
		return d
	}
	return c.combine(d, func(x, y bool) bool { return x || y })
}

func (c Class) minus(d Class) Class { return c.combine(d, func(x, y bool) bool { return x && !y }) }

func (c Class) empty() bool { return c.bounds == "" }

func (c Class) isSingle() bool { return c.boundCount() == 2 && c.bound(1) == c.bound(0)+1 }

func (c Class) combine(d Class, keep func(inC, inD bool) bool) Class {
	var bounds []byte
	inside := false
	for i, j := 0, 0; i < c.boundCount() || j < d.boundCount(); {
		x, y := c.bound(i), d.bound(j)
		if x <= y {
			i++
		}
		if y <= x {
			j++
		}
		if keep(i%2 == 1, j%2 == 1) != inside {
			inside = !inside
			bounds = appendBound(bounds, min(x, y))
		}
	}
	return Class{string(bounds)}
}

func (c Class) runes() []rune {
	var all []rune
	for lo, hi := range c.All() {
		for r := lo; r <= hi; r++ {
			all = append(all, r)
		}
	}
	return all
}

// compareClasses orders classes by their first characters, except that those
// which run to the end of Unicode, the "anything else" of a table, come last.
func compareClasses(c, d Class) int {
	if x, y := c.Contains(unicode.MaxRune), d.Contains(unicode.MaxRune); x != y {
		if x {
			return 1
		}
		return -1
	}
	return cmp.Compare(c.bounds, d.bounds)
}

// readable lists ranges of characters from the most to the least welcome in a witness.
var readable = [...][2]rune{{'0', '9'}, {'a', 'z'}, {'A', 'Z'}, {'!', '~'}, {' ', ' '}, {0xA1, unicode.MaxRune}, {'\t', '\n'}, {0, 0xA0}}

// example returns the character that stands for the non-empty class c in a
// witness, and a rank by which examples are ordered.
func (c Class) example() (r rune, rank int32) {
	for i, span := range readable {
		for lo, hi := range c.All() {
			if r = max(lo, span[0]); r <= min(hi, span[1]) {
				return r, int32(i)<<21 | r
			}
		}
	}
	panic("automaton: example of an empty class")
}
