package automaton

import "slices"

// Refine finds the states of a complete deterministic automaton that no word
// tells apart, by Hopcroft's algorithm, in O(letters · n log n) time.
//
// The automaton has len(colour) states, and state q goes to next[q*letters+x]
// on letter x. States of different colours, which may be any numbers, are never
// merged. Refine returns the block of each state and the number of blocks.
// Blocks are numbered in the order of their first states, so state 0 is in block 0.
func Refine(next []int32, letters int, colour []int32) (block []int32, blocks int) {
	n := len(colour)
	p, waiting := newPartition(colour)
	start, sources := invert(next, n, letters)

	var preimage []int32
	for len(waiting) > 0 && len(p.blocks) < n {
		// A split only permutes a block's range of p.states, so the range stays
		// the same set for every letter even if the splitter itself is split.
		b := p.blocks[waiting[len(waiting)-1]]
		waiting = waiting[:len(waiting)-1]
		for x := range letters {
			preimage = preimage[:0]
			for _, q := range p.states[b.first:b.end] {
				i := int(q)*letters + x
				for k := start[i]; k < start[i+1]; k++ { // too few for a bulk copy to pay
					preimage = append(preimage, sources[k])
				}
			}
			waiting = p.split(preimage, waiting)
		}
	}

	block = make([]int32, n)
	number := make([]int32, len(p.blocks)) // one more than the final number
	for q, at := range p.place {
		if number[at.block] == 0 {
			blocks++
			number[at.block] = int32(blocks)
		}
		block[q] = number[at.block] - 1
	}
	return block, blocks
}

// invert lists the states that enter q on x as sources[start[i]:start[i+1]], with i = q*letters+x.
func invert(next []int32, n, letters int) (start, sources []int32) {
	start = make([]int32, n*letters+1)
	for q := range n {
		for x, to := range next[q*letters : (q+1)*letters] {
			start[int(to)*letters+x]++
		}
	}
	for i := 1; i < len(start); i++ {
		start[i] += start[i-1]
	}
	sources = make([]int32, n*letters)
	for q := range n {
		for x, to := range next[q*letters : (q+1)*letters] {
			i := int(to)*letters + x
			start[i]--
			sources[start[i]] = int32(q)
		}
	}
	return start, sources
}

// A partition keeps the states of each block next to each other in states.
type partition struct {
	states  []int32
	place   []place
	blocks  []extent
	touched []int32
}

type place struct{ block, index int32 }

// An extent is a block's range of states. Those before mid are marked.
type extent struct{ first, mid, end int32 }

// newPartition groups states by colour. Every block but a largest must serve as a splitter.
func newPartition(colour []int32) (p *partition, waiting []int32) {
	n := len(colour)
	p = &partition{states: make([]int32, n), place: make([]place, n), blocks: make([]extent, 0, n)}
	blockOf := make(map[int32]int32)
	var sizes []int32
	for q, c := range colour {
		b, ok := blockOf[c]
		if !ok {
			b = int32(len(sizes))
			blockOf[c] = b
			sizes = append(sizes, 0)
		}
		p.place[q] = place{b, sizes[b]}
		sizes[b]++
	}
	var first int32
	largest := 0
	for b, size := range sizes {
		p.blocks = append(p.blocks, extent{first, first, first + size})
		first += size
		waiting = append(waiting, int32(b))
		if size > sizes[largest] {
			largest = b
		}
	}
	for q := range p.place {
		at := &p.place[q]
		at.index += p.blocks[at.block].first
		p.states[at.index] = int32(q)
	}
	if n > 0 {
		waiting = slices.Delete(waiting, largest, largest+1)
	}
	return p, waiting
}

// split cuts every block into its states inside and outside set, which has no
// repeats. The smaller part becomes a new block and is appended to waiting: that
// is enough whether or not the old block is still waiting.
func (p *partition) split(set, waiting []int32) []int32 {
	p.touched = p.touched[:0]
	for _, q := range set {
		at := &p.place[q]
		b := &p.blocks[at.block]
		if b.end-b.first == 1 {
			continue
		}
		if b.mid == b.first {
			p.touched = append(p.touched, at.block)
		}
		other := p.states[b.mid]
		p.states[at.index], p.states[b.mid] = other, q
		p.place[other].index, at.index = at.index, b.mid
		b.mid++
	}
	for _, old := range p.touched {
		b := &p.blocks[old]
		var part extent
		switch {
		case b.mid == b.end:
			b.mid = b.first
			continue
		case b.mid-b.first <= b.end-b.mid:
			part = extent{b.first, b.first, b.mid}
			b.first = b.mid
		default:
			part = extent{b.mid, b.mid, b.end}
			b.mid, b.end = b.first, b.mid
		}
		id := int32(len(p.blocks))
		p.blocks = append(p.blocks, part)
		for _, q := range p.states[part.first:part.end] {
			p.place[q].block = id
		}
		waiting = append(waiting, id)
	}
	return waiting
}
