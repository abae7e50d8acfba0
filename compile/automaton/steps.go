package automaton

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// WriteClosures shows the working of RemoveEpsilon: the ε-closure of each state.
func (a *Automaton) WriteClosures(w io.Writer) error { return a.buffered(w, writeClosures) }

// WriteSubsets shows the working of Determinize: the set of states of a that
// each new state stands for, and where each letter leads from it.
func (a *Automaton) WriteSubsets(w io.Writer) error { return a.buffered(w, writeSubsets) }

// WriteRounds shows the working of Minimize on the result of Determinize, by
// Moore's algorithm: the blocks of states after each round and, for a small
// automaton, a shortest word that separates each two blocks.
func (a *Automaton) WriteRounds(w io.Writer) error { return a.buffered(w, writeRounds) }

// maxShown bounds the states of a working whose length can be their square.
const maxShown = 2000

func checkShown(states int) error {
	if states > maxShown {
		return fmt.Errorf("%w: this working is shown for at most %d states, not %d", ErrBudget, maxShown, states)
	}
	return nil
}

func writeClosures(a *Automaton, w *bufio.Writer) error {
	if err := checkShown(a.States()); err != nil {
		return err
	}
	w.WriteString("ε-closures\n")
	writeGrid(w, []string{"", "state", "closure"}, func(yield func([]string) bool) {
		for q := range a.size() {
			closure := a.startSet([]int32{q}).members
			if !yield([]string{marks(a.IsInitial(int(q)), a.final[q]), a.Name(int(q)), a.setName(closure)}) {
				return
			}
		}
	})
	return nil
}

func writeSubsets(a *Automaton, w *bufio.Writer) error {
	s, err := a.allSubsets(wholeClosures)
	if err != nil {
		return err
	}
	// Show the columns that the result will have, each of which is part of one letter.
	columns, err := s.automaton(a.opts).columns(1)
	if err != nil {
		return err
	}
	w.WriteString("Subset construction\n")
	header := append([]string{"", "state", "subset"}, columns.captions()...)
	writeGrid(w, header, func(yield func([]string) bool) {
		row := make([]string, len(header))
		for n, set := range s.sets {
			row[0], row[1], row[2] = marks(n == 0, s.final[n]), strconv.Itoa(n), a.setName(set)
			for x, to := range s.row(int32(n)) {
				for _, column := range columns.of[x] {
					row[3+column] = strconv.Itoa(int(to))
				}
			}
			if !yield(row) {
				return
			}
		}
	})
	return nil
}

func writeRounds(a *Automaton, w *bufio.Writer) error {
	s, err := a.allSubsets(wholeClosures)
	if err != nil {
		return err
	}
	if err := checkShown(len(s.sets)); err != nil {
		return err
	}
	d := s.automaton(a.opts)
	w.WriteString("Moore's rounds\n")
	var blocks [][]int32
	round := 0
	for block := range s.moore() {
		blocks = make([][]int32, slices.Max(block)+1)
		for q, b := range block {
			blocks[b] = append(blocks[b], int32(q))
		}
		names := make([]string, len(blocks))
		for b, states := range blocks {
			names[b] = d.setName(states)
		}
		fmt.Fprintf(w, "  round %d: %s\n", round, strings.Join(names, " "))
		round++
	}
	fmt.Fprintf(w, "  round %d splits nothing. The blocks, in this order, are the new states.\n", round)

	const mostSeparated = 12
	if len(blocks) < 2 || len(blocks) > mostSeparated {
		return nil
	}
	header, rows := []string{"", ""}, [][]string(nil)
	for p := 1; p < len(blocks); p++ {
		header = append(header, d.setName(blocks[p-1]))
		row := []string{"", d.setName(blocks[p])}
		for q := range p {
			_, word, err := d.EquivalentStates(int(blocks[p][0]), int(blocks[q][0]))
			if err != nil {
				return err
			}
			if word == "" {
				row = append(row, "ε")
			} else {
				row = append(row, strconv.Quote(word))
			}
		}
		rows = append(rows, row)
	}
	w.WriteString("\nShortest separating words\n")
	writeGrid(w, header, slices.Values(rows))
	return nil
}
