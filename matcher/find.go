package matcher

import (
	"iter"
	"slices"
)

// Match reports whether b contains a match. It does not allocate once warm.
func (re *Regexp) Match(b []byte) bool { return re.e.match(b) }

// MatchString reports whether s contains a match.
func (re *Regexp) MatchString(s string) bool { return re.e.match(view(s)) }

// Count returns the number of matches that [Regexp.FindAllIndex] would give. It
// does not allocate once warm.
func (re *Regexp) Count(b []byte) int { return re.e.count(b) }

// All yields the start and end of each match that [Regexp.FindAllIndex] would
// give. It does not allocate once warm.
func (re *Regexp) All(b []byte) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) { re.e.all(b, yield) }
}

// AllSubmatchIndex yields each element that [Regexp.FindAllSubmatchIndex] would
// give, in one slice that it overwrites. It does not allocate once warm.
func (re *Regexp) AllSubmatchIndex(b []byte) iter.Seq[[]int] {
	return func(yield func([]int) bool) { re.e.eachSlots(b, re.slots(), yield) }
}

// A Found is a match of one of several patterns.
type Found struct {
	Start, End int
	Pattern    int // its index
}

// AppendMatches appends the matches that [Regexp.FindAllIndex] would give, each
// with the index of its pattern among those given to [CompileAny].
func (re *Regexp) AppendMatches(dst []Found, b []byte) []Found {
	return re.e.appendMatches(dst, b, len(b), 0)
}

// Find returns the text of the leftmost match, or nil.
func (re *Regexp) Find(b []byte) []byte { return first(re, b, sliceOf(b)) }

// FindString returns the text of the leftmost match, or "".
func (re *Regexp) FindString(s string) string { return first(re, view(s), substringOf(s)) }

// FindIndex returns the start and end of the leftmost match, or nil.
func (re *Regexp) FindIndex(b []byte) (loc []int) { return re.firstSlots(b, 2) }

// FindStringIndex is [Regexp.FindIndex] for a string.
func (re *Regexp) FindStringIndex(s string) (loc []int) { return re.FindIndex(view(s)) }

// FindSubmatch returns the text of the leftmost match and of its groups, or nil.
func (re *Regexp) FindSubmatch(b []byte) [][]byte { return firstGroups(re, b, sliceOf(b)) }

// FindStringSubmatch is [Regexp.FindSubmatch] for a string.
func (re *Regexp) FindStringSubmatch(s string) []string {
	return firstGroups(re, view(s), substringOf(s))
}

// FindSubmatchIndex returns the start and end of the leftmost match and of each
// of its groups, -1 for a group that took no part; or nil.
func (re *Regexp) FindSubmatchIndex(b []byte) []int { return re.firstSlots(b, re.slots()) }

// FindStringSubmatchIndex is [Regexp.FindSubmatchIndex] for a string.
func (re *Regexp) FindStringSubmatchIndex(s string) []int { return re.FindSubmatchIndex(view(s)) }

// FindAll is [Regexp.Find] for up to n successive matches, or all if n < 0.
func (re *Regexp) FindAll(b []byte, n int) [][]byte { return all(re, b, n, 2, sliceOf(b)) }

// FindAllString is [Regexp.FindAll] for a string.
func (re *Regexp) FindAllString(s string, n int) []string {
	return all(re, view(s), n, 2, substringOf(s))
}

// FindAllIndex is [Regexp.FindIndex] for up to n successive matches, or all if n < 0.
func (re *Regexp) FindAllIndex(b []byte, n int) [][]int { return allSlots(re, b, n, 2) }

// FindAllStringIndex is [Regexp.FindAllIndex] for a string.
func (re *Regexp) FindAllStringIndex(s string, n int) [][]int { return re.FindAllIndex(view(s), n) }

// FindAllSubmatch is [Regexp.FindSubmatch] for up to n successive matches, or all if n < 0.
func (re *Regexp) FindAllSubmatch(b []byte, n int) [][][]byte {
	return all(re, b, n, re.slots(), func(slots []int) [][]byte { return groupsOf(slots, sliceOf(b)) })
}

// FindAllStringSubmatch is [Regexp.FindAllSubmatch] for a string.
func (re *Regexp) FindAllStringSubmatch(s string, n int) [][]string {
	return all(re, view(s), n, re.slots(), func(slots []int) []string { return groupsOf(slots, substringOf(s)) })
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

// A cutter returns the text between the first two of some slots.
type cutter[T string | []byte] func(slots []int) T

func sliceOf(b []byte) cutter[[]byte] {
	return func(slots []int) []byte { return b[slots[0]:slots[1]:slots[1]] }
}

func substringOf(s string) cutter[string] {
	return func(slots []int) string { return s[slots[0]:slots[1]] }
}

func groupsOf[T string | []byte](slots []int, cut cutter[T]) []T {
	texts := make([]T, len(slots)/2)
	for i := range texts {
		if slots[2*i] >= 0 {
			texts[i] = cut(slots[2*i:])
		}
	}
	return texts
}

func first[T string | []byte](re *Regexp, b []byte, cut cutter[T]) (text T) {
	re.e.first(b, 2, func(slots []int) { text = cut(slots) })
	return text
}

func firstGroups[T string | []byte](re *Regexp, b []byte, cut cutter[T]) (texts []T) {
	re.e.first(b, re.slots(), func(slots []int) { texts = groupsOf(slots, cut) })
	return texts
}

func (re *Regexp) firstSlots(b []byte, n int) (kept []int) {
	re.e.first(b, n, func(slots []int) { kept = slices.Clone(slots)[:n:n] })
	return kept
}

// all returns what convert makes of the given number of slots of up to n matches.
func all[T string | []byte | []string | [][]byte | []int](re *Regexp, b []byte, n, slots int, convert func([]int) T) (list []T) {
	if n != 0 {
		re.e.eachSlots(b, slots, func(slots []int) bool {
			list = append(list, convert(slots))
			return len(list) != n
		})
	}
	return list
}

// allSlots allocates the slots of many matches together.
func allSlots(re *Regexp, b []byte, n, slots int) [][]int {
	var free []int
	size := slots
	return all(re, b, n, slots, func(found []int) []int {
		if len(free) < slots {
			free, size = make([]int, size), min(2*size, 64*slots)
		}
		kept := free[:slots:slots]
		free = free[copy(kept, found):]
		return kept
	})
}
