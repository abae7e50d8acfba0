package automaton

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
)

// The budgets that zero [Options] stand for.
const (
	DefaultMaxStates    = 1_000_000
	DefaultMaxRegexSize = 100_000
)

// ErrBudget is wrapped by every error that reports a passed budget.
var ErrBudget = errors.New("over budget")

// Options fix the alphabet and the budgets of an automaton and of all that is derived from it.
type Options struct {
	// Alphabet is Σ. Labels are cut down to it. Empty means all of Unicode.
	Alphabet Class
	// MaxStates bounds the states that a construction may build or a decision
	// visit. It also bounds memory, at a few hundred bytes for each state allowed,
	// or for each of DefaultMaxStates if that is more.
	MaxStates int
	// MaxRegexSize bounds the length in bytes of a generated expression.
	MaxRegexSize int
}

func (o Options) withDefaults() Options {
	if o.Alphabet.empty() {
		o.Alphabet = everything
	}
	if o.MaxStates <= 0 {
		o.MaxStates = DefaultMaxStates
	}
	if o.MaxRegexSize <= 0 {
		o.MaxRegexSize = DefaultMaxRegexSize
	}
	o.MaxStates = min(o.MaxStates, math.MaxInt32/2)
	return o
}

func (o Options) join(p Options) Options {
	return Options{o.Alphabet.union(p.Alphabet), max(o.MaxStates, p.MaxStates), max(o.MaxRegexSize, p.MaxRegexSize)}
}

// check holds a number of states, and of 32-bit words that describe them, against the budget.
func (o Options) check(states, words int) error {
	if states > o.MaxStates {
		return fmt.Errorf("%w: more than %d states", ErrBudget, o.MaxStates)
	}
	// The cap keeps every index into a table within int32.
	if most := min(64*int64(max(o.MaxStates, DefaultMaxStates)), 1<<30); int64(words) > most {
		return fmt.Errorf("%w: transitions and state sets pass the %d MB that go with a limit of %d states", ErrBudget, most*4/1e6, o.MaxStates)
	}
	return nil
}

// spelled reports whether Σ is a list of letters, to be shown one by one.
func (o Options) spelled() bool { return o.Alphabet.Len() <= 4096 }

// An Automaton is a finite automaton whose states are the numbers below States.
// Get one from a [Builder], [Read], [Thompson], [KMP] or an operation on others.
type Automaton struct {
	opts    Options
	labels  []Class // distinct non-empty parts of Σ, which may overlap
	first   []int32 // the arcs of q are arcs[first[q]:first[q+1]]
	arcs    []arc   // without repeats; a state's ε-arcs come before its others
	initial []int32 // increasing
	final   []bool
	name    func(q int32) string // nil when states go by their numbers
}

type arc struct{ label, to int32 }

// epsilon is the label of an arc that reads nothing.
const epsilon = -1

func (a *Automaton) from(q int32) []arc { return a.arcs[a.first[q]:a.first[q+1]] }

func (a *Automaton) size() int32 { return int32(len(a.final)) }

func (a *Automaton) hasEpsilon() bool {
	return slices.ContainsFunc(a.arcs, func(e arc) bool { return e.label == epsilon })
}

// States returns the number of states.
func (a *Automaton) States() int { return len(a.final) }

// Alphabet returns Σ.
func (a *Automaton) Alphabet() Class { return a.opts.Alphabet }

// IsInitial reports whether state q is initial.
func (a *Automaton) IsInitial(q int) bool {
	_, found := slices.BinarySearch(a.initial, int32(q))
	return found
}

// IsFinal reports whether state q is final.
func (a *Automaton) IsFinal(q int) bool { return a.final[q] }

// Name returns what tables and drawings call state q: its name in the file that
// it was read from, its pair in a product, or else its number.
func (a *Automaton) Name(q int) string {
	if a.name != nil {
		return a.name(int32(q))
	}
	return strconv.Itoa(q)
}

// A Transition leads from one state to another on any character of On, or on ε if On is empty.
type Transition struct {
	From int
	On   Class
	To   int
}

// Transitions yields every transition, in the order of their source states.
func (a *Automaton) Transitions() iter.Seq[Transition] {
	return func(yield func(Transition) bool) {
		for q := range a.size() {
			for _, e := range a.from(q) {
				if !yield(Transition{int(q), a.class(e.label), int(e.to)}) {
					return
				}
			}
		}
	}
}

func (a *Automaton) class(label int32) Class {
	if label == epsilon {
		return Class{}
	}
	return a.labels[label]
}

// Properties describe the shape of an automaton.
type Properties struct {
	Deterministic bool // one initial state, no ε, at most one successor on each letter
	Complete      bool // an initial state, and from every state a transition on each letter
	Standard      bool // one initial state, which no transition enters
	Local         bool // no ε, and all transitions on a letter enter the same state
}

// Properties examines a.
func (a *Automaton) Properties() Properties {
	one, noEpsilon := len(a.initial) == 1, !a.hasEpsilon()
	p := Properties{Deterministic: one && noEpsilon, Complete: len(a.initial) > 0, Standard: one, Local: noEpsilon}
	var everywhere disjoint
	entering := make([]Class, a.size())
	for q := range a.size() {
		var here disjoint
		for _, e := range a.merged(q) {
			p.Standard = p.Standard && e.to != a.initial[0]
			here.add(e.on)
			if p.Local {
				added := e.on.minus(entering[e.to])
				entering[e.to] = entering[e.to].union(added)
				everywhere.add(added)
				p.Local = !everywhere.clash
			}
		}
		p.Deterministic = p.Deterministic && !here.clash
		p.Complete = p.Complete && here.all == a.opts.Alphabet
	}
	return p
}

// disjoint gathers classes and notes whether two of them meet.
type disjoint struct {
	all   Class
	clash bool
}

func (d *disjoint) add(c Class) {
	d.clash = d.clash || !d.all.Intersect(c).empty()
	d.all = d.all.union(c)
}

// A bundle is all the arcs from one state to another.
type bundle struct {
	to      int32
	on      Class
	epsilon bool
}

// merged returns the arcs of q bundled by target, in the order of the targets.
func (a *Automaton) merged(q int32) []bundle {
	arcs := slices.Clone(a.from(q))
	slices.SortFunc(arcs, func(x, y arc) int { return cmp.Compare(x.to, y.to) })
	all := make([]bundle, 0, len(arcs))
	for i, e := range arcs {
		if i == 0 || e.to != arcs[i-1].to {
			all = append(all, bundle{to: e.to})
		}
		if b := &all[len(all)-1]; e.label == epsilon {
			b.epsilon = true
		} else {
			b.on = b.on.union(a.labels[e.label])
		}
	}
	return all
}
