package automaton

import (
	"slices"
	"strconv"
)

// Union returns an automaton for the words of a or b: a new initial state with ε-transitions into both.
func (a *Automaton) Union(b *Automaton) *Automaton {
	out := NewBuilder(a.opts.join(b.opts))
	start := out.state()
	out.initial = []int32{start}
	for _, q := range append(out.include(a), out.include(b)...) {
		out.link(start, epsilon, q)
	}
	return out.finish()
}

// Concat returns an automaton for a word of a followed by a word of b.
func (a *Automaton) Concat(b *Automaton) *Automaton {
	out := NewBuilder(a.opts.join(b.opts))
	out.initial = out.include(a)
	entries := out.include(b)
	if len(entries) > 1 { // go through one joint, to stay linear
		joint := out.state()
		for _, q := range entries {
			out.link(joint, epsilon, q)
		}
		entries = []int32{joint}
	}
	for q := range a.size() {
		if a.final[q] && len(entries) > 0 {
			out.link(q, epsilon, entries[0])
		}
		out.final[q] = false
	}
	return out.finish()
}

// Star returns an automaton for any number of words of a, one after another.
func (a *Automaton) Star() *Automaton {
	out := NewBuilder(a.opts)
	hub := out.state()
	out.initial, out.final[hub] = []int32{hub}, true
	for _, q := range out.include(a) {
		out.link(hub, epsilon, q)
	}
	for q := range a.size() {
		if a.final[q] {
			out.link(q+1, epsilon, hub)
			out.final[q+1] = false
		}
	}
	return out.finish()
}

// Reverse returns an automaton for the words of a read backwards.
func (a *Automaton) Reverse() *Automaton {
	out := NewBuilder(a.opts)
	out.include(a)
	for i, e := range out.edges {
		out.edges[i].from, out.edges[i].to = e.to, e.from
	}
	for q := range a.size() {
		if a.final[q] {
			out.initial = append(out.initial, q)
		}
		out.final[q] = a.IsInitial(int(q))
	}
	reversed := out.finish()
	reversed.name = a.name
	return reversed
}

// Trim returns a with only the states that lie on a path from an initial to a
// final state, which is none if a accepts nothing. States keep their names.
func (a *Automaton) Trim() *Automaton {
	useful := a.accessible()
	for q, ok := range a.Reverse().accessible() {
		useful[q] = useful[q] && ok
	}
	return a.restrict(useful)
}

func (a *Automaton) accessible() []bool {
	seen := make([]bool, a.size())
	for stack := slices.Clone(a.initial); len(stack) > 0; {
		q := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !seen[q] {
			seen[q] = true
			for _, e := range a.from(q) {
				stack = append(stack, e.to)
			}
		}
	}
	return seen
}

func (a *Automaton) restrict(keep []bool) *Automaton {
	out := NewBuilder(a.opts)
	label := out.relabel(a)
	var old []int32
	number := make([]int32, a.size())
	for q := range a.size() {
		if keep[q] {
			number[q] = out.state()
			old = append(old, q)
		}
	}
	for _, q := range old {
		out.final[number[q]] = a.final[q]
		if a.IsInitial(int(q)) {
			out.initial = append(out.initial, number[q])
		}
		for _, e := range a.from(q) {
			if keep[e.to] {
				out.link(number[q], label(e.label), number[e.to])
			}
		}
	}
	return out.finish().namedAfter(a, old)
}

// namedAfter gives each state q the name of source's state old[q].
func (a *Automaton) namedAfter(source *Automaton, old []int32) *Automaton {
	name := source.name // so as not to keep all of source alive
	a.name = func(q int32) string {
		if name == nil {
			return strconv.Itoa(int(old[q]))
		}
		return name(old[q])
	}
	return a
}

// Complete returns a with a sink that takes every missing transition, or a itself if none is missing.
func (a *Automaton) Complete() *Automaton {
	out := NewBuilder(a.opts)
	out.initial = out.include(a)
	sink, before := out.state(), len(out.edges)
	for q := range a.size() {
		missing := a.opts.Alphabet
		for _, e := range a.from(q) {
			missing = missing.minus(a.class(e.label))
		}
		out.link(q, out.label(missing), sink)
	}
	if len(a.initial) == 0 {
		out.initial = []int32{sink}
	} else if len(out.edges) == before {
		return a
	}
	out.link(sink, out.label(a.opts.Alphabet), sink)
	complete := out.finish()
	if name := a.name; name != nil {
		sinkName := "∅"
		for q := range sink {
			if name(q) == sinkName {
				sinkName = "∅" + strconv.Itoa(int(sink))
			}
		}
		complete.name = func(q int32) string {
			if q == sink {
				return sinkName
			}
			return name(q)
		}
	}
	return complete
}

// RemoveEpsilon returns an equivalent automaton without ε-transitions: each state
// takes the transitions and the finality of its ε-closure. States that can then
// no longer be reached are dropped, and the others keep their names.
func (a *Automaton) RemoveEpsilon() (*Automaton, error) {
	if !a.hasEpsilon() {
		return a, nil
	}
	out := NewBuilder(a.opts)
	label := out.relabel(a)
	for range a.size() {
		out.state()
	}
	out.initial = a.initial
	reached, closure := newStateSet(a.size()), newStateSet(a.size())
	reached.addAll(a.initial)
	work := 0
	for i := 0; i < len(reached.members); i++ {
		q := reached.members[i]
		closure.clear()
		closure.add(q)
		closure.close(a)
		for _, p := range closure.members {
			out.final[q] = out.final[q] || a.final[p]
			for _, e := range a.from(p) {
				if e.label != epsilon {
					out.link(q, label(e.label), e.to)
					reached.add(e.to)
				}
			}
		}
		work += len(closure.members)
		if err := a.opts.check(0, work+5*len(out.edges)); err != nil {
			return nil, err
		}
	}
	direct := out.finish()
	direct.name = a.name
	return direct.restrict(direct.accessible()), nil
}

// A stateSet is a set of states that is emptied in constant time.
type stateSet struct {
	members []int32
	stamp   []uint32
	now     uint32
}

func newStateSet(states int32) *stateSet { return &stateSet{stamp: make([]uint32, states), now: 1} }

func (s *stateSet) clear() {
	s.members = s.members[:0]
	if s.now++; s.now == 0 {
		clear(s.stamp)
		s.now = 1
	}
}

func (s *stateSet) has(q int32) bool { return s.stamp[q] == s.now }

func (s *stateSet) hasAll(states []int32) bool {
	for _, q := range states {
		if !s.has(q) {
			return false
		}
	}
	return true
}

func (s *stateSet) add(q int32) {
	if !s.has(q) {
		s.stamp[q] = s.now
		s.members = append(s.members, q)
	}
}

func (s *stateSet) addAll(states []int32) {
	for _, q := range states {
		s.add(q)
	}
}

// close adds all that a's ε-transitions lead to.
func (s *stateSet) close(a *Automaton) {
	for i := 0; i < len(s.members); i++ {
		for _, e := range a.from(s.members[i]) {
			if e.label != epsilon {
				break
			}
			s.add(e.to)
		}
	}
}
