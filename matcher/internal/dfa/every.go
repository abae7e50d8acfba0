package dfa

import "github.com/glush/glush/compile"

// A BackEnd says why Back has stopped.
type BackEnd uint8

const (
	BackDead    BackEnd = iota // no match starts earlier
	BackAtFloor                // it has come to the offset that it was to stop at
	BackGaveUp                 // at MaxWork
)

// Back returns the first offset from from on at which a match starts that ends
// at end, or -1. The DFA is an anchored Every of the reverse program.
func (d *DFA) Back(text []byte, from, end int) (int, BackEnd) {
	alphabet := d.table.alphabet
	class, _ := alphabet.Decode(text, end)
	s, dead, start := d.table.idle(class), d.id(deadRow), -1
	for at := end; ; {
		rows := d.table.rows
		for ; at > from; at-- {
			column := 2 * uint32(alphabet.ByByte[text[at-1]])
			next := transition(rows, s, column)
			if next <= dead {
				break
			}
			if rows[s+column+1] != 0 {
				start = at
			}
			s = next
		}
		class, width := alphabet.DecodeLast(text, at)
		next, note := d.move(s, class)
		if note != 0 {
			start = at
		}
		switch {
		case next == dead:
			return start, BackDead
		case d.GaveUp(next):
			return start, BackGaveUp
		case at <= from:
			return start, BackAtFloor
		}
		s, at = next, at-width
	}
}

// Collect takes an Every DFA from s over text[at:limit], and over the end of the
// text if limit lies beyond it. It calls found with the patterns that match at
// each offset, but may leave out a list that it has given before. It returns the
// state and offset that it reached.
func (d *DFA) Collect(s ID, text []byte, at, limit int, found func(patterns []int32)) (ID, int) {
	alphabet, dead := d.table.alphabet, d.id(deadRow)
	// A pattern such as \w matches at most offsets, so the scan passes over notes
	// that it has seen. This remembers them by hash; note 0 is always known.
	var seen [64]uint32
	slot := func(note uint32) *uint32 { return &seen[note*0x9E3779B1>>26] }
	for at < limit && s != dead {
		rows := d.table.rows
		for end := min(limit, len(text)); at < end; at++ {
			column := 2 * uint32(alphabet.ByByte[text[at]])
			next := transition(rows, s, column)
			if next <= dead {
				break
			}
			if note := rows[s+column+1]; note != 0 && *slot(note) != note {
				break
			}
			s = next
		}
		if at == limit {
			break
		}
		class, width := alphabet.Decode(text, at)
		resets := d.Usage.Resets
		next, note := d.move(s, class)
		if d.Usage.Resets != resets {
			clear(seen[:]) // notes have new meanings
		}
		if note != 0 && *slot(note) != note {
			*slot(note) = note
			found(d.table.list(int32(note)))
		}
		s, at = next, at+width
		if class == compile.End {
			break
		}
	}
	return s, at
}
