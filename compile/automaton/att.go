package automaton

import (
	"bufio"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// OpenFst and foma know symbols, not classes, so AT&T text is written with
// labels that never overlap, and small classes letter by letter.
const attSpelled = 256

func writeATT(a *Automaton, w *bufio.Writer) error {
	if len(a.initial) > 1 {
		// The format has one start state.
		b := NewBuilder(a.opts)
		b.initial = []int32{b.state()}
		for _, q := range b.include(a) {
			b.link(0, epsilon, q)
		}
		return writeATT(b.finish(), w)
	}
	if len(a.initial) == 0 || len(a.from(a.initial[0])) == 0 && !a.final[a.initial[0]] {
		return nil // no line could name the start state: this is the empty automaton
	}
	l, err := a.columns(attSpelled)
	if err != nil {
		return err
	}
	tails := []string{"\t<eps>\t<eps>\n"} // by letter, from epsilon up
	for _, c := range l.classes {
		tails = append(tails, strings.Repeat("\t"+c.label(false), 2)+"\n")
	}
	// OpenFst starts at the first line's state and foma at 0, so the two trade numbers.
	swap := func(q int32) int32 {
		switch q {
		case 0:
			return a.initial[0]
		case a.initial[0]:
			return 0
		}
		return q
	}
	var arcs []arc
	for q := range a.size() {
		arcs = l.expand(arcs[:0], a, swap(q))
		for _, e := range arcs {
			writeState(w, q)
			w.WriteByte('\t')
			writeState(w, swap(e.to))
			w.WriteString(tails[e.label-epsilon])
		}
		if a.final[swap(q)] {
			writeState(w, q)
			w.WriteByte('\n')
		}
	}
	return nil
}

// writeSymbols numbers a letter by its code point, so that the tables of different automata agree.
func writeSymbols(a *Automaton, w *bufio.Writer) error {
	l, err := a.columns(attSpelled)
	if err != nil {
		return err
	}
	w.WriteString("<eps>\t0\n")
	for _, c := range l.classes {
		number := c.bound(0)
		if number == 0 || !c.isSingle() {
			number += utf8.MaxRune + 1
		}
		fmt.Fprintf(w, "%s\t%d\n", c.label(false), number)
	}
	return nil
}

type attReader struct {
	*fileBuilder
	names  []string
	states map[string]int32
	others [][2]int32 // arcs on foma's symbol for any letter that the file does not name

	doubted  []finalLine
	weighted bool // some transition has a weight
}

func readATT(text string, opts Options) (*Automaton, error) {
	r := attReader{fileBuilder: newFileBuilder(opts), states: make(map[string]int32)}
	for n, line := range lines(text) {
		if isBlank(line) {
			continue
		}
		fields := attFields(line)
		if err := cmp.Or(r.line(fields), r.Err()); err != nil {
			return nil, atLine(n, err)
		}
		r.doubt(n, line, fields)
	}
	if len(r.others) > 0 {
		rest := r.opts.Alphabet
		for _, c := range r.labels {
			rest = rest.minus(c)
		}
		for _, e := range r.others {
			r.link(e[0], r.label(rest), e[1])
		}
	}
	if err := r.settleDoubts(); err != nil {
		return nil, err
	}
	if len(r.names) > 0 {
		r.initial = []int32{0}
	}
	names := r.sortStates()
	a, err := r.Build()
	if err == nil && names != nil {
		a.name = func(q int32) string { return names[q] }
	}
	return a, err
}

// A finalLine is a line that marks a final state, but may be a slip.
type finalLine struct {
	number int
	fields []string
}

// doubt keeps the lines that only the rest of the file can bear out: a lone word,
// and two numbers with spaces between them, where fstprint would put a tab.
func (r *attReader) doubt(number int, line string, fields []string) {
	if len(fields) <= 2 && !isNumber(fields[0]) || len(fields) == 2 && isNumber(fields[1]) && !strings.Contains(line, "\t") {
		r.doubted = append(r.doubted, finalLine{number, fields})
	}
}

func (r *attReader) settleDoubts() error {
	used := make([]bool, len(r.names))
	for _, e := range r.edges {
		used[e.from], used[e.to] = true, true
	}
	for _, line := range r.doubted {
		f := line.fields
		if !isNumber(f[0]) {
			if !used[r.states[f[0]]] {
				return atLine(line.number, fmt.Errorf("no transition has a state %s", excerpt(f[0])))
			}
		} else if _, isState := r.states[f[1]]; isState && !r.weighted {
			return atLine(line.number, fmt.Errorf("a transition without a label (if %s is a final weight, write %[1]s.0)", f[1]))
		}
	}
	return nil
}

// attFields splits a line and drops its comment.
func attFields(line string) []string {
	// Between tabs, foma writes a space as itself.
	if strings.Count(line, "\t") == 3 {
		f := strings.Split(line, "\t")
		if isNumber(f[0]) && isNumber(f[1]) && f[2] == f[3] && utf8.RuneCountInString(f[2]) == 1 {
			return f
		}
	}
	fields := strings.Fields(line)
	for i, f := range fields {
		isLabel := f == "#" && (i == 2 || i == 3 && fields[2] == "#")
		if isComment(f) && !isLabel {
			return fields[:i]
		}
	}
	return fields
}

func isNumber(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

func (r *attReader) line(f []string) error {
	if len(f) > 5 {
		return fmt.Errorf("%d fields, but a transition is SOURCE TARGET LABEL and a final state is STATE", len(f))
	}
	from, err := r.named(f[0])
	if err != nil {
		return err
	}
	if len(f) <= 2 {
		possible, ok := true, true
		if len(f) == 2 {
			possible, ok = parseWeight(f[1])
		}
		if !ok {
			return fmt.Errorf("%s is not a final state's weight, and a transition is SOURCE TARGET LABEL", excerpt(f[1]))
		}
		r.final[from] = possible
		return nil
	}
	to, err := r.named(f[1])
	if err != nil {
		return err
	}
	input, rest := f[2], f[3:]
	if len(rest) > 0 && rest[0] == input {
		rest = rest[1:]
	} else if len(rest) == 2 || len(rest) == 1 && !weighs(input, rest[0]) {
		return fmt.Errorf("input %s and output %s differ: this is a transducer, not an automaton", excerpt(input), excerpt(rest[0]))
	}
	possible := true
	r.weighted = r.weighted || len(rest) > 0
	for _, weight := range rest {
		var ok bool
		if possible, ok = parseWeight(weight); !ok || len(rest) > 1 {
			return fmt.Errorf("%s is not a weight", excerpt(strings.Join(rest, " ")))
		}
	}
	if input == "@_IDENTITY_SYMBOL_@" {
		if possible {
			r.others = append(r.others, [2]int32{from, to})
		}
		return nil
	}
	label, err := r.parseLabel(input)
	switch {
	case err != nil && len(input) > 1 && isNumber(input):
		return fmt.Errorf("the label %s is a number, not a letter: give fstprint the symbol table (--isymbols, --osymbols)", excerpt(input))
	case err == nil && possible:
		r.link(from, label, to)
	}
	return err
}

// weighs reports whether the fourth and last field of a transition is a weight
// and not an output label. A digit after a digit could be either, and is refused.
func weighs(input, last string) bool {
	_, ok := parseWeight(last)
	return ok && !(isNumber(input) && isNumber(last) && len(last) == 1)
}

// parseWeight reads a weight of the tropical semiring, where infinity marks what is impossible.
func parseWeight(text string) (possible, ok bool) {
	w, err := strconv.ParseFloat(text, 64)
	return !math.IsInf(w, 1), err == nil && !math.IsNaN(w)
}

// named returns the state with the given name. All are numbers or all are
// words, which catches a line with its fields in another order, and stray text.
func (r *attReader) named(name string) (int32, error) {
	numeric := isNumber(name)
	if numeric && name[0] == '0' {
		name = cmp.Or(strings.TrimLeft(name, "0"), "0")
	}
	if q, ok := r.states[name]; ok {
		return q, nil
	}
	if !numeric && !isIdentifier(name) {
		return 0, fmt.Errorf("%s is not a state: expected SOURCE TARGET LABEL, a rule such as S -> aS, or JSON", excerpt(name))
	}
	if len(r.names) > 0 && numeric != isNumber(r.names[0]) {
		return 0, fmt.Errorf("the states %s and %s mix numbers and names (a transition is SOURCE TARGET LABEL)", excerpt(r.names[0]), excerpt(name))
	}
	q := r.state()
	r.states[name], r.names = q, append(r.names, name)
	return q, nil
}

// sortStates puts numbered states in the order of their numbers. It returns
// the names of the states, or nil if those are 0, 1, 2 and so on.
func (r *attReader) sortStates() []string {
	if len(r.names) == 0 || !isNumber(r.names[0]) {
		return r.names
	}
	names := slices.Clone(r.names)
	slices.SortFunc(names, func(x, y string) int { return cmp.Or(cmp.Compare(len(x), len(y)), cmp.Compare(x, y)) })
	number, final := make([]int32, len(names)), make([]bool, len(names))
	for q, name := range names {
		old := r.states[name]
		number[old], final[q] = int32(q), r.final[old]
	}
	for i, e := range r.edges {
		r.edges[i].from, r.edges[i].to = number[e.from], number[e.to]
	}
	r.initial[0], r.final = number[0], final
	if names[len(names)-1] == strconv.Itoa(len(names)-1) {
		return nil
	}
	return names
}
