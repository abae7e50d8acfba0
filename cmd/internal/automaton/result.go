package automaton

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strings"
	"text/tabwriter"

	fsa "github.com/glush/glush/compile/automaton"
)

// advance takes a to the stage that was asked for, and shows the working with --steps.
func (r *request) advance(a *fsa.Automaton) (*fsa.Automaton, error) {
	var working []func(io.Writer) error
	step := func() (*fsa.Automaton, error) { return a, nil }
	switch r.stage {
	case thompson:
		working = append(working, a.WriteClosures)
	case nfa:
		step, working = a.RemoveEpsilon, append(working, r.showing(a), a.WriteClosures)
	case dfa:
		step, working = a.Determinize, append(working, a.WriteSubsets)
	case minimal:
		step, working = a.Minimize, append(working, a.WriteSubsets, a.WriteRounds)
	}
	result, err := step()
	if err != nil || !r.steps {
		return result, err
	}
	for _, write := range working {
		if err := r.work(write); errors.Is(err, fsa.ErrBudget) {
			r.con.Warnf("warning: part of the working is left out: %v", err)
		} else if err != nil {
			return nil, err
		}
	}
	return result, nil
}

func (r *request) showing(a *fsa.Automaton) func(io.Writer) error {
	return func(w io.Writer) error { return a.Write(w, fsa.Table) }
}

// work prints one part of the working: above a table, but apart from a result that a program will read.
func (r *request) work(write func(io.Writer) error) error {
	var w io.Writer = r.con
	if r.format != fsa.Table {
		w = r.cmd.ErrOrStderr()
	}
	if err := write(w); err != nil {
		return err
	}
	_, err := io.WriteString(w, "\n")
	return err
}

// writePositions reads Null, First, Last and Follow off a Glushkov automaton.
func writePositions(w io.Writer, a *fsa.Automaton) error {
	follow, letter := make([][]int, a.States()), make([]fsa.Class, a.States())
	for t := range a.Transitions() {
		follow[t.From], letter[t.To] = append(follow[t.From], t.To), t.On
	}
	set := func(states []int) string {
		if len(states) == 0 {
			return "∅"
		}
		names := make([]string, len(states))
		for i, q := range slices.Sorted(slices.Values(states)) {
			names[i] = a.Name(q)
		}
		return "{" + strings.Join(names, ",") + "}"
	}
	var last []int
	for q := 1; q < a.States(); q++ {
		if a.IsFinal(q) {
			last = append(last, q)
		}
	}
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(out, "Positions\n  Null   %t\n  First  %s\n  Last   %s\n", a.IsFinal(0), set(follow[0]), set(last))
	fmt.Fprint(out, "  position\tletter\tFollow\n")
	for q := 1; q < a.States(); q++ {
		name := "-" // nothing leads here
		if letter[q] != (fsa.Class{}) {
			name = letter[q].String()
		}
		fmt.Fprintf(out, "  %s\t%s\t%s\n", a.Name(q), name, set(follow[q]))
	}
	return out.Flush()
}

func (r *request) finish(a *fsa.Automaton) error {
	a, err := r.advance(a)
	if err != nil {
		return err
	}
	return r.print(a)
}

func (r *request) print(a *fsa.Automaton) error {
	r.note("result", a)
	switch {
	case r.format == svg:
		return r.draw(a)
	case r.format == fsa.Regex && r.stage == asBuilt:
		return r.printShorterRegex(a)
	}
	return a.Write(r.con, r.format)
}

// printShorterRegex tries both a and its minimal automaton: either can give by far the shorter expression.
func (r *request) printShorterRegex(a *fsa.Automaton) error {
	text, err := a.Regex()
	if m, tooLarge := a.Minimize(); tooLarge == nil && (err != nil || m.States() <= 4*a.States()) {
		if other, tooLong := m.Regex(); tooLong == nil && (err != nil || len(other) <= len(text)) {
			text, err = other, nil
		}
	}
	if err == nil {
		_, err = fmt.Fprintln(r.con, text)
	}
	return err
}

// maxDrawn is the size of DOT text, in lines, beyond which Graphviz takes minutes over a picture that nobody can read.
const maxDrawn = 1500

func (r *request) draw(a *fsa.Automaton) error {
	var source, complaints bytes.Buffer
	if err := a.Write(&source, fsa.DOT); err != nil {
		return err
	}
	if bytes.Count(source.Bytes(), []byte("\n")) > maxDrawn {
		return fmt.Errorf("more than %d states and arrows are too many for --format svg; --format dot has no limit", maxDrawn)
	}
	dot := exec.Command("dot", "-Tsvg")
	dot.Stdin, dot.Stderr = &source, &complaints
	picture, err := dot.Output()
	if errors.Is(err, exec.ErrNotFound) {
		return errors.New("--format svg runs Graphviz, but its program dot is not installed; --format dot and mermaid need nothing")
	}
	if err != nil {
		return fmt.Errorf("running Graphviz: %w: %s", err, bytes.TrimSpace(complaints.Bytes()))
	}
	_, err = r.con.Write(picture)
	return err
}
