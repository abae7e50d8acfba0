// Package randpat makes seeded random patterns and texts for differential tests.
// Both draw on the same few characters, so that matches are common.
package randpat

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A Source makes patterns in Go syntax, and texts.
type Source struct{ *rand.Rand }

// New returns the Source for a seed.
func New(seed uint64) *Source { return &Source{Rand: rand.New(rand.NewPCG(seed, 0))} }

// Letters are the pieces that texts are made of: among them the Kelvin sign, the
// long s, U+FFFD, a stray byte and a character cut short.
var Letters = []string{
	"a", "b", "c", "a", "b", " ", "\n", "k", "s", "A", "K", "1", "_", "\r\n", "\r",
	"é", "É", "\u212A", "ſ", "世", "😀", "\uFFFD", "\xff", "\xe4\xb8", "\x80",
}

var (
	atoms = []string{
		"a", "b", "c", "a", "b", "ab", "abc", "ba", ".", "[ab]", "[^a]", " ", "k", "s", "K", "1", `\n`, `\r`,
		`\w`, `\W`, `\d`, `\s`, `\pL`, "é", "世", "😀", "ſ", `\x{212A}`, `\x{FFFD}`, "[a-cé]", "[é-世]", `[^\x00-\x{10FFFF}]`, "(?s:.)",
	}
	assertions = []string{"^", "$", `\b`, `\B`, `\A`, `\z`, "(?m:^)", "(?m:$)"}
	repeats    = []string{"*", "+", "?", "*?", "+?", "??", "*", "+", "{2}", "{1,3}", "{0,2}?", "{2,}", "{0}", "{0,6}"}
	groups     = []string{"(", "(", "(?:", "(?:", "(?i:", "(?s:", "(?m:", "(?U:"}
)

func (s *Source) pick(list []string) string {
	// Half of the draws are from the plain start of the list.
	if s.IntN(2) == 0 {
		list = list[:min(len(list), 5+len(list)/6)]
	}
	return list[s.IntN(len(list))]
}

// Pattern returns a pattern that is nested at most depth deep.
func (s *Source) Pattern(depth int) string {
	if depth == 0 {
		if s.IntN(7) == 0 {
			return assertions[s.IntN(len(assertions))]
		}
		return s.pick(atoms)
	}
	sub := func() string { return s.Pattern(s.IntN(depth)) }
	switch s.IntN(10) {
	case 0, 1, 2:
		return sub() + s.Pattern(depth-1) + sub()
	case 3, 4:
		return s.pick(groups) + sub() + "|" + s.Pattern(depth-1) + ")"
	case 5:
		return fmt.Sprintf([]string{"(|%s)", "(%s|)", "(?P<n>%s)", "(?i:%s)"}[s.IntN(4)], s.Pattern(depth-1))
	case 6:
		return s.pick(atoms) + s.pick(repeats) + s.Pattern(depth-1)
	}
	return s.pick(groups) + s.Pattern(depth-1) + ")" + s.pick(repeats)
}

// Text returns at most n of Letters. Some texts keep to the first few, and some
// have long runs of one.
func (s *Source) Text(n int) []byte {
	letters := Letters[:[]int{2, 3, 7, 13, 15, len(Letters), len(Letters)}[s.IntN(7)]]
	if s.IntN(5) == 0 {
		letters = Letters[3 : len(Letters)-3] // all valid
	}
	var b strings.Builder
	for n = s.IntN(n + 1); n > 0; n-- {
		run := 1
		if n > 50 && s.IntN(20) == 0 {
			run = s.IntN(min(n, 150))
		}
		b.WriteString(strings.Repeat(letters[s.IntN(len(letters))], run))
		n -= max(0, run-1)
	}
	return []byte(b.String())
}

// Word returns a string of least to most valid characters.
func (s *Source) Word(least, most int) string {
	var b strings.Builder
	for range least + s.IntN(most-least+1) {
		b.WriteString(s.pick(Letters[:len(Letters)-3]))
	}
	return b.String()
}
