package motif

import (
	"encoding/binary"
	"regexp/syntax"
)

// pauseBudget bounds the steps spent on one window. Giving up only refuses a cut.
const pauseBudget = 1 << 17

// matchesPause reports whether, on each strand, each expression has a place
// inside text that none of its matches can cross, whatever surrounds text. A
// search for matches that do not overlap is in the same state there wherever it began.
func (s *Set) matchesPause(text []byte) bool {
	sim, _ := s.simulations.Get().(*simulation)
	if sim == nil {
		sim = &simulation{known: map[string]bool{}}
	}
	defer s.simulations.Put(sim)
	for _, strand := range s.opts.Strand.strands() {
		sim.text = appendStrand(sim.text[:0], text, strand)
		for _, e := range s.regexps {
			if !sim.pauses(e) {
				return false
			}
		}
	}
	return true
}

// An attempt is a match under way: the threads of the expression's program that
// came from one start, by priority. Following each start apart lets a match end
// the threads below it, as the first stop codon ends ATG(...)*?TAA.
type attempt struct {
	start   int
	threads string // four bytes each, so that a list can be a key
}

// pauses looks for a place in the text that no attempt crosses and goes on to a match.
func (s *simulation) pauses(e *expression) bool {
	s.expression, s.steps = e, 0
	if more := len(e.prog.Inst) - len(s.seen); more > 0 {
		s.seen = append(s.seen, make([]int64, more)...)
	}
	// Attempts from before text have ended after the longest match. Failing
	// that, any thread may be running where text begins.
	var attempts []attempt
	earliest := e.longest
	if e.longest >= len(s.text)/2 {
		earliest = 1
		for pc, inst := range e.prog.Inst {
			if len(inst.Rune) > 0 {
				attempts = append(attempts, attempt{-1, string(binary.LittleEndian.AppendUint32(nil, uint32(pc)))})
			}
		}
	}
	s.begin()
	s.follow(uint32(e.prog.Start))
	first := string(s.threads)

	const none = -1
	place := none // the earliest that no match so far has crossed
	for i, c := range s.text {
		if place == none && i >= earliest {
			place = i
		}
		if place != none && (len(attempts) == 0 || attempts[0].start >= place) {
			return true
		}
		if s.steps > pauseBudget {
			break
		}
		clear(s.known)
		attempts = append(attempts, attempt{i, first})
		alive := attempts[:0]
		for _, a := range attempts {
			s.advance(a.threads, c)
			if s.matched && a.start < place {
				place = none
			}
			// Of attempts with the same future, the earliest crosses the most.
			if len(s.threads) > 0 && !s.known[string(s.threads)] {
				threads := string(s.threads)
				s.known[threads], alive = true, append(alive, attempt{a.start, threads})
			}
		}
		attempts = alive
	}
	return false
}

// A simulation makes one list of threads after another.
type simulation struct {
	*expression
	text    []byte
	known   map[string]bool // the lists made for the current letter
	threads []byte
	matched bool
	seen    []int64 // by instruction: the last list that reached it
	list    int64
	steps   int
}

func (s *simulation) begin() {
	s.threads, s.matched = s.threads[:0], false
	s.list++
}

func (s *simulation) advance(threads string, c byte) {
	s.begin()
	for ; threads != ""; threads = threads[4:] {
		s.steps++
		pc := binary.LittleEndian.Uint32([]byte(threads[:4]))
		if inst := &s.prog.Inst[pc]; inst.MatchRune(rune(c)) {
			s.follow(inst.Out)
		}
	}
}

// follow adds the threads that pc leads to. Assertions are taken to hold; a
// match that rests on one may not be real, and so ends no threads.
func (s *simulation) follow(pc uint32) {
	if s.seen[pc] == s.list || s.matched && !s.anchored {
		return
	}
	s.seen[pc] = s.list
	s.steps++
	switch inst := &s.prog.Inst[pc]; inst.Op {
	case syntax.InstFail:
	case syntax.InstMatch:
		s.matched = true
	case syntax.InstAlt, syntax.InstAltMatch:
		s.follow(inst.Out)
		s.follow(inst.Arg)
	case syntax.InstCapture, syntax.InstEmptyWidth, syntax.InstNop:
		s.follow(inst.Out)
	default:
		s.threads = binary.LittleEndian.AppendUint32(s.threads, pc)
	}
}
