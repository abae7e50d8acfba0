package automaton

// A product is an automaton on pairs of states, described without being built.
// The same description serves to build it and to search it for a word.
type product struct {
	opts    Options
	start   []pair
	labels  []Class // may grow while moves runs
	moves   func(from pair, visit func(label int32, to pair)) error
	final   func(pair) bool
	epsilon bool     // moves may visit with the label epsilon
	sets    *subsets // not nil if the right half of a pair is one of these sets
}

type pair struct{ left, right int32 }

// both is the product that accepts the words of a and b.
func both(a, b *Automaton) *product {
	p := &product{opts: a.opts.join(b.opts), epsilon: a.hasEpsilon() || b.hasEpsilon()}
	for _, q := range a.initial {
		for _, r := range b.initial {
			if len(p.start) <= p.opts.MaxStates { // one too many is enough to fail on
				p.start = append(p.start, pair{q, r})
			}
		}
	}
	p.final = func(s pair) bool { return a.final[s.left] && b.final[s.right] }

	common := make(map[pair]int32)
	meet := func(x, y int32) int32 {
		c, d := a.labels[x], b.labels[y]
		if c.isSingle() && !d.Contains(c.bound(0)) || d.isSingle() && !c.Contains(d.bound(0)) {
			return noLetter // the usual case, kept out of the map
		}
		label, ok := common[pair{x, y}]
		if !ok {
			label = noLetter
			if c = c.Intersect(d); !c.empty() {
				label = int32(len(p.labels))
				p.labels = append(p.labels, c)
			}
			common[pair{x, y}] = label
		}
		return label
	}
	p.moves = func(s pair, visit func(int32, pair)) error {
		for _, f := range b.from(s.right) {
			if f.label == epsilon {
				visit(epsilon, pair{s.left, f.to})
			}
		}
		visits := 0
		for _, e := range a.from(s.left) {
			if e.label == epsilon {
				visit(epsilon, pair{e.to, s.right})
				continue
			}
			for _, f := range b.from(s.right) {
				if f.label == epsilon {
					continue
				}
				if label := meet(e.label, f.label); label != noLetter {
					visit(label, pair{e.to, f.to})
					visits++
				}
			}
			if err := p.opts.check(0, 8*(visits+len(common))); err != nil {
				return err
			}
		}
		return nil
	}
	return p
}

// A contest asks for the words accepted from the states left but not from the states right.
type contest struct{ left, right []int32 }

// excess is the product that accepts the words asked for by any of the contests.
// Only the right side is determinized, and only as far as the left side leads.
func excess(a *Automaton, contests ...contest) (*product, error) {
	sets, err := newSubsets(a, activeStates)
	if err != nil {
		return nil, err
	}
	p := &product{opts: a.opts, labels: sets.letters, epsilon: sets.epsilon, sets: sets}
	for _, c := range contests {
		right := sets.number(c.right)
		for _, q := range c.left {
			p.start = append(p.start, pair{q, right})
		}
	}
	p.final = func(s pair) bool { return a.final[s.left] && !sets.final[s.right] }
	p.moves = func(s pair, visit func(int32, pair)) error {
		for _, e := range a.from(s.left) {
			if e.label == epsilon {
				visit(epsilon, pair{e.to, s.right})
				continue
			}
			row, err := sets.successors(s.right)
			if err != nil {
				return err
			}
			for _, x := range sets.of[e.label] {
				visit(x, pair{e.to, row[x]})
			}
		}
		return nil
	}
	return p, nil
}

// sideBySide puts a and b into one automaton, and returns the contest of a against b there.
func sideBySide(a, b *Automaton) (*Automaton, contest) {
	out := NewBuilder(a.opts.join(b.opts))
	c := contest{out.include(a), out.include(b)}
	return out.finish(), c
}

// build returns the reachable part of p, and the pair that each state stands for.
func (p *product) build() (*Automaton, []pair, error) {
	out := NewBuilder(p.opts)
	var pairs []pair
	numbers := make(map[pair]int32)
	number := func(s pair) int32 {
		q, ok := numbers[s]
		if !ok {
			q = out.state()
			numbers[s], pairs, out.final[q] = q, append(pairs, s), p.final(s)
		}
		return q
	}
	for _, s := range p.start {
		out.initial = append(out.initial, number(s))
	}
	for q := int32(0); int(q) < len(pairs) && out.Err() == nil; q++ {
		err := p.moves(pairs[q], func(label int32, to pair) {
			if label != epsilon {
				label = out.label(p.labels[label])
			}
			out.link(q, label, number(to))
		})
		if err != nil {
			return nil, nil, err
		}
	}
	a, err := out.Build()
	return a, pairs, err
}

// Intersect returns the product automaton of a and b, which accepts the words of both.
func (a *Automaton) Intersect(b *Automaton) (*Automaton, error) {
	out, pairs, err := both(a, b).build()
	if err != nil {
		return nil, err
	}
	out.name = func(q int32) string {
		return "(" + a.Name(int(pairs[q].left)) + "," + b.Name(int(pairs[q].right)) + ")"
	}
	return out, nil
}

// Difference returns an automaton for the words of a that b rejects.
func (a *Automaton) Difference(b *Automaton) (*Automaton, error) {
	p, err := excess(sideBySide(a, b))
	if err != nil {
		return nil, err
	}
	out, _, err := p.build()
	return out, err
}
