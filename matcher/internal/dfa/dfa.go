// Package dfa determinizes a position automaton lazily, as text asks for states,
// in a cache of bounded size.
//
// The transitions are one flat table. A state's ID is the offset of its row, so
// a step is one load, and the states that a scan must stop at come first, so
// noticing them is one comparison. A full cache is emptied and refilled: a step
// then costs as much as simulating the position automaton, and time stays linear.
//
// Assertions look one character ahead, so a match is seen on the transition
// that reads the character after it.
package dfa

import (
	"slices"

	"github.com/glush/glush/compile"
	"github.com/glush/glush/internal/simd"
)

// A Mode is the question that a DFA answers.
type Mode uint8

const (
	Decide  Mode = iota // is there a match (in each line, with Options.Lines)
	First               // where are the leftmost-first matches
	Longest             // where are the leftmost-longest matches
	Every               // which patterns have a match that ends at each offset
)

// Config describes a DFA.
type Config struct {
	Program    *compile.Program
	Alphabet   *compile.Alphabet
	Classifier *Classifier   // of Alphabet
	Shape      compile.Shape // with Anchored set, matches start only where a scan does
	Mode       Mode
	Budget     int // bytes

	// Traced makes an anchored First or Longest DFA serve Captures.
	Traced bool

	// Product makes a Decide DFA the product of its patterns' automata, of which
	// there are at most MaxTerms. It accepts if all of them match except those
	// whose bit is in Veto, and none of those does.
	Product bool
	Veto    int32
}

// MaxTerms is how many patterns a Product can have.
const MaxTerms = 31

// An ID names a state until the cache is next emptied.
type ID = uint32

// The first rows of a table. The first two are no states: a transition leads to
// them when it is not yet built, or when its byte must be decoded.
const (
	unknownRow = iota
	escapeRow
	deadRow    // nothing more can match (in this line)
	hitRow     // Decide: there is a match (in this line)
	lineHitRow // Decide: the line or text that just ended has a match
	idleRow    // one for each compile.Kind: no match is under way
	fixedRows  = idleRow + int(compile.Kinds)
)

// A DFA is not safe for concurrent use, unless it came from Minimize.
type DFA struct {
	Config

	table  []uint32
	stride uint32 // the length of a row
	shift  uint32 // 1 where each transition is followed by its note
	eol    int32  // the class of the line terminator, or -1
	states []state
	frozen bool

	keys  []int32 // the states' keys, end to end
	index []ID    // the states by hash of key, with open addressing
	lists []int32 // what the notes of Every and Traced point to
	skips []skip

	builder
	record record
	lens   lens

	// pinned is renumbered rather than lost when the cache is emptied.
	pinned  ID
	flushes int
	built   int64 // transitions computed, and
	read    int64 // bytes scanned, since Thrashing last gave a verdict
	judged  int   // flushes at that time
}

type state struct {
	key, end uint32 // its key is keys[key:end]
	skip     uint32 // 1 + its index in skips, or 0
	restart  [2]ID  // see Restart
}

// A skip is the bytes on which a state stays as it is, all with the same note.
type skip = simd.ASCIISet

// New returns a DFA with an empty cache.
func New(c Config) *DFA {
	d := &DFA{Config: c, eol: -1}
	if c.Mode != Decide {
		d.shift = 1
	} else if c.Program.Lines {
		d.eol = c.Alphabet.Of(rune(c.Program.Terminator))
	}
	// Rows are even, with room for lineHitRow alone to have an odd ID.
	d.stride = (uint32(len(c.Alphabet.Classes))<<d.shift + 2) &^ 1
	d.Budget = min(d.Budget, 1<<30)
	d.builder = newBuilder(c.Program)
	d.index = make([]ID, 32)
	d.clear()
	return d
}

func (d *DFA) id(row int) ID {
	if row == lineHitRow {
		return uint32(row)*d.stride + 1
	}
	return uint32(row) * d.stride
}

// Dead reports whether nothing more can match from s.
func (d *DFA) Dead(s ID) bool { return s == deadRow*d.stride }

// Hit reports whether a Decide DFA in s has found a match.
func (d *DFA) Hit(s ID) bool { return s-hitRow*d.stride <= d.stride+1 }

// LineHit reports whether it has also read the end of that match's line.
func (d *DFA) LineHit(s ID) bool { return s&1 != 0 }

// Idle reports whether no match is under way in s.
func (d *DFA) Idle(s ID) bool { return s-idleRow*d.stride < uint32(compile.Kinds)*d.stride }

// Start returns the state in which to start at text[at].
func (d *DFA) Start(text []byte, at int) ID {
	class := int32(compile.End)
	if at > 0 {
		if class = int32(d.Alphabet.ByByte[text[at-1]]); class == compile.Escape {
			class, _ = d.Alphabet.DecodeLast(text, at)
		}
	}
	return d.idle(class)
}

func (d *DFA) idle(after int32) ID {
	return (idleRow + uint32(d.Alphabet.Classes[after].Kind)) * d.stride
}

// move returns the transition from s on class, building it if need be.
func (d *DFA) move(s ID, class int32) (next ID, note uint32) {
	at := s + uint32(class)<<d.shift
	if next = d.table[at]; next == unknownRow {
		return d.build(s, class)
	}
	return next, d.table[at+d.shift]
}

// clear leaves only the fixed rows.
func (d *DFA) clear() {
	d.table, d.states, d.keys = d.table[:0], d.states[:0], d.keys[:0]
	d.lists, d.skips = append(d.lists[:0], 0), d.skips[:0]
	clear(d.index)
	clear(d.seeds)
	clear(d.listAt)
	d.mapBytes = 0
	for row := range fixedRows {
		kind := compile.Kind(max(0, row-idleRow))
		if row == lineHitRow {
			kind = d.Alphabet.Classes[compile.End].Kind
		}
		key := [headLen]int32{int32(kind) | seeding}
		d.addRow(key[:])
		if row >= idleRow {
			*d.slot(key[:]) = d.id(row)
		}
	}
	d.table[compile.Escape] = unknownRow
	lineHit := d.table[d.id(lineHitRow):][:d.stride-1]
	clear(lineHit)
	lineHit[compile.Escape], lineHit[compile.Skip] = d.id(escapeRow), d.id(lineHitRow)
	for _, row := range [...]int{escapeRow, deadRow, hitRow} {
		for class := range uint32(len(d.Alphabet.Classes)) {
			d.table[d.id(row)+class<<d.shift] = d.id(row)
		}
	}
	if d.Mode == Decide {
		d.table[d.id(hitRow)+compile.End] = d.id(lineHitRow)
	}
	if d.eol >= 0 {
		d.table[d.id(hitRow)+uint32(d.eol)] = d.id(lineHitRow)
		d.table[d.id(deadRow)+uint32(d.eol)] = d.idle(compile.End)
	}
}

func (d *DFA) addRow(key []int32) ID {
	s := ID(len(d.table))
	d.table = append(roomFor(d.table, int(d.stride)), make([]uint32, d.stride)...)
	d.table[s+compile.Escape], d.table[s+compile.Skip<<d.shift] = d.id(escapeRow), s
	d.keys = append(roomFor(d.keys, len(key)), key...)
	d.states = append(roomFor(d.states, 1), state{key: uint32(len(d.keys) - len(key)), end: uint32(len(d.keys))})
	return s
}

// roomFor makes room for n more elements by doubling: append's gentler growth
// would touch several times as many fresh pages while a cache fills.
func roomFor[T uint32 | int32 | state](s []T, n int) []T {
	if cap(s)-len(s) >= n {
		return s
	}
	return append(make([]T, 0, 2*len(s)+n), s...)
}

func (d *DFA) key(s ID) []int32 {
	st := &d.states[s/d.stride]
	return d.keys[st.key:st.end]
}

// slot returns the place in the index that holds the state with key, or would.
func (d *DFA) slot(key []int32) *ID {
	h := uint64(0)
	for _, k := range key {
		h = (h + uint64(k)) * 0x9E3779B97F4A7C15
		h ^= h >> 29
	}
	for i := uint32(h >> 32); ; i++ {
		slot := &d.index[i&uint32(len(d.index)-1)]
		if *slot == 0 || slices.Equal(d.key(*slot), key) {
			return slot
		}
	}
}

// intern returns the state with key, which must not point into d.keys.
func (d *DFA) intern(key []int32) ID {
	slot := d.slot(key)
	if *slot != 0 {
		return *slot
	}
	s := d.addRow(key)
	*slot = s
	if 2*len(d.states) > len(d.index) {
		d.index = make([]ID, 2*len(d.index))
		for row := idleRow; row < len(d.states); row++ {
			*d.slot(d.key(d.id(row))) = d.id(row)
		}
	}
	return s
}

// size returns the bytes that the cache has in use.
func (d *DFA) size() int {
	return 4*(len(d.table)+len(d.keys)+len(d.lists)) + 32*len(d.states) + d.mapBytes
}

// makeRoom empties a full cache, and returns the new ID of s.
func (d *DFA) makeRoom(s ID) ID {
	if d.size() <= d.Budget {
		return s
	}
	d.flushes++
	keep := [...]*ID{&s, &d.pinned}
	for i, id := range keep {
		d.kept[i] = append(d.kept[i][:0], d.key(*id)...)
	}
	d.clear()
	for i, id := range keep {
		if *id >= d.id(fixedRows) {
			*id = d.intern(d.kept[i])
		}
	}
	return s
}

// Thrashing is told of each n bytes scanned. It reports whether the cache has
// just been emptied before its transitions had paid for themselves.
func (d *DFA) Thrashing(n int) bool {
	if d.frozen {
		return false
	}
	if d.read += int64(n); d.flushes == d.judged {
		return false
	}
	thrashing := d.read < 64*d.built
	d.read, d.built, d.judged = 0, 0, d.flushes
	return thrashing
}
