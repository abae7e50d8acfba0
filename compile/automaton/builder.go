package automaton

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
)

// A Builder puts an automaton together. Its methods panic on a state that AddState did not return.
type Builder struct {
	opts    Options
	labels  []Class
	labelOf map[Class]int32
	edges   []edge
	initial []int32
	final   []bool
	names   map[int32]string
}

type edge struct {
	from int32
	arc
}

// noLetter is the label of a class that has no letter in Σ.
const noLetter = -2

// NewBuilder returns a Builder without states.
func NewBuilder(opts Options) *Builder {
	return &Builder{opts: opts.withDefaults(), labelOf: map[Class]int32{}, names: map[int32]string{}}
}

// AddState adds a state and returns its number. States are numbered from 0.
func (b *Builder) AddState() int { return int(b.state()) }

// SetName sets what tables and drawings call state q.
func (b *Builder) SetName(q int, name string) { b.names[b.known(q)] = name }

// SetInitial makes q an initial state.
func (b *Builder) SetInitial(q int) { b.initial = append(b.initial, b.known(q)) }

// SetFinal makes q a final state.
func (b *Builder) SetFinal(q int) { b.final[b.known(q)] = true }

// Add adds a transition on those characters of on that are in Σ, if there are any.
func (b *Builder) Add(from int, on Class, to int) { b.link(b.known(from), b.label(on), b.known(to)) }

// AddEpsilon adds a transition that reads nothing.
func (b *Builder) AddEpsilon(from, to int) { b.link(b.known(from), epsilon, b.known(to)) }

// Err reports whether the budget has been passed, so that a long construction can stop early.
func (b *Builder) Err() error { return b.opts.check(len(b.final), 5*len(b.edges)) }

// Build returns the automaton described so far, unless it passes the budget.
func (b *Builder) Build() (*Automaton, error) {
	if err := b.Err(); err != nil {
		return nil, err
	}
	return b.finish(), nil
}

func (b *Builder) known(q int) int32 {
	if q < 0 || q >= len(b.final) {
		panic(fmt.Sprintf("automaton: no state %d among %d", q, len(b.final)))
	}
	return int32(q)
}

func (b *Builder) state() int32 {
	b.final = append(b.final, false)
	return int32(len(b.final) - 1)
}

func (b *Builder) label(c Class) int32 {
	label, ok := b.labelOf[c]
	if ok {
		return label
	}
	switch inside := c.Intersect(b.opts.Alphabet); {
	case inside.empty():
		label = noLetter
	case inside != c:
		label = b.label(inside)
	default:
		label = int32(len(b.labels))
		b.labels = append(b.labels, c)
	}
	b.labelOf[c] = label
	return label
}

func (b *Builder) link(from, label, to int32) {
	if label != noLetter {
		b.edges = append(b.edges, edge{from, arc{label, to}})
	}
}

// relabel returns the function that turns a's labels into b's.
func (b *Builder) relabel(a *Automaton) func(int32) int32 {
	known := make([]int32, len(a.labels)) // one more than b's label
	return func(label int32) int32 {
		if label == epsilon {
			return epsilon
		}
		if known[label] == 0 {
			known[label] = b.label(a.labels[label]) + 1
		}
		return known[label] - 1
	}
}

// include copies a's states, final marks and transitions, and returns what its initial states became.
func (b *Builder) include(a *Automaton) (initial []int32) {
	offset, label := int32(len(b.final)), b.relabel(a)
	b.final = append(b.final, a.final...)
	b.edges = slices.Grow(b.edges, len(a.arcs))
	for q := range a.size() {
		for _, e := range a.from(q) {
			b.link(offset+q, label(e.label), offset+e.to)
		}
	}
	for _, q := range a.initial {
		initial = append(initial, offset+q)
	}
	return initial
}

// finish is Build for constructions of linear size, which need no budget.
func (b *Builder) finish() *Automaton {
	n := len(b.final)
	a := &Automaton{
		opts:    b.opts,
		labels:  slices.Clone(b.labels),
		first:   make([]int32, n+1),
		arcs:    make([]arc, len(b.edges)),
		initial: slices.Compact(slices.Sorted(slices.Values(b.initial))),
		final:   slices.Clone(b.final),
	}
	for _, e := range b.edges {
		a.first[e.from]++
	}
	for q := range n {
		a.first[q+1] += a.first[q]
	}
	for _, e := range slices.Backward(b.edges) {
		a.first[e.from]--
		a.arcs[a.first[e.from]] = e.arc
	}
	kept := 0
	for q := range int32(n) {
		arcs := a.from(q)
		slices.SortFunc(arcs, compareArcs)
		a.first[q] = int32(kept)
		kept += copy(a.arcs[kept:], slices.Compact(arcs))
	}
	a.first[n], a.arcs = int32(kept), a.arcs[:kept]

	if len(b.names) > 0 {
		names := maps.Clone(b.names)
		a.name = func(q int32) string { return cmp.Or(names[q], strconv.Itoa(int(q))) }
	}
	return a
}

func compareArcs(x, y arc) int {
	return cmp.Or(cmp.Compare(x.label, y.label), cmp.Compare(x.to, y.to))
}
