package dfa

import (
	"slices"
	"sync/atomic"
	"unicode/utf8"
	"unsafe"

	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/internal/nfa"
	"github.com/glush/glush/internal/simd/bytescan"
)

// Every so many bytes a scan compares its state with the one before. When they are
// the same it may be in a loop such as .*, which a vector scan can run through. The
// interval grows while that does not pay.
const (
	minInterval = 16
	maxInterval = 512
)

// loopPrice is how many bytes must have been stepped through in loops, for each
// class, before the set of one loop is worked out.
const loopPrice = 64

// A storedSet is a bytescan.ASCIISet, and then the note of its steps, as they lie in table.lists.
type storedSet [5]int32

func (s *storedSet) set() *bytescan.ASCIISet {
	// The first four integers are its 16 bytes.
	return (*bytescan.ASCIISet)(unsafe.Pointer(s))
}

func (s *storedSet) note() uint32 { return uint32(s[4]) }

// loopOf returns the offset in t.lists of the storedSet of s, or 0 if that has not been worked out.
func (t *table) loopOf(s ID) uint32 { return atomic.LoadUint32(&t.rows[s+t.columns+loopColumn]) }

// stepLoop returns the last offset of the run from text[at] on whose bytes all do what a column of s does. That leads
// back to s, so these steps do not wait for each other.
func (t *table) stepLoop(s ID, column uint32, text []byte, at int) int {
	rows, classes := t.rows, &t.alphabet.ByByte
	for loop := pairAt(rows, s, column); at+1 < len(text) && pairAt(rows, s, 2*uint32(classes[text[at+1]])) == loop; {
		at++
	}
	return at
}

// scanLoop is stepLoop by a vector scan, for a transition with a note. It stays at text[at] if s has no set for that.
func (t *table) scanLoop(s ID, note uint32, text []byte, at int) int {
	const farthest = 1 << 20 // in one scan
	stored := t.loopOf(s)
	if stored == 0 || !mechanism.AttemptLoops.Use() {
		return at
	}
	loop := (*storedSet)(t.lists[stored:])
	if loop.note() != note {
		return at
	}
	return at + bytescan.Span(text[at+1:min(len(text), at+farthest)], loop.set())
}

// skipLoop returns how far to jump from text[at:limit] in state s, and how many
// bytes to step before trying again. The jump stops on the last byte that keeps
// the DFA in s, so that stepping over it records what the others would have.
func (d *DFA) skipLoop(s ID, text []byte, at, limit, interval int) (to, nextInterval int) {
	stored := d.table.loopOf(s)
	if stored == 0 {
		stored = d.learnLoop(s, limit-at)
	}
	n := 0
	if stored != 0 {
		n = bytescan.Span(text[at:limit], (*storedSet)(d.table.lists[stored:]).set())
	}
	if n < minInterval {
		return at + max(0, n-1), min(2*interval, maxInterval)
	}
	return at + n - 1, minInterval
}

// learnLoop stores the loop set of s if that is likely to pay, with so many bytes
// left to read. It returns the offset of the set, or 0. It changes no ID.
func (d *DFA) learnLoop(s ID, left int) (stored uint32) {
	c := d.cache
	price := int32(loopPrice * min(len(d.table.alphabet.Classes), utf8.RuneSelf))
	if c.loopCredit.Add(int32(min(left/2, maxInterval))) < price {
		return 0
	}
	c.loopCredit.Store(0)

	c.mu.Lock()
	defer c.mu.Unlock()
	current := c.current.Get()
	if current == nil || current.index != d.table.index {
		return 0 // the table has been replaced, and s means nothing in the new one
	}
	d.table = current
	return d.storeLoop(s)
}

// storeLoop works out the loop set of s, and returns its offset. The cache is locked.
func (d *DFA) storeLoop(s ID) (stored uint32) {
	column := s + d.table.columns + loopColumn
	if stored = d.table.rows[column]; stored == 0 {
		var words storedSet
		set, note := d.loopSet(s)
		*words.set(), words[4] = set, int32(note)
		stored = uint32(d.storeList(words[:]))
		atomic.StoreUint32(&d.table.rows[column], stored)
	}
	return stored
}

// loopSet returns the largest set of bytes that keep the DFA in s with one same
// note, and that note. It adds no state. The cache is locked.
func (d *DFA) loopSet(s ID) (best bytescan.ASCIISet, bestNote uint32) {
	b := newBuilder(d.cache, d.table)
	b.locked = true
	defer func() { d.Usage.Work += b.release() }()

	// For each class with an ASCII character: 1 + the note, if the DFA stays in s.
	var notes [utf8.RuneSelf + nfa.FirstClass]uint32
	for class := nfa.FirstClass; class < min(len(notes), len(d.table.alphabet.Classes)); class++ {
		if note, stays := d.staysOn(b, s, int32(class)); stays && d.repeatable(note) {
			notes[class] = 1 + note
		}
	}
	distinct := notes
	slices.Sort(distinct[:])
	most := 0
	for _, note := range slices.Compact(distinct[:])[1:] {
		var set bytescan.ASCIISet
		size := 0
		for c := range byte(utf8.RuneSelf) {
			if notes[d.table.alphabet.ByByte[c]] == note {
				set.Add(c)
				size++
			}
		}
		if size > most {
			best, bestNote, most = set, note-1, size
		}
	}
	return best, bestNote
}

// staysOn reports whether the transition from s on class leads to s, and with which note.
func (d *DFA) staysOn(b *builder, s ID, class int32) (note uint32, stays bool) {
	t := d.table
	at := s + uint32(class)<<t.shift
	if next := t.rows[at]; next != unknownRow {
		return t.rows[at+t.shift] * t.shift, next == s
	}
	to := b.transition(t.key(s), class)
	if b.question != nil {
		return 0, false
	}
	stays = d.id(to.row) == s
	if to.row == newState {
		stays = slices.Equal(b.next, t.key(s))
	}
	if !stays {
		return 0, false
	}
	return d.storeNote(b, to.note), true
}

// repeatable reports whether a run of transitions with note does no more than its last.
func (d *DFA) repeatable(note uint32) bool {
	switch {
	case d.cache.config.Traced:
		return note&traceMoves == 0
	case d.cache.config.Mode == Every || d.cache.config.Mode == Which:
		return note == 0
	}
	return note&noteFinal == 0
}
