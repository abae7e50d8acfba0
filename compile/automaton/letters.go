package automaton

import "slices"

// letters are the classes of characters that an automaton cannot tell apart.
// They partition Σ, and serve as the columns of its tables.
type letters struct {
	classes []Class   // in the order of compareClasses
	of      [][]int32 // the letters that make up each label, increasing
}

func (a *Automaton) letters() (letters, error) {
	// Cut Unicode at every bound, then let each label split the groups of pieces.
	sets := append(slices.Clone(a.labels), a.opts.Alphabet)
	var cuts []rune
	for _, c := range sets {
		for i := range c.boundCount() {
			cuts = append(cuts, c.bound(i))
		}
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)

	pieces, total := make([][]int32, len(sets)), 0
	group := make([]int32, len(cuts))
	type split struct{ by, into int32 }
	splits := []split{{by: -1}}
	for s, c := range sets {
		for lo, hi := range c.All() {
			for i, _ := slices.BinarySearch(cuts, lo); cuts[i] <= hi; i++ {
				if splits[group[i]].by != int32(s) {
					splits[group[i]] = split{int32(s), int32(len(splits))}
					splits = append(splits, split{by: -1})
				}
				group[i] = splits[group[i]].into
				pieces[s] = append(pieces[s], int32(i))
			}
		}
		total += len(pieces[s])
		if err := a.opts.check(0, 3*total); err != nil {
			return letters{}, err
		}
	}

	// Two pieces that touch differ in some set, so the bounds of a group never coincide.
	bounds := make(map[int32][]byte)
	for _, i := range pieces[len(a.labels)] {
		bounds[group[i]] = appendBound(appendBound(bounds[group[i]], cuts[i]), cuts[i+1])
	}
	l := letters{of: pieces[:len(a.labels)]}
	for _, b := range bounds {
		l.classes = append(l.classes, Class{string(b)})
	}
	slices.SortFunc(l.classes, compareClasses)
	letterOf := make(map[int32]int32, len(l.classes))
	for x, c := range l.classes {
		i, _ := slices.BinarySearch(cuts, c.bound(0))
		letterOf[group[i]] = int32(x)
	}
	for label, list := range l.of {
		for k, i := range list {
			list[k] = letterOf[group[i]]
		}
		slices.Sort(list)
		l.of[label] = slices.Compact(list)
	}
	return l, nil
}

// spell splits every letter of at most the given number of characters into single characters.
func (l letters) spell(most int) letters {
	type part struct {
		class Class
		of    int
	}
	var parts []part
	for x, c := range l.classes {
		if c.Len() > most {
			parts = append(parts, part{c, x})
			continue
		}
		for _, r := range c.runes() {
			parts = append(parts, part{single(r), x})
		}
	}
	slices.SortFunc(parts, func(p, q part) int { return compareClasses(p.class, q.class) })
	out := letters{of: make([][]int32, len(l.of))}
	became := make([][]int32, len(l.classes))
	for y, p := range parts {
		out.classes = append(out.classes, p.class)
		became[p.of] = append(became[p.of], int32(y))
	}
	for label, list := range l.of {
		for _, x := range list {
			out.of[label] = append(out.of[label], became[x]...)
		}
		slices.Sort(out.of[label])
	}
	return out
}

// columns returns the letters under which a is written out: one character each if Σ is
// spelled, and otherwise only in those classes that have at most the given number.
func (a *Automaton) columns(most int) (letters, error) {
	l, err := a.letters()
	if a.opts.spelled() {
		most = a.opts.Alphabet.Len()
	}
	return l.spell(most), err
}

// expand appends the arcs of q with letters for labels, ordered by letter and target.
func (l letters) expand(dst []arc, a *Automaton, q int32) []arc {
	start := len(dst)
	for _, e := range a.from(q) {
		if e.label == epsilon {
			dst = append(dst, e)
			continue
		}
		for _, x := range l.of[e.label] {
			dst = append(dst, arc{x, e.to})
		}
	}
	slices.SortFunc(dst[start:], compareArcs)
	return dst[:start+len(slices.Compact(dst[start:]))]
}
