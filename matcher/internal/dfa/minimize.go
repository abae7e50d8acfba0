package dfa

import (
	"github.com/glush/glush/compile"
	"github.com/glush/glush/compile/automaton"
)

// Minimal is a whole Decide DFA in which no two states are equivalent. It has
// the table layout and the scan loops of a lazy one, but is safe for concurrent use.
type Minimal struct {
	*DFA
	Subsets int // reachable states before minimizing
	States  int // and after
}

// TableBytes returns the size of the transition table.
func (m *Minimal) TableBytes() int { return 4 * len(m.table) }

// Minimize completes the subset construction of a Decide DFA and merges its
// equivalent states. It returns nil if that takes more than the given number
// of transitions, or does not fit c.Budget.
func Minimize(c Config, transitions int) *Minimal {
	d := New(c)
	classes := int32(len(c.Alphabet.Classes))
	var next []int32 // by row and class, without the Escape class
	for row := 0; row < len(d.states); row++ {
		if len(d.states)*int(classes) > transitions {
			return nil
		}
		for class := int32(compile.End); class < classes; class++ {
			to := ID(unknownRow)
			if row != unknownRow {
				to, _ = d.move(d.id(row), class)
			}
			if d.flushes > 0 {
				return nil
			}
			next = append(next, int32(to/d.stride))
		}
	}
	colour := make([]int32, len(d.states))
	for _, row := range [...]int32{unknownRow, escapeRow, hitRow, lineHitRow} {
		colour[row] = 1 + row
	}
	letters := int(classes - 1)
	block, blocks := automaton.Refine(next, letters, colour)

	// The fixed rows keep their places, and each other block gets a row.
	m := &DFA{Config: c, stride: d.stride, eol: d.eol, frozen: true}
	ids := make([]ID, blocks)
	var rows []int
	for row, b := range block {
		if row < fixedRows || ids[b] == 0 {
			rows = append(rows, row)
		}
		if ids[b] == 0 {
			ids[b] = m.id(len(rows) - 1)
		}
	}
	m.table, m.states = make([]uint32, len(rows)*int(m.stride)), make([]state, len(rows))
	for i, row := range rows {
		m.table[m.id(i)+compile.Escape] = d.table[d.id(row)+compile.Escape]
		for x, to := range next[row*letters:][:letters] {
			m.table[m.id(i)+compile.End+uint32(x)] = ids[block[to]]
		}
		if i >= deadRow {
			m.skips = append(m.skips, m.loop(m.id(i)))
			m.states[i].skip = uint32(len(m.skips))
		}
	}

	reached := []int32{int32(d.idle(compile.End) / d.stride)}
	seenRow, seenBlock := map[int32]bool{reached[0]: true}, map[int32]bool{}
	for i := 0; i < len(reached); i++ {
		seenBlock[block[reached[i]]] = true
		for _, to := range next[int(reached[i])*letters:][:letters] {
			if !seenRow[to] {
				seenRow[to], reached = true, append(reached, to)
			}
		}
	}
	return &Minimal{m, len(reached), len(seenBlock)}
}
