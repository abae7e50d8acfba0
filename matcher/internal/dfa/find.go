package dfa

import (
	"math/bits"
	"slices"

	"github.com/glush/glush/compile"
)

// A Match is a match found by a First or Longest DFA.
type Match struct {
	Start, End int
	note       uint32
}

// Sure reports whether Start is the start. If not it is a lower bound, for Back.
func (m *Match) Sure() bool { return m.note&noteOrigin != 0 }

// Known returns a Match whose start is sure.
func Known(start, end int) Match { return Match{start, end, noteOrigin} }

// A Search is a First or Longest DFA's progress through a text. Only one Search
// at a time may use a DFA.
type Search struct {
	At    int
	State ID
	// Best is the best match so far, with End -1 if there is none. No match can
	// start before Best.Start.
	Best Match
	// Doomed is set while State may have doomed threads; see Restart.
	Doomed bool
}

// Begin starts a search at text[at].
func (d *DFA) Begin(c *Search, text []byte, at int) {
	*c = Search{At: at, State: d.Start(text, at), Best: Match{Start: at, End: -1}}
}

// Find advances c over text[c.At:limit], stores in out the matches that are final
// as soon as they end, and returns their number. It stops as Decide does, and
// when out is full. If c is then Dead, c.Best is the next match, if it has one.
func (d *DFA) Find(c *Search, text []byte, limit, leave int, out []Match) int {
	n, dead, l := 0, d.id(deadRow), d.freshLens()
	for stretch, retry := minStretch, 0; c.At < limit && n < len(out); {
		stop, end := dead+1, min(limit, c.At+min(stretch, chunk))
		if c.At >= leave {
			stop = d.id(fixedRows)
		} else {
			end = min(end, leave)
		}
		view, classes := l.view(d.Classifier, text, c.At, end)
		before, steps := c.State, d.record.run(d.table, classes, c.State, stop, view)
		if steps > 0 {
			n = d.takeRecord(c, steps, out, n)
			c.At = l.align(text, c.At)
		}
		switch {
		case n == len(out):
		case steps < len(view):
			for more := true; more && c.At < limit && n < len(out); {
				c.State, c.At = d.plainSteps(l, c.State, text[:limit], c.At)
				class, width, again := l.decode(d.Alphabet, text, c.At)
				next, note := d.move(c.State, class)
				n, more = d.take(c, next, note, out, n), again
				if c.At += width; next == dead || c.At > leave && d.Idle(next) {
					return n
				}
			}
		case c.State == before && limit-c.At > minStretch && c.At >= retry && !l.classed:
			c.At, stretch = d.skip(c.State, text, c.At, limit, stretch)
			retry = c.At + stretch
		default:
			stretch = max(stretch, min(2*stretch, chunk))
		}
	}
	return n
}

// take records one transition at c.At.
func (d *DFA) take(c *Search, next ID, note uint32, out []Match, n int) int {
	if note&noteFinal != 0 {
		out[n] = Match{c.Best.Start, c.At, note}
		c.Best.End, c.Doomed = -1, false
		n++
	} else if note&noteMatch != 0 {
		c.Best.End, c.Best.note, d.pinned = c.At, note, next
	}
	if note&noteBegan != 0 {
		c.Best.Start = c.At
	}
	c.State = next
	return n
}

// chunk is the most steps that a scan takes before it looks at their notes.
const chunk = 64

// A record is the steps of one chunk. Where matches start and end is no more
// predictable than the text, so the loop that steps only writes things down, at
// places that do not depend on the text. In the masks, bit 0 is for the last step.
type record struct {
	moves          [chunk]uint32 // the place of each transition in the table
	finals, begans uint64
	matches        uint64
}

// run steps from s over text, or until a step would lead below stop, and returns
// the number of steps.
func (r *record) run(table []uint32, classes *[256]uint16, s, stop ID, text []byte) (steps int) {
	var finals, begans, matches uint64
	for ; steps < len(text); steps++ {
		move := s + 2*uint32(classes[text[steps]])
		note := uint64(table[move+1])
		if s = table[move]; s < stop {
			break
		}
		r.moves[steps%chunk] = move
		finals, begans, matches = 2*finals+note/noteFinal, 2*begans+note/noteBegan&1, 2*matches+note&noteMatch
	}
	r.finals, r.begans, r.matches = finals, begans, matches
	return steps
}

// takeRecord is take for each step of d.record, until out is full.
func (d *DFA) takeRecord(c *Search, steps int, out []Match, n int) int {
	r := &d.record
	last, start, begans, matches := c.At+steps-1, c.Best.Start, r.begans, r.matches
	move := func(back int) uint32 { return r.moves[uint(steps-1-back)%chunk] }
	rewind := 0
	for finals := r.finals; finals != 0; {
		back := bits.Len64(finals) - 1
		later := uint64(1)<<(back&63) - 1
		if before := begans >> (back & 63) >> 1; before != 0 {
			start = last - back - 1 - bits.TrailingZeros64(before)
		}
		out[n] = Match{start, last - back, d.table[move(back)+1]}
		finals, matches = finals&later, matches&later
		c.Best.End, c.Doomed = -1, false
		if n++; n == len(out) {
			rewind, matches = back, 0
			break
		}
	}
	if begans >>= rewind & 63; begans != 0 {
		start = last - rewind - bits.TrailingZeros64(begans)
	}
	c.At, c.State, c.Best.Start = last+1-rewind, d.table[move(rewind)], start
	if matches != 0 {
		back := bits.TrailingZeros64(matches)
		c.Best.End, c.Best.note, d.pinned = last-back, d.table[move(back)+1], d.table[move(back)]
	}
	return n
}

// End tells c that the text ends at c.At, which leaves it Dead.
func (d *DFA) End(c *Search) {
	next, note := d.move(c.State, compile.End)
	d.take(c, next, note, nil, 0)
}

// rereadLimit is how far past a match a search may have read for the next one
// simply to read that again.
const rereadLimit = 16

// Restart begins the search after the Dead c, at text[at]: the end of c.Best or,
// if that is empty, the next character.
//
// Threads that outlived the match and found no better one are doomed: they cannot
// match whenever they started. The next search keeps them, only to drop threads
// of its own that meet them, so each byte is read again at most once per position.
// Otherwise .*[^A-Z]|[A-Z] would read a run of A to its end for every match.
func (d *DFA) Restart(c *Search, text []byte, at int) {
	end, worth := c.Best.End, c.Doomed || c.At-c.Best.End > rereadLimit
	d.Begin(c, text, at)
	if !worth || d.pinned < d.id(fixedRows) {
		return
	}
	flags, way := d.key(c.State)[flagsAt], 0
	if at == end {
		flags, way = flags|ahead, 1
	}
	c.Doomed = true
	if s := d.states[d.pinned/d.stride].restart[way]; s != 0 && d.key(s)[flagsAt] == flags {
		c.State = s
		return
	}
	d.makeRoom(d.pinned)
	d.next = append(append(d.next[:0], flags, 0, 0), d.key(d.pinned)[headLen:]...)
	slices.Sort(d.next[headLen:])
	d.next = d.next[:headLen+len(slices.DeleteFunc(d.next[headLen:], func(t int32) bool { return t == gap }))]
	d.next[doomedAt] = int32(len(d.next) - headLen)
	c.State = d.intern(d.next)
	d.states[d.pinned/d.stride].restart[way] = c.State
}

// Threads is the matches under way in a Search, apart from any cache.
type Threads []int32

// Threads returns the matches under way in c, or nil if there are none.
func (d *DFA) Threads(c *Search) Threads {
	key := d.key(c.State)
	if len(key) == headLen+int(key[doomedAt]) {
		return nil
	}
	key = slices.Clone(key)
	key[flagsAt] &^= seeding
	return key
}

// Resume starts a search at offset at that goes on with t, and starts no other
// match. The first match that it gives is the only one that means anything.
func (d *DFA) Resume(c *Search, t Threads, at int) {
	d.makeRoom(unknownRow)
	*c = Search{At: at, State: d.intern(t), Best: Match{Start: at, End: -1}}
}
