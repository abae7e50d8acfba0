// Package runs finds the matches of a pattern that is one run of characters, such as \w+,
// [A-Z][a-z]{2,9} or "[^"]*". Such patterns cut texts into tokens, so their matches are dense,
// and an automaton would spend its time on every byte or on starting anew for each.
//
// A kernel turns 64 bytes into two words: a bit for each byte that opens a match, and one for each
// that stops a run. The ends of a match are then the next bit of one word and of the other.
// No match can start within a run that has failed, so no byte is looked at twice.
package runs

import (
	"math/bits"
	"unicode/utf8"

	"github.com/glush/glush/internal/simd"
	"github.com/glush/glush/matcher/internal/dfa"
)

// A Shape is a pattern of one opening character, a run of some number of others, and perhaps
// a closing character that is not one of those. It is immutable.
type Shape struct {
	classes     [2]simd.ByteClass
	least, most int // characters in the run

	closed  bool
	decodes bool // the bounds tell a character of the run from its bytes
	closer  simd.ASCIISet
}

// The indexes of the classes, and of their masks.
const (
	openers = iota
	stoppers
)

// A Report says how far Find has come.
type Report struct {
	Found int  // matches
	Tried int  // openers
	Next  int  // no further match starts before
	Stuck bool // whether one starts there depends on the text still to come
}

// blockWords is how many times 64 bytes are classified at once.
const blockWords = 16

// Find stores in out the matches that start in text[from:until], as far as they fit.
// Unless final is set, the text goes on.
func (s *Shape) Find(text []byte, from, until int, final bool, out []dfa.Match) Report {
	r := Report{Next: from}
	var room [blockWords][2]uint64
	// Blocks grow with the room for matches, so that the first is found at little cost.
	for size := 64 * min(len(out), blockWords); r.Next < until && r.Found < len(out) && !r.Stuck; size = min(4*size, 64*blockWords) {
		block := text[r.Next:min(until, r.Next+size)]
		masks := room[:(len(block)+63)/64]
		simd.Masks(masks, block, &s.classes)
		if last, rest := &masks[len(masks)-1], len(block)%64; rest > 0 {
			last[openers] &= 1<<rest - 1
			last[stoppers] &= 1<<rest - 1
		}
		s.findInBlock(&r, text, masks, r.Next+len(block), final, out)
	}
	return r
}

// findInBlock is Find for the text that masks stand for, which is from r.Next up to limit.
func (s *Shape) findInBlock(r *Report, text []byte, masks [][2]uint64, limit int, final bool, out []dfa.Match) {
	first, next, n, tried := r.Next, r.Next, r.Found, 0
	for i := range masks {
		base := first + 64*i
		if masks[i][openers] == 0 {
			continue
		}
		for open := masks[i][openers] & bitsFrom(next-base); open != 0; open &= bitsFrom(next - base) {
			start := base + bits.TrailingZeros64(open)
			var end int
			// The bits above the lowest of open are those of open^-open.
			if stop := masks[i][stoppers] & (open ^ -open); stop != 0 {
				end = base + bits.TrailingZeros64(stop)
			} else if end = s.endOfRun(text, masks[i+1:], min(base+64, limit), limit, start); end == len(text) && !final {
				*r = Report{Found: n, Tried: r.Tried + tried, Next: start, Stuck: true}
				return
			}
			tried++
			var matches bool
			if next, matches = s.finish(text, start, end); !matches {
				continue
			}
			out[n] = dfa.Known(start, next)
			if n++; n == len(out) {
				*r = Report{Found: n, Tried: r.Tried + tried, Next: next}
				return
			}
		}
	}
	*r = Report{Found: n, Tried: r.Tried + tried, Next: max(next, limit)}
}

// bitsFrom returns a word that has the bits from an index on, which may lie outside it.
func bitsFrom(index int) uint64 { return ^uint64(0) << uint(max(index, 0)) }

// endOfRun returns where the run after the opener at start ends, or any offset that is
// past its upper bound if nothing closes it. It is known to reach at, for which masks go on up to limit.
func (s *Shape) endOfRun(text []byte, masks [][2]uint64, at, limit, start int) int {
	for i := range masks {
		if stop := masks[i][stoppers]; stop != 0 {
			return at + 64*i + bits.TrailingZeros64(stop)
		}
	}
	if !s.closed {
		text = text[:start+1+min(len(text)-start-1, s.most)]
	}
	var room [blockWords][2]uint64
	for at, size := limit, 64; at < len(text); at, size = at+size, min(4*size, 64*blockWords) {
		block := text[at:min(len(text), at+size)]
		simd.Masks(room[:], block, &s.classes)
		for i := range (len(block) + 63) / 64 {
			if stop := room[i][stoppers]; stop != 0 {
				return min(len(text), at+64*i+bits.TrailingZeros64(stop))
			}
		}
	}
	return len(text)
}

// finish reports whether there is a match at start, whose run goes up to end. It returns the
// end of the match, or else where to look for the next.
func (s *Shape) finish(text []byte, start, end int) (next int, matches bool) {
	length := end - start - 1
	if !s.closed && !s.decodes {
		return start + 1 + min(length, s.most), length >= s.least
	}
	return s.finishSlowly(text, start, end)
}

func (s *Shape) finishSlowly(text []byte, start, end int) (next int, matches bool) {
	length := end - start - 1
	if s.closed && (end == len(text) || !s.closer.Has(text[end])) {
		return end, false
	}
	if s.decodes && (length > s.most || length < utf8.UTFMax*s.least) {
		length = utf8.RuneCount(text[start+1 : end])
	}
	if matches = s.least <= length && length <= s.most; matches && s.closed {
		end++
	}
	return end, matches
}
