package dfa

import "github.com/glush/glush/compile"

// A Traced DFA finds captures at the speed of a DFA. Each transition's note
// points to a record of which thread each new thread came from, and of the
// capture slots that it passed. A forward scan logs the notes; walking the log
// backward from the thread that matched retraces its path.
const (
	traceMatch = 1 // a match ends before this character
	traceMoves = 2 // some thread changes its index or passes a slot: log the note
	traceAlone = 4 // only one thread is left
	traceShift = 3 // the rest of the note is the offset of the record

	// maxTrail bounds the log.
	maxTrail = 1 << 20
)

// A record is a list with these fields. A link is two integers: the index of the old
// thread, and the slots that it passed, in the form that save takes.
const (
	patternField = 0 // the pattern that matched
	winnerField  = 1 // the link of the thread that matched
	linksField   = 3 // and on: the link of each new thread
)

// A Trail is the scratch space of Captures.
type Trail []traceStep

type traceStep struct {
	at   int
	note uint32
}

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
// It returns the pattern, or -1, and fills the slots: two, or all, set to -1.
// It gives up, reporting false, at MaxWork or if the cache or the log overflows.
// Without a match the slots mean nothing.
func (d *DFA) Captures(slots []int, trail *Trail, text []byte, start, limit int) (pattern int, ok bool) {
	dec := &d.beginScan().decoder
	t := tracer{slots: slots, log: (*trail)[:0]}
	s, resets := d.Start(text, start), d.Usage.Resets
	for at := start; ; {
		if len(t.log) > maxTrail {
			return 0, false
		}
		input, classes := dec.input(d, text, at, min(limit, at+maxInterval/2))
		before := s
		var steps int
		s, steps = t.run(d.table, classes, s, input, at)
		at = dec.align(text, at+steps)
		if steps == len(input) && at < limit {
			if s == before && !dec.classified {
				at, _ = d.skipLoop(s, text, at, limit, 0)
			}
			continue
		}
		class, width := int32(compile.End), 0
		if at < len(text) {
			class, width, _ = dec.decode(d.table.alphabet, text, at)
		}
		next, note := d.move(s, class)
		if d.GaveUp(next) || d.Usage.Resets != resets {
			return 0, false
		}
		if note&traceMatch != 0 {
			t.best = traceStep{at, note}
		}
		if d.Dead(next) || at >= limit || class == compile.End {
			break
		}
		if note&traceMoves != 0 {
			t.log = append(t.log, traceStep{at, note})
		}
		s, at = next, at+width
	}
	*trail = t.log
	if t.best.note == 0 {
		return -1, true
	}
	return t.retrace(d.table, start), true
}

// A tracer is the state of one call of Captures.
type tracer struct {
	slots []int
	log   Trail
	best  traceStep // the last step with traceMatch, if its note is not 0
}

// run steps from s over input, which stands for the text from offset base on, for as
// long as the table has the transitions. It returns the state and the number of steps.
func (t *tracer) run(tab *table, classes *[256]uint16, s ID, input []byte, base int) (ID, int) {
	rows, dead := tab.rows, deadRow*tab.stride
	for i := 0; i < len(input); i++ {
		column := 2 * uint32(classes[input[i]])
		next := transition(rows, s, column)
		if next <= dead {
			return s, i
		}
		note := rows[s+column+1]
		if next == s && note&traceMoves == 0 {
			// Within a field the state is known, so these steps do not wait for each other.
			loop := pairAt(rows, s, column)
			for i+1 < len(input) && pairAt(rows, s, 2*uint32(classes[input[i+1]])) == loop {
				i++
			}
		}
		if note&traceMatch != 0 {
			t.best = traceStep{base + i, note}
		}
		s = next
		switch {
		case note&traceMoves == 0:
		case note&traceAlone == 0 || len(t.log) > 0 || t.best.note != 0:
			t.log = append(t.log, traceStep{base + i, note})
		case len(t.slots) > 2:
			// Any match must take this step, so there is nothing to retrace.
			tab.save(t.slots, tab.lists[note>>traceShift+linksField+1], base+i)
		}
	}
	return s, len(input)
}

// retrace fills the slots from the log, and returns the pattern of the best match.
func (t *tracer) retrace(tab *table, start int) (pattern int) {
	log := t.log
	for len(log) > 0 && log[len(log)-1].at >= t.best.at {
		log = log[:len(log)-1]
	}
	// Backward, each note gives way to the slots that the winning thread passed there.
	lists, record := tab.lists, t.best.note>>traceShift
	thread := lists[record+winnerField]
	for i := len(log) - 1; i >= 0; i-- {
		link := lists[int32(log[i].note>>traceShift)+linksField+2*thread:]
		thread, log[i].note = link[0], uint32(link[1])
	}
	if len(t.slots) > 2 {
		for _, step := range log {
			tab.save(t.slots, int32(step.note), step.at)
		}
		tab.save(t.slots, lists[record+winnerField+1], t.best.at)
	}
	t.slots[0], t.slots[1] = start, t.best.at
	return int(lists[record+patternField])
}
