package matcher

import "github.com/glush/glush/matcher/internal/language"

// A Language is a set of texts, made from patterns by union, intersection,
// difference and complement. It is immutable and safe for concurrent use. The zero
// value is the empty language.
//
// [Language.Match] reads the text once with the product of the patterns' automata,
// whose states are built as the text asks for them. Patterns compiled with
// different [Options] take a pass each.
type Language struct {
	term language.Term
}

// Whole returns the texts that re matches from start to end.
func (re *Regexp) Whole() *Language { return &Language{language.Leaf(re.pattern(), true)} }

// Anywhere returns the texts that contain a match of re.
func (re *Regexp) Anywhere() *Language { return &Language{language.Leaf(re.pattern(), false)} }

// Union returns the texts that are in l or in other.
func (l *Language) Union(other *Language) *Language {
	return l.combine(other, func(a, b bool) bool { return a || b })
}

// Intersect returns the texts that are in both l and other.
func (l *Language) Intersect(other *Language) *Language {
	return l.combine(other, func(a, b bool) bool { return a && b })
}

// Difference returns the texts that are in l and not in other.
func (l *Language) Difference(other *Language) *Language {
	return l.combine(other, func(a, b bool) bool { return a && !b })
}

// Complement returns the texts that are not in l.
func (l *Language) Complement() *Language {
	return l.combine(l, func(a, _ bool) bool { return !a })
}

func (l *Language) combine(other *Language, op func(a, b bool) bool) *Language {
	return &Language{language.Combine(&l.term, &other.term, op)}
}

// MatchString reports whether s is in l.
func (l *Language) MatchString(s string) bool { return l.Match(view(s)) }

// Match reports whether b is in l.
func (l *Language) Match(b []byte) bool { return l.term.Match(b) }
