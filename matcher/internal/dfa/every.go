package dfa

import "github.com/glush/glush/compile"

// Back returns the first offset from from on at which a match starts that ends
// at end, or -1. The DFA is an anchored Every of the reverse program.
func (d *DFA) Back(text []byte, from, end int) int {
	class, _ := d.Alphabet.Decode(text, end)
	s, dead, start := d.idle(class), d.id(deadRow), -1
	for at := end; ; {
		table, classes := d.table, &d.Alphabet.ByByte
		for ; at > from; at-- {
			move := s + 2*uint32(classes[text[at-1]])
			if table[move] <= dead {
				break
			}
			if s = table[move]; table[move+1] != 0 {
				start = at
			}
		}
		class, width := d.Alphabet.DecodeLast(text, at)
		next, note := d.move(s, class)
		if note != 0 {
			start = at
		}
		if next == dead || at <= from {
			return start
		}
		s, at = next, at-width
	}
}

// Collect takes an Every DFA from s over text[at:limit], and over the end of the
// text if limit lies beyond it. It calls found with the patterns that match at
// each offset, and returns the state and offset that it reached.
func (d *DFA) Collect(s ID, text []byte, at, limit int, found func(patterns []int32)) (ID, int) {
	dead := d.id(deadRow)
	for at < limit && s != dead {
		table, classes := d.table, &d.Alphabet.ByByte
		for end := min(limit, len(text)); at < end; at++ {
			move := s + 2*uint32(classes[text[at]])
			if table[move] <= dead || table[move+1] != 0 {
				break
			}
			s = table[move]
		}
		if at == limit {
			break
		}
		class, width := d.Alphabet.Decode(text, at)
		next, note := d.move(s, class)
		if note != 0 {
			found(d.stored(int32(note)))
		}
		if s, at = next, at+width; class == compile.End {
			break
		}
	}
	return s, at
}
