package dfa

// An Attempt is the outcome of looking at one candidate.
type Attempt struct {
	// At is where no match is under way again, or -1 if the attempt has been broken off.
	At int
	// Start is that of a match that ends at At, as in a Match; or -1.
	Start int
	note  uint32
}

// Match returns the match of an attempt that has one.
func (a Attempt) Match() Match { return Match{Start: a.Start, End: a.At, note: a.note} }

// attemptReach is how far past its factor an attempt reads. Find is better at long matches.
const attemptReach = 192

// Try takes a First or Longest DFA from no match under way at text[from], until it has a
// match that is final, or has none under way beyond leave. It has none of the set-up of Find,
// and settles most candidates of a prefilter. It breaks off at anything unusual.
func (d *DFA) Try(text []byte, from, leave int) Attempt {
	t := d.table
	rows, classes, dead, busy := t.rows, &t.alphabet.ByByte, deadRow*t.stride, uint32(fixedRows)*t.stride
	s, start := d.Start(text, from), from
	if leave < len(text)-attemptReach {
		text = text[:leave+attemptReach]
	}
	for at := from; uint(at) < uint(len(text)); at++ {
		column := 2 * uint32(classes[text[at]])
		next := transition(rows, s, column)
		if next <= dead {
			break
		}
		note := rows[s+column+1]
		switch {
		case note&noteFinal != 0:
			return Attempt{at, start, note}
		case next < busy && at >= leave:
			return Attempt{At: at + 1, Start: -1}
		case next == s && next >= busy:
			// Within a loop the state is known, so these steps do not wait for each other.
			for loop := pairAt(rows, s, column); at+1 < len(text) && pairAt(rows, s, 2*uint32(classes[text[at+1]])) == loop; {
				at++
			}
		}
		if note&noteBegan != 0 {
			start = at
		}
		s = next
	}
	return Attempt{At: -1}
}
