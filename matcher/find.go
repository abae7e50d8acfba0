package matcher

import (
	"io"
	"iter"
	"slices"
)

// Match reports whether b contains a match. It does not allocate once warm.
func (re *Regexp) Match(b []byte) bool {
	return !re.gate.Excludes(b) && !re.gate.LacksWord(b) && re.pattern().Match(b)
}

// MatchString reports whether s contains a match.
func (re *Regexp) MatchString(s string) bool { return re.Match(view(s)) }

// MatchReader reports whether the text of r contains a match. An error from r
// ends the text. A [Scanner] is far faster, and reports errors.
func (re *Regexp) MatchReader(r io.RuneReader) bool { return re.pattern().MatchReader(r) }

// Count returns the number of matches that [Regexp.FindAllIndex] would give. It
// does not allocate once warm.
func (re *Regexp) Count(b []byte) (n int) {
	s := re.pattern().Search(b, 2)
	if s == nil {
		return 0
	}
	for batch := s.Batch(); len(batch) > 0; batch = s.Batch() {
		n += len(batch)
	}
	s.Release()
	return n
}

// CountString is [Regexp.Count] for a string.
func (re *Regexp) CountString(s string) int { return re.Count(view(s)) }

// All yields the start and end of each match that [Regexp.FindAllIndex] would
// give. It does not allocate once warm.
func (re *Regexp) All(b []byte) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		if s := re.pattern().Search(b, 2); s != nil {
			for s.Next() && yield(s.Span()) {
			}
			s.Release()
		}
	}
}

// AllString is [Regexp.All] for a string.
func (re *Regexp) AllString(s string) iter.Seq2[int, int] { return re.All(view(s)) }

// AllSubmatchIndex yields each element that [Regexp.FindAllSubmatchIndex] would
// give, in one slice that it overwrites for each. After the loop the slice is the
// caller's. Once warm it does not allocate, unless the caller keeps the slice or
// the pattern has more than 31 groups.
func (re *Regexp) AllSubmatchIndex(b []byte) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		// These slots lie on the caller's stack if it does not keep them.
		if n := re.slots(); n <= len(fewSlots{}) && re.pattern().HasOneMatchAtMost() {
			if slots := re.firstSlots(new(fewSlots), b); slots != nil {
				yield(slots[:n:n])
			}
			return
		}
		s := re.pattern().Search(b, re.slots())
		if s == nil {
			return
		}
		if s.Next() {
			// The Searcher's own go back to a pool.
			slots := make([]int, 0, 64)
			for more := true; more; more = yield(slots) && s.Next() {
				slots = append(slots[:0], s.Slots()...)
				slots = slots[:len(slots):len(slots)]
			}
		}
		s.Release()
	}
}

// A Found is a match of one of several patterns.
type Found struct {
	Start, End int
	Pattern    int // its index
}

// AppendMatches appends the matches that [Regexp.FindAllIndex] would give, each
// with the index of its pattern among those given to [CompileAny].
func (re *Regexp) AppendMatches(dst []Found, b []byte) []Found {
	s := re.pattern().Search(b, 2)
	if s == nil {
		return dst
	}
	for s.Next() {
		start, end := s.Span()
		dst = append(dst, Found{start, end, s.Which()})
	}
	s.Release()
	return dst
}

// Find returns the text of the leftmost match, or nil.
func (re *Regexp) Find(b []byte) []byte {
	if at, ok := re.firstSpan(b); ok {
		return b[at[0]:at[1]:at[1]]
	}
	return nil
}

// FindString returns the text of the leftmost match, or "".
func (re *Regexp) FindString(s string) string {
	if at, ok := re.firstSpan(view(s)); ok {
		return s[at[0]:at[1]]
	}
	return ""
}

// FindIndex returns the start and end of the leftmost match, or nil.
func (re *Regexp) FindIndex(b []byte) (loc []int) {
	if at, ok := re.firstSpan(b); ok {
		return []int{at[0], at[1]}
	}
	return nil
}

// FindStringIndex is [Regexp.FindIndex] for a string.
func (re *Regexp) FindStringIndex(s string) (loc []int) { return re.FindIndex(view(s)) }

// FindSubmatch returns the text of the leftmost match and of its groups, or nil.
func (re *Regexp) FindSubmatch(b []byte) [][]byte {
	if re.gate.Excludes(b) || re.gate.LacksWord(b) {
		return nil
	}
	return groupBytes(b, re.firstSlots(new(fewSlots), b))
}

// FindStringSubmatch is [Regexp.FindSubmatch] for a string.
func (re *Regexp) FindStringSubmatch(s string) []string {
	if re.gate.Excludes(view(s)) || re.gate.LacksWord(view(s)) {
		return nil
	}
	return groupStrings(s, re.firstSlots(new(fewSlots), view(s)))
}

// FindSubmatchIndex returns the start and end of the leftmost match and of each
// of its groups, -1 for a group that took no part; or nil.
func (re *Regexp) FindSubmatchIndex(b []byte) []int {
	if re.gate.Excludes(b) || re.gate.LacksWord(b) {
		return nil
	}
	if re.slots() > len(fewSlots{}) {
		return re.manySlots(b)
	}
	slots := re.firstSlots(new(fewSlots), b)
	if slots == nil {
		return nil
	}
	kept := make([]int, len(slots))
	copy(kept, slots)
	return kept
}

// FindStringSubmatchIndex is [Regexp.FindSubmatchIndex] for a string.
func (re *Regexp) FindStringSubmatchIndex(s string) []int { return re.FindSubmatchIndex(view(s)) }

// FindReaderIndex is [Regexp.FindIndex] for the text of r, of which it may read
// more than the match.
func (re *Regexp) FindReaderIndex(r io.RuneReader) (loc []int) { return re.pattern().FindReader(r, 2) }

// FindReaderSubmatchIndex is [Regexp.FindSubmatchIndex] for the text of r, of
// which it may read more than the match.
func (re *Regexp) FindReaderSubmatchIndex(r io.RuneReader) []int {
	return re.pattern().FindReader(r, re.slots())
}

// FindAll is [Regexp.Find] for up to n successive matches, or all if n < 0.
func (re *Regexp) FindAll(b []byte, n int) [][]byte {
	return all(re, b, n, 2, func(at []int) []byte { return b[at[0]:at[1]:at[1]] })
}

// FindAllString is [Regexp.FindAll] for a string.
func (re *Regexp) FindAllString(s string, n int) []string {
	return all(re, view(s), n, 2, func(at []int) string { return s[at[0]:at[1]] })
}

// FindAllIndex is [Regexp.FindIndex] for up to n successive matches, or all if n < 0.
func (re *Regexp) FindAllIndex(b []byte, n int) [][]int { return allSlots(re, b, n, 2) }

// FindAllStringIndex is [Regexp.FindAllIndex] for a string.
func (re *Regexp) FindAllStringIndex(s string, n int) [][]int { return re.FindAllIndex(view(s), n) }

// FindAllSubmatch is [Regexp.FindSubmatch] for up to n successive matches, or all if n < 0.
func (re *Regexp) FindAllSubmatch(b []byte, n int) [][][]byte {
	return all(re, b, n, re.slots(), func(slots []int) [][]byte { return groupBytes(b, slots) })
}

// FindAllStringSubmatch is [Regexp.FindAllSubmatch] for a string.
func (re *Regexp) FindAllStringSubmatch(s string, n int) [][]string {
	return all(re, view(s), n, re.slots(), func(slots []int) []string { return groupStrings(s, slots) })
}

// FindAllSubmatchIndex is [Regexp.FindSubmatchIndex] for up to n successive matches, or all if n < 0.
func (re *Regexp) FindAllSubmatchIndex(b []byte, n int) [][]int {
	return allSlots(re, b, n, re.slots())
}

// FindAllStringSubmatchIndex is [Regexp.FindAllSubmatchIndex] for a string.
func (re *Regexp) FindAllStringSubmatchIndex(s string, n int) [][]int {
	return re.FindAllSubmatchIndex(view(s), n)
}

func (re *Regexp) slots() int { return 2 * len(re.names) }

// fewSlots is room on the stack for the slots of most patterns.
type fewSlots [32]int

func (re *Regexp) firstSpan(b []byte) (at [2]int, ok bool) {
	ok = !re.gate.Excludes(b) && !re.gate.LacksWord(b) && re.pattern().First(at[:], b)
	return at, ok
}

// firstSlots returns all slots of the leftmost match, in room if they fit there, or nil.
func (re *Regexp) firstSlots(room *fewSlots, b []byte) []int {
	switch n := re.slots(); {
	case n > len(room):
		return re.manySlots(b)
	case re.pattern().First(room[:n], b):
		return room[:n]
	}
	return nil
}

// manySlots is firstSlots for more than fit on the stack. It allocates them only for a match.
func (re *Regexp) manySlots(b []byte) []int {
	s := re.pattern().Search(b, re.slots())
	if s == nil {
		return nil
	}
	defer s.Release()
	if !s.Next() {
		return nil
	}
	return slices.Clone(s.Slots())
}

// groupBytes returns the text of each group, or nil if slots is.
func groupBytes(b []byte, slots []int) [][]byte {
	if slots == nil {
		return nil
	}
	texts := make([][]byte, len(slots)/2)
	for i := range texts {
		if start, end := slots[2*i], slots[2*i+1]; start >= 0 {
			texts[i] = b[start:end:end]
		}
	}
	return texts
}

// groupStrings is groupBytes for a string.
func groupStrings(s string, slots []int) []string {
	if slots == nil {
		return nil
	}
	texts := make([]string, len(slots)/2)
	for i := range texts {
		if start, end := slots[2*i], slots[2*i+1]; start >= 0 {
			texts[i] = s[start:end]
		}
	}
	return texts
}
