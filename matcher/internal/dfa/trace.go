package dfa

import (
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/internal/nfa"
	"github.com/glush/glush/internal/simd/dfastep"
)

// A Traced DFA finds captures at the speed of a DFA. Each transition's note
// points to a record of which thread each new thread came from, and of the
// capture slots that it passed. A forward scan logs the notes; walking the log
// backward from the thread that matched retraces its path.
const (
	traceMatch = 1 // a match ends before this character
	traceMoves = 2 // some thread changes its index or passes a slot: log the note
	traceAlone = 4 // only one thread is left
	// The rest of the note is the offset of the record. With traceMoves and traceAlone it is a
	// dfastep.DirectNote: any match must take that step, so until one has been logged, a Walk
	// can save its slots at once.
	traceShift = dfastep.NoteShift

	// maxTrail bounds the log.
	maxTrail = 1 << 20
)

// A record is a list with these fields. A link is two integers: the index of the old
// thread, and the slots that it passed, in the form that save takes.
const (
	patternField = 0                       // the pattern that matched
	winnerField  = 1                       // the link of the thread that matched
	linksField   = dfastep.DirectField - 1 // and on: the link of each new thread
)

// A Trail is the scratch space of Captures.
type Trail []dfastep.Step

// storeTrace stores the record of the step that b has just taken, and returns its
// note. The cache is locked.
func (d *DFA) storeTrace(b *builder, note uint32) uint32 {
	b.record = append(b.record[:0], 0, 0, 0)
	if len(b.accepts) > 0 {
		note |= traceMatch
		b.record[patternField] = b.accepts[0]
		b.record[winnerField] = b.winner.from
		b.record[winnerField+1] = d.storeSaved(b, b.winner.node)
	}
	for i, l := range b.links {
		saved := d.storeSaved(b, l.node)
		if int(l.from) != i || saved != 0 {
			note |= traceMoves
		}
		b.record = append(b.record, l.from, saved)
	}
	if note == 0 {
		return 0
	}
	if len(b.links) == 1 {
		note |= traceAlone
	}
	b.work += transitionWork/2 + threadWork*len(b.links)
	return note | uint32(d.storeList(b.record))<<traceShift
}

// storeSaved returns the slots that b passed on its way to node, in the form that save takes.
func (d *DFA) storeSaved(b *builder, node int32) int32 {
	b.list = b.walker.Saved(b.list[:0], node)
	var pair [2]int32
	if copy(pair[:], b.list) == len(b.list) && max(pair[0], pair[1]) < 1<<15 {
		return pair[0]<<16 | pair[1]
	}
	return -d.storeList(b.list)
}

// save notes at in some slots. Two, the usual case, are the halves of saved, with
// slot 0 for none, which spares a branch. For more, -saved is the offset of a list.
func (t *table) save(slots []int, saved int32, at int) {
	if saved >= 0 {
		slots[saved>>16], slots[saved&0xFFFF] = at, at
		return
	}
	for _, slot := range t.list(-saved) {
		slots[slot] = at
	}
}

// Captures finds the best match that starts at text[start] and ends by limit.
// It returns the pattern, or -1, and fills the slots: two, or all.
// It gives up, reporting false, at MaxWork or if the cache or the log overflows.
// Without a match the slots mean nothing.
func (d *DFA) Captures(slots []int, trail *Trail, text []byte, start, limit int) (pattern int, ok bool) {
	dec := &d.beginScan().decoder
	log := (*trail)[:0]
	s, resets := d.Start(text, start), d.Usage.Resets
	clearGroups(slots)
	for at := start; ; {
		if len(log) > maxTrail {
			return 0, false
		}
		log = slices.Grow(log, 16)
		input, classes := dec.input(d, text, at, limit)
		walk := *d.table.walk
		if dec.classified {
			walk.Classes, walk.Loops = classes, nil
		}
		var passed, logged int
		s, passed, logged = walk.Run(s, input, at, log[len(log):cap(log)], nil)
		at, log = dec.align(text, at+passed), slices.Grow(log[:len(log)+logged], 1)
		if passed == len(input) && at < limit {
			continue
		}
		class, width := int32(nfa.End), 0
		if at < len(text) {
			class, width, _ = dec.decode(d.table.alphabet, text, at)
		}
		next, note := d.moveAt(s, class, at)
		if note == noteStalled || d.GaveUp(next) || d.Usage.Resets != resets {
			return 0, false
		}
		if note != 0 {
			log = append(log, dfastep.Step{At: at, Note: note})
		}
		if d.Dead(next) || at >= limit || class == nfa.End {
			break
		}
		s, at = next, at+width
	}
	*trail = log
	return d.table.retrace(slots, log, start), true
}

// TryCaptures is Captures for as long as the table has the transitions. It has none of the set-up of
// a DFA, and settles most short texts.
func (c *Cache) TryCaptures(slots []int, text []byte, start, limit int) Verdict {
	t := c.current.Get()
	if t == nil {
		return Undecided
	}
	var short [8]dfastep.Step
	s, passed, logged := t.walk.Run(t.startAt(text, start), text[start:limit], start, short[:len(short)-1], clearGroups(slots))
	at := start + passed
	if at < limit && text[at] >= utf8.RuneSelf && mechanism.WideGroups.Use() {
		s, at, logged = t.walkWide(s, text, at, limit, short[:len(short)-1], logged)
	}
	if logged < len(short)-2 {
		return t.finishTry(slots, short[:logged], s, text, start, at, limit)
	}
	long := longLogs.Get().(*longLog)
	known := copy(long[:], short[:logged])
	s, passed, logged = t.walk.Run(s, text[at:limit], at, long[known:len(long)-1], nil)
	if at, logged = at+passed, known+logged; at < limit && text[at] >= utf8.RuneSelf && mechanism.WideGroups.On() {
		s, at, logged = t.walkWide(s, text, at, limit, long[:len(long)-1], logged)
	}
	v := t.finishTry(slots, long[:logged], s, text, start, at, limit)
	longLogs.Put(long)
	return v
}

// walkWide is dfastep.Walk.Run over text[at:limit], for characters that must be decoded. It adds to the so many
// steps that log has, and returns the state, the offset and the number of steps that it reaches.
func (t *table) walkWide(s ID, text []byte, at, limit int, log []dfastep.Step, logged int) (ID, int, int) {
	a, rows, stop := t.alphabet, t.rows, t.walk.Stop
	last := uint32(0) // the note of the step before, if another like it would do no more
	for at < limit && logged < len(log) {
		first := text[at]
		class, width := int32(a.ByByte[first]), 1
		switch {
		case class != nfa.Escape || first < utf8.RuneSelf:
		case first-0xC2 < 0xE0-0xC2 && at+1 < len(text) && text[at+1]^0x80 < 64:
			class, width = a.Of(rune(first&0x1F)<<6|rune(text[at+1]&0x3F)), 2
		default:
			class, width = a.Decode(text, at)
		}
		next, note := splitPair(pairAt(rows, s, 2*uint32(class)))
		if next <= stop || at+width > limit {
			break
		}
		if note != 0 {
			if note != last {
				logged++
			}
			log[logged-1].At, log[logged-1].Note = at, note
		}
		if last = note; note&traceMoves != 0 {
			last = 0
		}
		s, at = next, at+width
	}
	return s, at, logged
}

// A longLog is pooled, since clearing one on the stack would take longer than filling it.
type longLog [1024]dfastep.Step

var longLogs = sync.Pool{New: func() any { return new(longLog) }}

// finishTry takes the last step of TryCaptures, from s at text[at]. The log has room for it.
func (t *table) finishTry(slots []int, log []dfastep.Step, s ID, text []byte, start, at, limit int) Verdict {
	column := uint32(2 * nfa.End)
	if at < len(text) {
		class := int32(t.alphabet.ByByte[text[at]])
		if text[at] >= utf8.RuneSelf {
			class, _ = t.alphabet.Decode(text, at)
		}
		column = 2 * uint32(class)
	}
	next := transition(t.rows, s, column)
	if next < t.walk.Stop || next > t.walk.Stop && at < limit {
		return Undecided
	}
	log = log[:len(log)+1]
	log[len(log)-1] = dfastep.Step{At: at, Note: t.rows[s+column+1]}
	if t.retrace(slots, log, start) < 0 {
		return NoMatch
	}
	return Matched
}

// clearGroups marks all groups as unset. It returns slots, or nil if they have no groups.
func clearGroups(slots []int) []int {
	if len(slots) <= 2 {
		return nil
	}
	rest := slots
	for len(rest) > 16 {
		rest = rest[copy(rest, unset):]
	}
	for ; len(rest) >= 2; rest = rest[2:] {
		rest[0], rest[1] = -1, -1
	}
	return slots
}

// unset is slots that no thread has passed. Copying many is quicker than a loop.
var unset = slices.Repeat([]int{-1}, 256)

func (t *table) newWalk() *dfastep.Walk {
	return &dfastep.Walk{Table: t.rows, Classes: &t.alphabet.ByByte, Loops: t.lists, LoopColumn: t.columns + loopColumn, Stop: deadRow * t.stride}
}

// lastMatch returns the index of the last step with traceMatch, or -1.
func lastMatch(log []dfastep.Step) int {
	i := len(log) - 1
	for i >= 0 && log[i].Note&traceMatch == 0 {
		i--
	}
	return i
}

// retrace completes the slots from a log, which it spoils. It returns the pattern of the best match, or -1.
func (t *table) retrace(slots []int, log []dfastep.Step, start int) (pattern int) {
	last := lastMatch(log)
	if last < 0 {
		return -1
	}
	best, lists := log[last], t.lists
	record := lists[best.Note>>traceShift:][:linksField]
	if len(slots) > 2 {
		// Any match must take a step that leaves one thread, so those at the start need no retracing.
		for log = log[:last]; len(log) > 0 && log[0].Note&traceAlone != 0; log = log[1:] {
			t.save(slots, lists[log[0].Note>>traceShift+linksField+1], log[0].At)
		}
		// Backward, each note gives way to the slots that the winning thread passed there.
		thread := uint32(record[winnerField])
		for i := len(log) - 1; i >= 0; i-- {
			note := log[i].Note
			link := note>>traceShift + linksField
			if note&traceAlone == 0 { // a branch, so that these loads need not wait for each other
				link += 2 * thread
			}
			thread, log[i].Note = uint32(lists[link]), uint32(lists[link+1])
		}
		for _, step := range log {
			if step.Note != 0 {
				t.save(slots, int32(step.Note), step.At)
			}
		}
		t.save(slots, record[winnerField+1], best.At)
	}
	slots[0], slots[1] = start, best.At
	return int(record[patternField])
}
