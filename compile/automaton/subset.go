package automaton

import "slices"

// A table is a complete deterministic automaton whose initial state is 0.
type table struct {
	letters []Class
	next    []int32 // state q goes to next[q*len(letters)+x] on letter x
	final   []bool
}

func (t *table) row(q int32) []int32 {
	k := len(t.letters)
	return t.next[int(q)*k:][:k]
}

func (t *table) automaton(opts Options) *Automaton {
	k := len(t.letters)
	a := &Automaton{
		opts:    opts,
		labels:  t.letters,
		first:   make([]int32, len(t.final)+1),
		arcs:    make([]arc, 0, len(t.next)),
		initial: []int32{0},
		final:   t.final,
	}
	for q := range a.size() {
		for x, to := range t.row(q) {
			a.arcs = append(a.arcs, arc{int32(x), to})
		}
		a.first[q+1] = a.first[q] + int32(k)
	}
	return a
}

// subsets is the subset construction, carried out on demand. Sets are kept
// unsorted: their hash ignores order, and they are compared against marks.
type subsets struct {
	table
	nfa      *Automaton
	of       [][]int32 // the letters of each label of nfa
	epsilon  bool
	keep     keep
	sets     [][]int32
	arena    []int32 // the chunk that new sets are cut from
	stored   int     // members of all sets
	slots    []slot  // open addressing, at most half full
	current  *stateSet
	gathered [][]int32 // by letter, the targets of the set being expanded
}

type slot struct {
	hash uint32
	set  int32 // one more than its number
}

// unexpanded fills the row of a set whose successors are not yet known.
const unexpanded = -1

// keep says which states of an ε-closure make up a set.
type keep bool

const (
	// wholeClosures gives the textbook's sets.
	wholeClosures keep = false
	// activeStates leaves out those that neither read nor accept. The language
	// is the same, and far fewer sets can be told apart.
	activeStates keep = true
)

func newSubsets(a *Automaton, k keep) (*subsets, error) {
	l, err := a.letters()
	if err != nil {
		return nil, err
	}
	return &subsets{
		table:    table{letters: l.classes},
		nfa:      a,
		of:       l.of,
		epsilon:  a.hasEpsilon(),
		keep:     k,
		slots:    make([]slot, 64),
		current:  newStateSet(a.size()),
		gathered: make([][]int32, len(l.classes)),
	}, nil
}

// number returns the number of the ε-closure of states, adding that set if it is new.
func (s *subsets) number(states []int32) int32 {
	set := s.current
	set.clear()
	set.addAll(states)
	if s.epsilon {
		set.close(s.nfa)
		if s.keep == activeStates {
			set.members = slices.DeleteFunc(set.members, s.nfa.isPassive)
		}
	}
	var sum uint64
	for _, q := range set.members {
		x := (uint64(q) + 1) * 0x9E3779B97F4A7C15
		sum += (x ^ x>>32) * 0xD6E8FEB86659FD93
	}
	hash, mask := uint32(sum>>32), uint32(len(s.slots)-1)
	i := hash & mask
	for ; s.slots[i].set != 0; i = (i + 1) & mask {
		if s.slots[i].hash == hash {
			n := s.slots[i].set - 1
			if len(s.sets[n]) == len(set.members) && set.hasAll(s.sets[n]) {
				return n
			}
		}
	}
	s.store(set.members)
	s.slots[i] = slot{hash, int32(len(s.sets))}
	if 2*len(s.sets) > len(s.slots) {
		s.rehash()
	}
	return int32(len(s.sets) - 1)
}

func (a *Automaton) isPassive(q int32) bool {
	arcs := a.from(q)
	return !a.final[q] && (len(arcs) == 0 || arcs[len(arcs)-1].label == epsilon)
}

func (s *subsets) store(members []int32) {
	if len(members) > len(s.arena) {
		s.arena = make([]int32, max(len(members), min(s.stored, 1<<18)))
	}
	n := copy(s.arena, members)
	s.sets, s.arena = append(doubled(s.sets, 1), s.arena[:n]), s.arena[n:]
	s.stored += n
	s.final = append(s.final, slices.ContainsFunc(members, func(q int32) bool { return s.nfa.final[q] }))
	s.next = doubled(s.next, len(s.letters))
	for range s.letters {
		s.next = append(s.next, unexpanded)
	}
}

// doubled makes room for n more elements. It copies a large slice far less often than append.
func doubled[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return slices.Grow(s, len(s)+n)
}

func (s *subsets) rehash() {
	old := s.slots
	s.slots = make([]slot, 2*len(old))
	mask := uint32(len(s.slots) - 1)
	for _, e := range old {
		if e.set != 0 {
			i := e.hash & mask
			for s.slots[i].set != 0 {
				i = (i + 1) & mask
			}
			s.slots[i] = e
		}
	}
}

func (s *subsets) words() int { return s.stored + len(s.next) }

// successors returns the row of set n, which is valid until the next call.
func (s *subsets) successors(n int32) ([]int32, error) {
	if row := s.row(n); row[0] != unexpanded {
		return row, nil
	}
	for _, q := range s.sets[n] {
		for _, e := range s.nfa.from(q) {
			if e.label != epsilon {
				for _, x := range s.of[e.label] {
					s.gathered[x] = append(s.gathered[x], e.to)
				}
			}
		}
	}
	for x, targets := range s.gathered {
		to := s.number(targets)
		s.row(n)[x], s.gathered[x] = to, targets[:0]
		if err := s.nfa.opts.check(len(s.sets), s.words()); err != nil {
			return nil, err
		}
	}
	return s.row(n), nil
}

// allSubsets runs the subset construction to its end, breadth first.
func (a *Automaton) allSubsets(k keep) (*subsets, error) {
	s, err := newSubsets(a, k)
	if err != nil {
		return nil, err
	}
	for n := s.number(a.initial); int(n) < len(s.sets); n++ {
		if _, err := s.successors(n); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// Determinize returns the complete deterministic automaton of the reachable
// sets of states of a, which may have ε-transitions. The empty set is the sink.
// States are numbered breadth first from the initial state, 0.
func (a *Automaton) Determinize() (*Automaton, error) {
	s, err := a.allSubsets(wholeClosures)
	if err != nil {
		return nil, err
	}
	return s.automaton(a.opts), nil
}

// Complement returns a complete deterministic automaton for the words over Σ that a rejects.
func (a *Automaton) Complement() (*Automaton, error) {
	d, err := a.Determinize()
	if err != nil {
		return nil, err
	}
	for q, final := range d.final {
		d.final[q] = !final
	}
	return d, nil
}
