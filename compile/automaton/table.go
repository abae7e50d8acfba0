package automaton

import (
	"bufio"
	"fmt"
	"iter"
	"slices"
	"strings"
)

func writeTable(a *Automaton, w *bufio.Writer) error {
	l, err := a.columns(1)
	if err != nil {
		return err
	}
	p, hasEpsilon := a.Properties(), a.hasEpsilon()
	w.WriteString(a.heading(p) + "\n")
	header := append([]string{"", "state"}, l.captions()...)
	if hasEpsilon {
		header = append(header, "ε")
	}
	writeGrid(w, header, func(yield func([]string) bool) {
		row := make([]string, len(header))
		var arcs []arc
		var targets []int32
		for q := range a.size() {
			for i := range row {
				row[i] = "-"
			}
			row[0], row[1] = marks(a.IsInitial(int(q)), a.final[q]), a.Name(int(q))
			arcs = l.expand(arcs[:0], a, q)
			for i, e := range arcs {
				if targets = append(targets, e.to); i+1 < len(arcs) && arcs[i+1].label == e.label {
					continue
				}
				cell := &row[len(row)-1]
				if e.label != epsilon {
					cell = &row[2+e.label]
				}
				if p.Deterministic {
					*cell = a.Name(int(e.to))
				} else {
					*cell = a.setName(targets)
				}
				targets = targets[:0]
			}
			if !yield(row) {
				return
			}
		}
	})
	return nil
}

// heading sums a up in a line, such as "DFA, 4 states, complete".
func (a *Automaton) heading(p Properties) string {
	kind := "NFA"
	if p.Deterministic {
		kind = "DFA"
	} else if a.hasEpsilon() {
		kind = "ε-NFA"
	}
	parts := []string{kind, counted(a.States(), "state")}
	if p.Complete {
		parts = append(parts, "complete")
	}
	if p.Standard {
		parts = append(parts, "standard")
	}
	if p.Local && a.States() > 0 {
		parts = append(parts, "local")
	}
	return strings.Join(parts, ", ")
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func (l letters) captions() []string {
	captions := make([]string, len(l.classes))
	for x, c := range l.classes {
		captions[x] = c.caption()
	}
	return captions
}

// marks returns the margin of a state's row: → if it is initial, * if it is final.
func marks(initial, final bool) string {
	switch {
	case initial && final:
		return "→*"
	case initial:
		return "→"
	case final:
		return " *"
	}
	return ""
}

func (a *Automaton) setName(states []int32) string {
	if len(states) == 0 {
		return "∅"
	}
	names := make([]string, len(states))
	for i, q := range slices.Sorted(slices.Values(states)) {
		names[i] = a.Name(int(q))
	}
	return "{" + strings.Join(names, ",") + "}"
}

// writeGrid aligns columns. It goes over rows twice, to hold only one at a time.
func writeGrid(w *bufio.Writer, header []string, rows iter.Seq[[]string]) {
	const widest = 60 // a longer cell pushes the rest of its row instead of widening all rows
	widths := make([]int, len(header))
	measure := func(row []string) bool {
		for i, cell := range row {
			widths[i] = max(widths[i], min(cellWidth(cell), widest))
		}
		return true
	}
	write := func(row []string) bool {
		gap := 0
		for i, cell := range row {
			if cell != "" {
				for ; gap > 0; gap-- {
					w.WriteByte(' ')
				}
			}
			if _, err := w.WriteString(cell); err != nil {
				return false
			}
			gap += max(widths[i]-cellWidth(cell), 0) + 2
		}
		return w.WriteByte('\n') == nil
	}
	measure(header)
	rows(measure)
	write(header)
	rows(write)
}

// cellWidth returns the columns that text takes on a terminal: two for East Asian
// letters and for emoji. An exact table is not worth a dependency to those who embed the engine.
func cellWidth(text string) int {
	n := 0
	for _, r := range text {
		switch {
		case r >= 0x2E80 && r <= 0xA4CF, r >= 0xAC00 && r <= 0xD7A3, r >= 0xF900 && r <= 0xFAFF,
			r >= 0xFF01 && r <= 0xFF60, r >= 0x1F300 && r <= 0x1FAFF, r >= 0x20000 && r <= 0x3FFFD:
			n += 2
		default:
			n++
		}
	}
	return n
}
