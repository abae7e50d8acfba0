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

// A Step is an entry of a log.
type Step struct {
	At   int
	Note uint32
}

// Run steps from s over text, which stands for offsets from base on, until it comes to
// Stop, or log has room for fewer than two more. It returns the state, the number of
// bytes that it has passed, and the number of steps that it has logged.
func (w *Walk) Run(s uint32, text []byte, base int, log []Step) (_ uint32, passed, logged int) {
	if len(text) > maxCall {
		text = text[:maxCall]
	}
	if len(text) == 0 || len(log) < 2 {
		return s, 0, 0
	}
	return w.run(s, text, base, log)
}

func (w *Walk) runGeneric(s uint32, text []byte, base int, log []Step) (_ uint32, at, logged int) {
	table, classes := w.Table, w.Classes
	for at < len(text) && logged+2 <= len(log) {
		move := s + 2*uint32(classes[text[at]])
		next := atomic.LoadUint32(&table[move])
		if next <= w.Stop {
			break
		}
		if note := table[move+1]; note != 0 {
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
