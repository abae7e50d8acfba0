package automaton

import (
	"math"
	"slices"
)

// Accepts reports whether a accepts word. As in package regexp, a byte that is
// not valid UTF-8 is read as U+FFFD.
func (a *Automaton) Accepts(word string) bool {
	now, next := a.startSet(a.initial), newStateSet(a.size())
	for _, r := range word {
		a.advance(next, now.members, r)
		now, next = next, now
	}
	return slices.ContainsFunc(now.members, a.isFinal)
}

func (a *Automaton) isFinal(q int32) bool { return a.final[q] }

func (a *Automaton) startSet(states []int32) *stateSet {
	set := newStateSet(a.size())
	set.addAll(states)
	set.close(a)
	return set
}

// advance sets next to the states that r leads to.
func (a *Automaton) advance(next *stateSet, states []int32, r rune) {
	next.clear()
	for _, q := range states {
		for _, e := range a.from(q) {
			if e.label != epsilon && a.labels[e.label].Contains(r) {
				next.add(e.to)
			}
		}
	}
	next.close(a)
}

// Path returns an accepting path for word: the state where it starts and its
// transitions, each labelled with the one letter that it reads, or with ε.
// It returns false if a rejects word.
func (a *Automaton) Path(word string) (start int, path []Transition, ok bool) {
	// Run forwards, keeping the state set only every stride letters. Then go
	// back through the stretches, running each again to have all its sets.
	letters := []rune(word)
	stride := 1 + int(math.Sqrt(float64(len(letters))))
	set := a.startSet(a.initial)
	now := slices.Clone(set.members)
	var saved [][]int32
	for i, r := range letters {
		if i%stride == 0 {
			saved = append(saved, slices.Clone(now))
		}
		a.advance(set, now, r)
		now = append(now[:0], set.members...)
	}
	end := slices.IndexFunc(now, a.isFinal)
	if end < 0 {
		return 0, nil, false
	}

	q := now[end]
	cause := make([]Transition, a.size())
	// retrace follows q back, through ε-transitions, to a state that set holds already.
	retrace := func() {
		direct := len(set.members)
		for i := 0; i < len(set.members); i++ {
			for _, e := range a.from(set.members[i]) {
				if e.label == epsilon && !set.has(e.to) {
					cause[e.to] = Transition{From: int(set.members[i]), To: int(e.to)}
					set.add(e.to)
				}
			}
		}
		set.members = set.members[:direct]
		sources := slices.Sorted(slices.Values(set.members))
		for {
			if _, found := slices.BinarySearch(sources, q); found {
				return
			}
			path, q = append(path, cause[q]), int32(cause[q].From)
		}
	}
	for k, first := range slices.Backward(saved) {
		stretch := letters[k*stride : min((k+1)*stride, len(letters))]
		before := [][]int32{first}
		for i, r := range stretch[:len(stretch)-1] {
			a.advance(set, before[i], r)
			before = append(before, slices.Clone(set.members))
		}
		for i, r := range slices.Backward(stretch) {
			set.clear()
			for _, p := range before[i] {
				for _, e := range a.from(p) {
					if !set.has(e.to) && a.class(e.label).Contains(r) {
						cause[e.to] = Transition{int(p), single(r), int(e.to)}
						set.add(e.to)
					}
				}
			}
			retrace()
			path, q = append(path, cause[q]), int32(cause[q].From)
		}
	}
	set.clear()
	set.addAll(a.initial)
	retrace()
	slices.Reverse(path)
	return int(q), path, true
}
