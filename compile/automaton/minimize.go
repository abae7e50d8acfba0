package automaton

import (
	"encoding/binary"
	"iter"
)

// Minimize returns the smallest complete deterministic automaton for the words
// of a, by the subset construction and [Refine]. States are numbered breadth
// first from the initial state, 0.
func (a *Automaton) Minimize() (*Automaton, error) {
	s, err := a.allSubsets(activeStates)
	if err != nil {
		return nil, err
	}
	t := s.table // a copy, so that the sets can be collected
	return t.quotient(Refine(t.next, len(t.letters), t.colours())).automaton(a.opts), nil
}

// colours numbers the two kinds of state, final or not, as Refine numbers blocks.
func (t *table) colours() []int32 {
	colour := make([]int32, len(t.final))
	for q, final := range t.final {
		if final != t.final[0] {
			colour[q] = 1
		}
	}
	return colour
}

// quotient merges the states of each block. Blocks are numbered in the order of their first states.
func (t *table) quotient(block []int32, blocks int) *table {
	if blocks == len(block) {
		return t
	}
	out := &table{letters: t.letters, next: make([]int32, 0, blocks*len(t.letters))}
	for q, b := range block {
		if int(b) == len(out.final) {
			out.final = append(out.final, t.final[q])
			for _, to := range t.row(int32(q)) {
				out.next = append(out.next, block[to])
			}
		}
	}
	return out
}

// moore yields the rounds of Moore's algorithm, up to the last that splits a
// block. Round i puts together the states that no word of at most i letters
// tells apart. Blocks are numbered as Refine numbers them.
func (t *table) moore() iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		block, blocks := t.colours(), 1
		for _, b := range block {
			blocks = max(blocks, int(b)+1)
		}
		for yield(block) {
			finer, numbers := make([]int32, len(block)), make(map[string]int32)
			var signature []byte
			for q, b := range block {
				signature = binary.AppendUvarint(signature[:0], uint64(b))
				for _, to := range t.row(int32(q)) {
					signature = binary.AppendUvarint(signature, uint64(block[to]))
				}
				n, ok := numbers[string(signature)]
				if !ok {
					n = int32(len(numbers))
					numbers[string(signature)] = n
				}
				finer[q] = n
			}
			if len(numbers) == blocks {
				return
			}
			block, blocks = finer, len(numbers)
		}
	}
}
