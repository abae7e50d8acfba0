package simd

import (
	"sync/atomic"
	"unsafe"
)

// A Walk takes one cursor through a table like that of StepStripes, and logs the steps
// that have a note. It runs through a state's loop with a vector scan.
type Walk struct {
	Table   []uint32
	Classes *[256]uint16
	// Where Table[s+LoopColumn] is not 0, it is the offset in Loops of an ASCIISet and then a
	// note. The bytes of that set keep the cursor in s, and only the last of a run is logged.
	// With Loops nil there are none.
	Loops      []int32
	LoopColumn uint32
	Stop       uint32 // no step is taken that leads to this state or a lower one
}

// A note whose low bits are DirectNote may be acted on in place of being logged. Its other
// bits are the offset of a record in Loops. If the field DirectField of that is not negative,
// its two halves are slots, in which the offset of the step is stored.
const (
	NoteShift   = 3
	DirectNote  = 6
	DirectField = 4
)

// A Step is an entry of a log.
type Step struct {
	At   int
	Note uint32
}

// Run steps from s over text, which stands for offsets from base on, until it comes to
// Stop, or log has room for fewer than two more. It returns the state, the number of
// bytes that it has passed, and the number of steps that it has logged.
//
// Unless slots is nil, it acts on direct notes until it has logged a step. Then w must have
// Loops, and slots all that those name.
func (w *Walk) Run(s uint32, text []byte, base int, log []Step, slots []int) (_ uint32, passed, logged int) {
	if len(text) == 0 || len(log) < 2 {
		return s, 0, 0
	}
	text = text[:min(len(text), maxCall)]
	if sharedTablesInGo || w.Loops == nil || !mayReadPast(text) {
		return w.runGeneric(s, text, base, log, slots)
	}
	return walkAVX2(&w.Table[0], w.Classes, &w.Loops[0], w.LoopColumn, w.Stop, s, &text[0], len(text), base, &log[0].At, len(log), unsafe.SliceData(slots))
}

func (w *Walk) runGeneric(s uint32, text []byte, base int, log []Step, slots []int) (_ uint32, at, logged int) {
	table, classes := w.Table, w.Classes
	for at < len(text) && logged+2 <= len(log) {
		move := s + 2*uint32(classes[text[at]])
		next := atomic.LoadUint32(&table[move])
		if next <= w.Stop {
			break
		}
		note := table[move+1]
		if slots != nil && logged == 0 && note%(1<<NoteShift) == DirectNote && w.Loops[note>>NoteShift+DirectField] >= 0 {
			pair := w.Loops[note>>NoteShift+DirectField]
			slots[pair>>16], slots[pair&0xFFFF] = base+at, base+at
		} else if note != 0 {
			log[logged] = Step{base + at, note}
			logged++
		} else if next == s && w.Loops == nil {
			// The state is known, so these steps do not wait for each other.
			for ; at+1 < len(text); at++ {
				if move = s + 2*uint32(classes[text[at+1]]); atomic.LoadUint32(&table[move]) != s || table[move+1] != 0 {
					break
				}
			}
		}
		s, at = next, at+1
		if w.Loops == nil {
			continue
		}
		if offset := atomic.LoadUint32(&table[s+w.LoopColumn]); offset != 0 {
			loop := (*[5]int32)(w.Loops[offset:])
			run := Span(text[at:], (*ASCIISet)(unsafe.Pointer(loop))) // the first four are its 16 bytes
			if at += run; run > 0 && loop[4] != 0 {
				log[logged] = Step{base + at - 1, uint32(loop[4])}
				logged++
			}
		}
	}
	return s, at, logged
}
