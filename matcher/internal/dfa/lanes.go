package dfa

import (
	"bytes"
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/glush/glush/compile"
	"github.com/glush/glush/internal/simd"
)

// PieceSize is how many bytes Lanes takes at once.
const PieceSize = simd.Lanes * simd.LaneSize

// laneChunk is how far the lanes run before they are checked for a transition
// that the table lacks. It divides simd.LaneSize.
const laneChunk = simd.LaneSize / 13

// Marks is the scratch space of Lanes.
type Marks struct {
	bytes [PieceSize]byte
	hits  [simd.LaneSize / 64]simd.Hit
	odd   *simd.Filter
	wide  bool // the last piece had many bytes to decode
}

// NewMarks returns scratch space for Lanes.
func NewMarks() *Marks {
	var odd simd.Probe
	for b := 1; b < 256; b += 2 {
		odd.Buckets[b] = 1
	}
	return &Marks{odd: simd.NewFilter([]simd.Probe{odd})}
}

// Lanes runs a Decide DFA for lines over the lines that start in PieceSize bytes
// from text[first], itself the start of a line, with several cursors at once. The
// text must be at least that long; the last piece overlaps the one before.
//
// It appends the end of each accepted line to ends, and returns where the next
// line starts. It does nothing and returns first if the cache is emptied meanwhile.
// Slow is how many bytes had to be read again by one cursor.
func (d *DFA) Lanes(ends []int, m *Marks, text []byte, first int) (_ []int, next, slow int) {
	at := min(first, len(text)-PieceSize)
	piece, flushes, known := text[at:at+PieceSize], d.flushes, len(ends)

	// A lane starts within a line, which it leaves to the lane before it.
	var states [simd.Lanes]ID
	var over [simd.Lanes]int // how far a wide character reached into the next chunk
	for lane := range states {
		states[lane] = d.id(deadRow)
	}
	if at == first {
		states[0] = d.Start(nil, 0)
	}
	classes, classed, tried := &d.Alphabet.ByByte, false, m.wide
	if m.wide {
		skip := min(align(text, at)-at, utf8.UTFMax-1) // bytes that the first lane ignores
		if at == first {
			skip = 0
		}
		copy(m.bytes[:skip], []byte{compile.Skip, compile.Skip, compile.Skip})
		if m.wide, classed = d.Classifier.classify(m.bytes[skip:], text, at+skip); classed {
			piece, classes = m.bytes[:], &itself
		}
	}
	for from := 0; from < simd.LaneSize; from += laneChunk {
		before := states
		simd.StepLanes(d.table, classes, &states, piece[from:], m.bytes[from:], laneChunk)
		for lane, s := range states {
			i := lane*simd.LaneSize + from
			if s >= d.id(deadRow) {
				over[lane] = 0
				continue
			}
			if classed {
				over[lane] = align(text, at+i) - at - i
			}
			states[lane], over[lane] = d.mark(m.bytes[i:i+laneChunk], before[lane], text[at+i:], over[lane])
			if slow += laneChunk; d.flushes != flushes {
				return ends, first, slow
			}
		}
	}

	for lane, s := range states {
		from := lane * simd.LaneSize
		n, _ := m.odd.Scan(m.hits[:], m.bytes[from:from+simd.LaneSize], 0)
		for _, h := range m.hits[:n] {
			for mask := h.Mask; mask != 0; mask &= mask - 1 {
				ends = append(ends, at+from+h.Base+bits.TrailingZeros64(mask))
			}
		}
		rest := at + from + simd.LaneSize + over[lane]
		if classed {
			rest = align(text, rest)
		}
		if rest == len(text) && text[rest-1] == d.Program.Terminator {
			next = rest
			break
		}
		end, hit := d.Line(s, text, rest)
		if d.flushes != flushes {
			return ends[:known], first, slow
		}
		if next = end + 1; hit {
			ends = append(ends, end)
		}
	}
	if slow > PieceSize/8 && !tried {
		m.wide, slow = true, 0
	}
	old, _ := slices.BinarySearch(ends[known:], first)
	return slices.Delete(ends, known, known+old), next, slow
}

// mark does for one lane what simd.StepLanes does, from text[at] on, but builds
// and decodes. It returns how far it read past len(marks).
func (d *DFA) mark(marks []byte, s ID, text []byte, at int) (ID, int) {
	clear(marks)
	for at < len(marks) {
		class, width := d.Alphabet.Decode(text, at)
		s, _ = d.move(s, class)
		marks[at] = byte(s)
		at += width
	}
	return s, at - len(marks)
}

// Line takes a Decide DFA for lines from s at text[at] to the end of that line.
// It returns the offset of the end, and whether the line is accepted.
func (d *DFA) Line(s ID, text []byte, at int) (end int, hit bool) {
	end = len(text)
	if i := bytes.IndexByte(text[at:], d.Program.Terminator); i >= 0 {
		end = at + i
	}
	s, _ = d.Decide(s, text, at, end, end)
	return end, d.Finish(s)
}
