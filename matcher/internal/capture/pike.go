// Package capture is a Pike VM: it runs a position automaton a character at a time,
// with the capture slots of each thread beside it.
//
// It is the slowest engine, but the only one that finds groups in a match of any
// length without ever looking back. So it serves input that comes a character at a
// time, and matches that overflow both the traced DFA and the backtracker.
package capture

import (
	"github.com/glush/glush/compile"
)

// A VM simulates a position automaton in time linear in text and automaton. It
// needs no tables, so it is ready at once. It is not safe for concurrent use.
type VM struct {
	// Pattern is the pattern of the best match so far, or -1.
	Pattern int

	program *compile.Program
	walker  compile.Walker
	longest bool

	slots             []int
	before            compile.Kind
	anchored, seeding bool

	now, next   threads
	list, saved []int32
}

// threads are the positions just read, best first, as the nodes after them.
type threads struct {
	nodes []int32
	slots []int // the same number for each node
}

// Reset makes vm, which may be the zero VM, find the leftmost-first or
// leftmost-longest matches of p. It reuses its memory.
func (vm *VM) Reset(p *compile.Program, longest bool) {
	vm.program, vm.longest = p, longest
	vm.walker.Reset(p)
}

// Run finds the leftmost match in text[from:limit], or the one at from if
// anchored, and returns its pattern or -1. It fills slots, of which there are at
// least two; with none, it stops at the first sign of a match.
func (vm *VM) Run(slots []int, text []byte, from, limit int, anchored bool) (pattern int) {
	vm.Begin(slots, vm.program.KindBefore(text, from), anchored)
	for at := from; ; {
		r, size, kind := vm.program.Char(text, at)
		if !vm.Step(at, r, kind) || at >= limit {
			return vm.Pattern
		}
		at += size
	}
}

// Begin starts what Run does, after a character of kind before, for a caller
// that has the characters one by one.
func (vm *VM) Begin(slots []int, before compile.Kind, anchored bool) {
	vm.now = threads{vm.now.nodes[:0], vm.now.slots[:0]}
	vm.slots, vm.before, vm.anchored, vm.seeding, vm.Pattern = slots, before, anchored, true, -1
}

// Idle reports whether no match is under way.
func (vm *VM) Idle() bool { return len(vm.now.nodes) == 0 }

// Skip is Step for an Idle VM and a character with which no match starts.
func (vm *VM) Skip(kind compile.Kind) bool {
	vm.before = kind
	return !vm.anchored
}

// Step reads the character r at offset at, or -1 at the end of the text. It
// reports whether further characters could change the result.
func (vm *VM) Step(at int, r rune, kind compile.Kind) bool {
	p, slots, width := vm.program, vm.slots, len(vm.slots)
	if vm.seeding {
		vm.seed(at, width)
	}
	vm.walker.Begin(vm.before, kind)
	vm.next = threads{vm.next.nodes[:0], vm.next.slots[:0]}
step:
	for i, node := range vm.now.nodes {
		own := vm.now.slots[i*width:][:width]
		if vm.Pattern >= 0 && own[0] > slots[0] {
			break
		}
		vm.list = vm.walker.Follow(vm.list[:0], node)
		for _, id := range vm.list {
			switch n := p.Nodes[id]; {
			case n.Op == compile.Position:
				if p.Sets[n.Arg].Has(r) {
					vm.next.nodes = append(vm.next.nodes, n.Next)
					vm.next.slots = append(vm.next.slots, own...)
					vm.save(vm.next.slots[len(vm.next.slots)-width:], id, at)
				}
			case width == 0:
				vm.Pattern = int(n.Arg)
				return false
			case vm.Pattern < 0 || slots[1] < at:
				copy(slots, own)
				vm.save(slots, id, at)
				vm.Pattern, slots[1] = int(n.Arg), at
				if !vm.longest {
					break step
				}
			}
		}
	}
	vm.now, vm.next, vm.before = vm.next, vm.now, kind
	vm.seeding = vm.Pattern < 0 && !vm.anchored
	return r >= 0 && (vm.seeding || len(vm.now.nodes) > 0)
}

// seed adds the threads of matches that start at at.
func (vm *VM) seed(at, width int) {
	for _, start := range vm.program.Starts {
		vm.now.nodes = append(vm.now.nodes, start)
		if width > 0 {
			vm.now.slots = append(vm.now.slots, at)
		}
		for range width - 1 {
			vm.now.slots = append(vm.now.slots, -1)
		}
	}
}

// save notes at in the slots that the walk passed on its way to node.
func (vm *VM) save(slots []int, node int32, at int) {
	if len(slots) <= 2 {
		return
	}
	vm.saved = vm.walker.Saved(vm.saved[:0], node)
	for _, slot := range vm.saved {
		if int(slot) < len(slots) {
			slots[slot] = at
		}
	}
}
