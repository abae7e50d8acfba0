package dfa

import "github.com/glush/glush/compile"

// A Traced DFA finds captures at the speed of a DFA. Each transition's note
// points to a record of which thread each new thread came from, and of the
// capture slots that it passed. A forward scan logs the notes; walking the log
// backward from the thread that matched retraces its path.
//
// A record in d.lists is the matching pattern, the link of the thread that
// matched, and a link for each new thread. A link is the index of the old thread,
// and the slots that it passed: see save.
const (
	traceMatch = 1 // a match ends before this character
	traceMoves = 2 // some thread changes its index or passes a slot: log the note
	traceAlone = 4 // only one thread is left
	traceShift = 3 // the rest of the note is the offset of the record

	// maxTrail bounds the log.
	maxTrail = 1 << 20
)

// A Trail is the scratch space of Captures.
type Trail []traceStep

type traceStep struct {
	at   int
	note uint32
}

func (d *DFA) stepTraced(key []int32, class int32) (ID, uint32) {
	d.follow(key[headLen:], class)
	d.seed(key, class)

	note, pattern := uint32(0), int32(0)
	saved := func(l link) int32 {
		d.list = d.walker.Saved(d.list[:0], l.node)
		var few [2]int32
		if copy(few[:], d.list) == len(d.list) && max(few[0], few[1]) < 1<<15 {
			return few[0]<<16 | few[1]
		}
		return -d.store(d.list)
	}
	winner := link{}
	if len(d.accepts) > 0 {
		note, pattern, winner = traceMatch, d.accepts[0], link{d.winner.from, saved(d.winner)}
	}
	for i, l := range d.links {
		if d.links[i].node = saved(l); d.links[i] != (link{from: int32(i)}) {
			note |= traceMoves
		}
	}
	if note != 0 {
		if len(d.links) == 1 {
			note |= traceAlone
		}
		d.list = append(d.list[:0], pattern, winner.from, winner.node)
		for _, l := range d.links {
			d.list = append(d.list, l.from, l.node)
		}
		note |= uint32(d.store(d.list)+1) << traceShift
	}
	return d.alive(), note
}

// Captures finds the best match that starts at text[start] and ends by limit.
// It returns the pattern, or -1, and fills the slots: two, or all, set to -1.
// It gives up, reporting false, if the cache or the log overflows. Without a
// match the slots mean nothing.
func (d *DFA) Captures(slots []int, trail *Trail, text []byte, start, limit int) (pattern int, ok bool) {
	t, l := tracer{DFA: d, slots: slots, log: (*trail)[:0]}, d.freshLens()
	s, flushes := d.Start(text, start), d.flushes
	for at := start; ; {
		if len(t.log) > maxTrail {
			return 0, false
		}
		view, classes := l.view(d.Classifier, text, at, min(limit, at+maxStretch/2))
		before, steps := s, 0
		s, steps = t.run(classes, s, view, at)
		if at = l.align(text, at+steps); steps == len(view) && at < limit {
			if s == before && !l.classed {
				at, _ = d.skip(s, text, at, limit, 0)
			}
			continue
		}
		class, width := int32(compile.End), 0
		if at < len(text) {
			class, width, _ = l.decode(d.Alphabet, text, at)
		}
		next, note := d.move(s, class)
		if d.flushes != flushes {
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
	return d.retrace(slots, t.log, start, t.best), true
}

// A tracer is the state of one call of Captures.
type tracer struct {
	*DFA
	slots []int
	log   Trail
	best  traceStep
}

// run steps from s over view, which shows the text from offset base on, for as long
// as the table has the transitions. It returns the state and the number of steps.
func (t *tracer) run(classes *[256]uint16, s ID, view []byte, base int) (ID, int) {
	table, dead := t.table, t.id(deadRow)
	for i := 0; i < len(view); i++ {
		move := table[s+2*uint32(classes[view[i]]):]
		note, next := move[1], move[0]
		if next <= dead {
			return s, i
		}
		if next == s && note&traceMoves == 0 {
			// Within a field the state is known, so these steps do not wait for each other.
			row := table[s:]
			for _, b := range view[i+1:] {
				if at := 2 * int(classes[b]); row[at+1] != note || row[at] != s {
					break
				}
				i++
			}
		}
		if note&traceMatch != 0 {
			t.best = traceStep{base + i, note}
		}
		switch s = next; {
		case note&traceMoves == 0:
		case note&traceAlone == 0 || len(t.log) > 0 || t.best.note != 0:
			t.log = append(t.log, traceStep{base + i, note})
		case len(t.slots) > 2:
			// Any match must take this step, so there is nothing to retrace.
			t.save(t.slots, t.lists[note>>traceShift+4], base+i)
		}
	}
	return s, len(view)
}

func (d *DFA) retrace(slots []int, log Trail, start int, best traceStep) (pattern int) {
	for len(log) > 0 && log[len(log)-1].at >= best.at {
		log = log[:len(log)-1]
	}
	// Backward, each note gives way to the slots that the winning thread passed there.
	lists, record := d.lists, best.note>>traceShift
	thread := lists[record+1]
	for i := len(log) - 1; i >= 0; i-- {
		link := lists[int32(log[i].note>>traceShift)+3+2*thread:]
		thread, log[i].note = link[0], uint32(link[1])
	}
	if len(slots) > 2 {
		for _, step := range log {
			d.save(slots, int32(step.note), step.at)
		}
		d.save(slots, lists[record+2], best.at)
	}
	slots[0], slots[1] = start, best.at
	return int(lists[record])
}

// save notes at in some slots. Two, the usual case, are the halves of saved, with
// slot 0 for none, which spares a branch. For more, -saved is a stored list.
func (d *DFA) save(slots []int, saved int32, at int) {
	if saved >= 0 {
		slots[saved>>16], slots[saved&0xFFFF] = at, at
		return
	}
	for _, slot := range d.stored(-saved) {
		slots[slot] = at
	}
}
