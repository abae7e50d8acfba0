package dfa

import (
	"slices"
	"unicode/utf8"

	"github.com/glush/glush/compile"
	"github.com/glush/glush/internal/simd"
)

// A scan compares its state with that of some bytes before. When they are the
// same it may be in a loop such as .*, which a vector scan can run through. The
// distance grows while that does not pay.
const (
	minStretch = 16
	maxStretch = 512
)

// skip returns how far to jump from text[at:limit] in state s, and how many
// bytes to step before trying again. The jump stops on the last byte that keeps
// the DFA in s, so that stepping over it records what the others would have.
func (d *DFA) skip(s ID, text []byte, at, limit, stretch int) (to, nextStretch int) {
	st := &d.states[s/d.stride]
	if st.skip == 0 {
		d.skips = append(d.skips, d.loop(s))
		st.skip = uint32(len(d.skips))
	}
	n := simd.Span(text[at:limit], &d.skips[st.skip-1])
	if n < minStretch {
		return at + max(0, n-1), min(2*stretch, maxStretch)
	}
	return at + n - 1, minStretch
}

// loop returns the largest set of bytes that keep the DFA in s with one same
// note. It adds no state to the cache.
func (d *DFA) loop(s ID) (best skip) {
	var notes [utf8.RuneSelf + compile.FirstClass]uint32 // for each ASCII class: 1 + the note, if it stays
	for class := int32(compile.FirstClass); int(class) < min(len(notes), len(d.Alphabet.Classes)); class++ {
		at := s + uint32(class)<<d.shift
		next, note := d.table[at], d.table[at+d.shift]*d.shift
		if next == unknownRow {
			if next, note = d.step(d.key(s), class); next == unknownRow && slices.Equal(d.next, d.key(s)) {
				next = s
			}
		}
		if next == s && d.repeatable(note) {
			notes[class] = 1 + note
		}
	}
	most := 0
	for _, note := range slices.Compact(slices.Sorted(slices.Values(notes[:])))[1:] {
		var set skip
		size := 0
		for b := range byte(utf8.RuneSelf) {
			if notes[d.Alphabet.ByByte[b]] == note {
				set.Add(b)
				size++
			}
		}
		if size > most {
			best, most = set, size
		}
	}
	return best
}

// repeatable reports whether a run of transitions with note does no more than its last.
func (d *DFA) repeatable(note uint32) bool {
	switch {
	case d.Traced:
		return note&traceMoves == 0
	case d.Mode == Every:
		return note == 0
	}
	return note&noteFinal == 0
}
