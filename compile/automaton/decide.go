package automaton

import (
	"cmp"
	"slices"
)

// Shortest returns a shortest word that a accepts, or false if it accepts none.
func (a *Automaton) Shortest() (word string, ok bool) {
	p := &product{opts: a.opts, labels: a.labels, epsilon: a.hasEpsilon()}
	for _, q := range a.initial {
		p.start = append(p.start, pair{left: q})
	}
	p.final = func(s pair) bool { return a.final[s.left] }
	p.moves = func(s pair, visit func(int32, pair)) error {
		for _, e := range a.from(s.left) {
			visit(e.label, pair{left: e.to})
		}
		return nil
	}
	word, ok, _ = p.search(false) // linear, so it needs no budget and cannot fail
	return word, ok
}

// Overlap reports whether a and b accept a common word, and if so returns a shortest one.
// Neither is determinized.
func Overlap(a, b *Automaton) (ok bool, witness string, err error) {
	witness, ok, err = both(a, b).search(true)
	return ok, witness, err
}

// Subset reports whether b accepts every word of a, and if not returns a shortest word that only a accepts.
func Subset(a, b *Automaton) (ok bool, witness string, err error) {
	return noExcess(sideBySide(a, b))
}

// Equivalent reports whether a and b accept the same words, and if not returns
// a shortest word that only one of them accepts.
func Equivalent(a, b *Automaton) (ok bool, witness string, err error) {
	joint, c := sideBySide(a, b)
	return noExcess(joint, c, contest{c.right, c.left})
}

// EquivalentStates reports whether the same words are accepted from states p
// and q, and if not returns a shortest word that separates them.
func (a *Automaton) EquivalentStates(p, q int) (ok bool, witness string, err error) {
	x, y := []int32{int32(p)}, []int32{int32(q)}
	return noExcess(a, contest{x, y}, contest{y, x})
}

func noExcess(a *Automaton, contests ...contest) (ok bool, witness string, err error) {
	p, err := excess(a, contests...)
	if err != nil {
		return false, "", err
	}
	witness, found, err := p.search(true)
	return !found && err == nil, witness, err
}

// A visit is a pair and the word that first reached it.
type visit struct {
	pair
	word int32
}

// A link makes a word from a shorter one and a letter. Word 0 is empty.
type link struct {
	prefix int32
	letter rune
}

// A move is a transition that a search has yet to take.
type move struct {
	rank   int32
	letter rune
	to     pair
}

// A pairSet has a bit for each pair. Pairs that are met together mostly share
// their right state, so 64 left states go into one entry.
type pairSet map[pair]uint64

func (s pairSet) has(p pair) bool { return s[pair{p.left >> 6, p.right}]>>(p.left&63)&1 != 0 }

// add reports whether p is new.
func (s pairSet) add(p pair) bool {
	if s.has(p) {
		return false
	}
	s[pair{p.left >> 6, p.right}] |= 1 << (p.left & 63)
	return true
}

// search finds a shortest word that p accepts, breadth first, and builds no more
// of p than that takes. The pairs that one word reaches are expanded together,
// so words are tried in order of length and then of their letters. Each word
// counts as one state of the budget, as it would in a deterministic product.
func (p *product) search(budget bool) (word string, found bool, err error) {
	var (
		words       = []link{{}}
		seen        = make(pairSet)
		level, next []visit
		moves       []move
		examples    []move
		smallest    antichain
	)
	check := func() error {
		if !budget {
			return nil
		}
		return p.opts.check(len(words), 8*len(seen)+4*(len(moves)+len(level)+len(next)))
	}
	if budget {
		if err := p.opts.check(len(p.start), 0); err != nil {
			return "", false, err
		}
	}
	reach := func(s pair) {
		if seen.add(s) {
			next = append(next, visit{s, int32(len(words) - 1)})
			found = found || p.final(s)
		}
	}
	followEpsilon := func(label int32, to pair) {
		if label == epsilon {
			reach(to)
		}
	}
	// settle completes the newest word, whose pairs start at next[i], with their ε-closure.
	settle := func(i int) error {
		for ; i < len(next) && !found; i++ {
			if p.epsilon {
				if err := p.moves(next[i].pair, followEpsilon); err != nil {
					return err
				}
			}
			if err := check(); err != nil {
				return err
			}
		}
		return nil
	}
	gather := func(label int32, to pair) {
		if label == epsilon {
			return
		}
		for int(label) >= len(examples) {
			r, rank := p.labels[len(examples)].example()
			examples = append(examples, move{rank: rank, letter: r})
		}
		if !seen.has(to) {
			moves = append(moves, move{examples[label].rank, examples[label].letter, to})
		}
	}

	for _, s := range p.start {
		reach(s)
	}
	err = settle(0)
	for len(next) > 0 && !found && err == nil {
		level, next = smallest.prune(next, p.sets), level[:0]
		for i := 0; i < len(level) && !found && err == nil; {
			prefix := level[i].word
			for moves = moves[:0]; i < len(level) && level[i].word == prefix && err == nil; i++ {
				err = cmp.Or(p.moves(level[i].pair, gather), check())
			}
			slices.SortStableFunc(moves, func(x, y move) int { return cmp.Compare(x.rank, y.rank) })
			for j := 0; j < len(moves) && !found && err == nil; {
				before, letter := len(next), moves[j].letter
				words = append(words, link{prefix, letter})
				for ; j < len(moves) && moves[j].letter == letter; j++ {
					reach(moves[j].to)
				}
				if len(next) == before {
					words = words[:len(words)-1]
				}
				err = settle(before)
			}
		}
	}
	if err != nil || !found {
		return "", false, err
	}
	var letters []rune
	for w := int32(len(words) - 1); w != 0; w = words[w].prefix {
		letters = append(letters, words[w].letter)
	}
	slices.Reverse(letters)
	return string(letters), true, nil
}

// An antichain remembers, for each left state, a few small sets met with it.
//
// A word accepted from q and rejected from the set T is also rejected from every
// part S of T. So once (q, S) has been reached, by a word no longer, (q, T) has
// no shorter witness to offer. This keeps a search polynomial on expressions like
// (a|b)*a(a|b){40}, whose deterministic automaton could never be built.
type antichain struct {
	sets    map[int32][]int32
	current *stateSet
}

// prune drops visits of one level that others make needless. It leaves a small
// level whole, where it would save nothing and disturb the order of the words.
func (c *antichain) prune(level []visit, s *subsets) []visit {
	const smallLevel, remembered = 512, 8
	if s == nil {
		return level
	}
	if c.sets == nil {
		c.sets, c.current = make(map[int32][]int32), newStateSet(s.nfa.size())
	}
	for _, v := range level {
		list := c.sets[v.left]
		i := len(list)
		for i > 0 && len(s.sets[list[i-1]]) > len(s.sets[v.right]) {
			i--
		}
		if i < remembered {
			c.sets[v.left] = slices.Insert(list[:min(len(list), remembered-1)], i, v.right)
		}
	}
	if len(level) <= smallLevel {
		return level
	}
	loaded := int32(-1)
	return slices.DeleteFunc(level, func(v visit) bool {
		for _, n := range c.sets[v.left] {
			if len(s.sets[n]) >= len(s.sets[v.right]) {
				break
			}
			if loaded != v.right {
				loaded = v.right
				c.current.clear()
				c.current.addAll(s.sets[loaded])
			}
			if c.current.hasAll(s.sets[n]) {
				return true
			}
		}
		return false
	})
}
