package pwm

import (
	"math"
	"math/bits"

	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/internal/simd"
	"github.com/glush/glush/internal/simd/dnascan"
)

// The kernel's time grows with the number of matrices. But most have a core of ten positions
// that few strings can fill without losing more than a hit may. An index lists those strings for
// all matrices together, so that one look-up for each letter of the text finds every candidate.

const coreLength = dnascan.KeyLength

// An index says which words may have a string as their core.
type index struct {
	words *dnascan.StringMap // a wordList for each string that some word may have
	links []link
	costs []dnascan.CostTable // by word, for the letters around its core
}

// A wordList is the index of its only word or, with the bit linked, that of its first link.
type wordList = uint32

const linked = 1 << 31

type link struct {
	word uint32
	rest wordList
}

// Times, in nanoseconds. Tests change them.
var (
	lookUpTime    = 1.0  // for a letter of the text
	candidateTime = 15.0 // to find and score one
)

// probeTime returns the nanoseconds that one probe of the kernel takes for a letter of the text.
func probeTime() float64 {
	switch simd.Active() {
	case simd.AVX512:
		return 0.005
	case simd.AVX2:
		return 0.009
	case simd.Generic:
		return 0.1 // It takes more, but the index would grow large.
	}
	return 0.03
}

// planIndex gives the index those words for which that is quicker, and leaves the rest to the kernel.
func (s *Set) planIndex() {
	const mostEntries = 1 << 23
	var (
		entries []coreEntry
		rest    []int
		saved   float64
	)
	most := 0.0
	for i := range s.words {
		s.scanned, most = append(s.scanned, i), most+float64(len(s.words[i].probes))*probeTime()
	}
	if most <= lookUpTime || !mechanism.CoreIndex.On() {
		return
	}
	for i := range s.words {
		w, n := &s.words[i], len(entries)
		kernelTime := float64(len(w.probes)) * probeTime()
		room := min(kernelTime/candidateTime*dnascan.Keys, float64(mostEntries-n))
		var fits bool
		if entries, fits = w.appendCores(entries, i, int(room)); fits {
			saved += kernelTime - candidateTime*float64(len(entries)-n)/dnascan.Keys
		} else {
			entries, rest = entries[:n], append(rest, i)
		}
	}
	if saved > lookUpTime {
		mechanism.CoreIndex.Ran()
		s.index, s.scanned = newIndex(entries, s.words), rest
	}
}

type coreEntry struct {
	code uint32
	word uint32
}

// appendCores appends the strings that the core of w can be in a hit, unless those are more than room.
func (w *word) appendCores(entries []coreEntry, word, room int) (_ []coreEntry, fits bool) {
	offset, _ := w.mostTelling(w.deficits, coreLength)
	w.core = offset
	var columns [coreLength][4]int32 // Beyond a short word any letter will do.
	copy(columns[:], w.deficits[offset:])
	end := len(entries) + room
	var extend func(code uint32, length int, deficit int64)
	extend = func(code uint32, length int, deficit int64) {
		if length == coreLength {
			entries = append(entries, coreEntry{code, uint32(word)})
			return
		}
		for base, more := range columns[length] {
			if deficit+int64(more) <= w.limit && len(entries) <= end {
				extend(code|uint32(base)<<(2*length), length+1, deficit+int64(more))
			}
		}
	}
	extend(0, 0, 0)
	return entries, len(entries) <= end
}

func newIndex(entries []coreEntry, words []word) *index {
	const none = math.MaxUint32
	codes := func(yield func(uint32) bool) {
		for _, e := range entries {
			if !yield(e.code) {
				return
			}
		}
	}
	x := &index{words: dnascan.NewStringMap(codes, none)}
	for _, e := range entries {
		if list := x.words.Value(e.code); *list == none {
			*list = e.word
		} else {
			x.links = append(x.links, link{e.word, *list})
			*list = linked | uint32(len(x.links)-1)
		}
	}
	for i := range words {
		x.costs = append(x.costs, words[i].costsAroundCore())
	}
	return x
}

// findCores returns a window for each word that may have its core at one of so many places, or of a few more.
// Its Table is the index of the word.
func (x *index) findCores(buffer []dnascan.Window, packed []byte, places int) []dnascan.Window {
	found := x.words.AppendWindows(buffer[:0], packed, (places+63)/64*64)
	// Which strings have several words cannot be predicted, so that is no branch.
	for first := 0; first < len(found); {
		some, several := found[first:min(first+64, len(found))], uint64(0)
		for i := len(some) - 1; i >= 0; i-- {
			several = 2*several + uint64(some[i].Table/linked)
		}
		for ; several != 0; several &= several - 1 {
			c := &found[first+bits.TrailingZeros64(several)]
			l := x.links[c.Table-linked]
			c.Table = l.word
			found = append(found, dnascan.Window{Place: c.Place, Table: l.rest})
		}
		first += len(some)
	}
	return found
}
