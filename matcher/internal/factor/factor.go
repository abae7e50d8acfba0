// Package factor works out the strings that every match of a pattern holds, so that a
// search can look for those first. Every match of [a-z]+_unlock\( holds [a-z]_unlock(.
//
// [Spell] lists the strings that a pattern spells out, in one quick pass. [Best] takes
// longer: it multiplies out classes and choices, and weighs the results by a guess of byte
// frequencies. [Words] is for a search that can take only plain strings, and has many patterns.
package factor

import (
	"math"
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/glush/glush/internal/ast"
	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/internal/nfa"
)

// A Factor is a sequence of bytes, each known to lie in a set.
type Factor []nfa.ByteSet

func (f Factor) String() string {
	var b strings.Builder
	for _, s := range f {
		b.WriteString(s.String())
	}
	return b.String()
}

// Prefix returns the longest start of f that is a plain string or, with fold, one
// that ignores ASCII case.
func (f Factor) Prefix(fold bool) string {
	var word []byte
	for _, set := range f {
		if set.Len() != 1 && !(fold && isLetter(set)) {
			break
		}
		var last byte // of two cases, the small one
		for last = range set.All() {
		}
		word = append(word, last)
	}
	return string(word)
}

// Factors are alternatives of which every match contains at least one.
type Factors struct {
	List []Factor // each of 1 to MaxFactorLen bytes
	// Exact means that the matches are just the occurrences of the factors, and
	// that List is in order of priority.
	Exact bool
	// Cost guesses the cycles per byte that a search for them takes.
	Cost float64
	// Lead is how many bytes a match may have before its factor.
	Lead int

	lead  lead
	guard *guard // may be nil
	bytes bool
}

// Options say which factors are wanted.
type Options struct {
	nfa.Options
	// ASCII asks for factors that hold only in text that is all ASCII. They can be longer,
	// because classes such as . and (?i)k have a fixed width there.
	ASCII bool
	// Second asks Best for factors from another part of the pattern than its usual ones.
	// Every match holds one of each.
	Second bool
	// Brief bounds the work of Best at a few milliseconds, however large the pattern.
	Brief bool
}

// Best returns the factors of the union of a few trees that promise the quickest
// search, or nil if none would help.
func Best(trees []*syntax.Regexp, o Options) *Factors {
	root := &syntax.Regexp{Op: syntax.OpAlternate, Sub: trees}
	if len(trees) == 1 {
		root = trees[0]
	}
	x := newExtractor(o)
	x.limitWork(root)
	if _, _, bordered := x.Border(); !bordered && !o.Second {
		whole := x.expand(root)
		if whole.exact && x.cost(whole) < math.Inf(1) && (len(whole.list) <= FewFactors || x.plain(whole)) {
			return x.factors(requirement{runs: whole}, true)
		}
	}
	fuel := x.fuel
	best := x.require(root)
	if o.Second {
		x.taken, x.fuel = best.list, fuel
		best = x.require(root)
	}
	if best.cost >= useless {
		return nil
	}
	return x.factors(best, false)
}

func newExtractor(o Options) *extractor {
	return &extractor{expander: expander{Options: o.Options, ascii: o.ASCII}, brief: o.Brief}
}

// limitWork bounds the work on a tree by its size.
func (x *extractor) limitWork(tree *syntax.Regexp) {
	nodes, branches := census(tree)
	x.limit, x.fuel = FewFactors, 4000+40*nodes
	if branches > FewFactors {
		x.limit = 4 * branches
	}
	if x.brief {
		x.fuel = min(x.fuel, 8000)
	}
}

// census returns the size of re, and how many branches its alternations add.
func census(re *syntax.Regexp) (nodes, branches int) {
	switch nodes = 1; re.Op {
	case syntax.OpLiteral:
		nodes = len(re.Rune)
	case syntax.OpAlternate:
		branches = len(re.Sub) - 1
	}
	for _, sub := range re.Sub {
		n, b := census(sub)
		nodes, branches = nodes+n, branches+b
	}
	return nodes, branches
}

// A requirement is runs of which every match of a subexpression contains one.
type requirement struct {
	runs
	lead lead
	cost float64
	// If the runs begin where an item does, or within its last passes, these are the items before it and the bytes of such passes.
	after  []*syntax.Regexp
	passes nfa.ByteSet
}

type extractor struct {
	expander
	brief     bool
	taken     []run // the first factors, while the second are sought
	stretches map[*syntax.Regexp]stretch
}

func (x *extractor) factors(r requirement, exact bool) *Factors {
	if !exact {
		r.runs = r.closed()
	}
	f := &Factors{Exact: exact, Cost: x.cost(r.runs), Lead: r.lead.whole().max, lead: r.lead, bytes: x.Bytes}
	if mechanism.Guards.On() {
		f.guard = x.guardOf(r.after, r.passes)
	}
	for _, run := range r.list {
		factor := x.factor(run)
		f.List = append(f.List, factor)
		// In a line, only a factor's last byte can be the CR of a CRLF.
		for i := range factor {
			if x.HidesCR() && factor[i].Has('\r') && (!x.Lines || i == len(factor)-1) {
				f.Exact = false
			}
		}
	}
	return f
}

func (x *extractor) factor(r run) Factor {
	factor := make(Factor, r.len())
	for i := range factor {
		factor[i] = x.sets[x.id(r, i)]
	}
	return factor
}

// Costs are in cycles per byte of text.
const (
	candidateCost = 60.0
	// A search measures for itself whether its filter pays, so only factors that
	// are hopeless on any text are dropped here.
	useless = 0.6 * candidateCost
	// Below this, looking for better factors costs more than it saves.
	negligible = 0.0502
)

func (x *extractor) cost(r runs) float64 {
	x.fuel -= len(r.list)
	many := len(r.list) > FewFactors
	density, shortest := 0.0, MaxFactorLen
	for _, run := range r.list {
		p, n := 1.0, 0
		for ; n < run.len() && (!many || x.letter[x.id(run, n)]); n++ {
			// Neighbouring bytes are far from independent, and classes come in runs.
			id := x.id(run, n)
			if w := x.weights[id]; n > 0 && id == x.id(run, n-1) && !x.letter[id] {
				p *= 0.55 + 0.35*w
			} else {
				p *= min(1, 1.3*w)
			}
		}
		if density, shortest = density+p, min(shortest, n); n == 0 {
			return math.Inf(1)
		}
	}
	scan := 0.05
	switch {
	case many:
		scan = 0.3 + 2/float64(max(1, shortest-4))
	case len(r.list) > 1:
		scan += 0.001 * float64(len(r.list)*len(r.list)) / 4
	}
	return scan + math.Pow(min(1, density), 0.6)*candidateCost
}

// isLetter reports whether a set is one byte, or the two cases of an ASCII
// letter: what a filter for many factors can look for.
func isLetter(s nfa.ByteSet) bool {
	return s.Len() == 1 || s.Len() == 2 && s[1]&0x7FFFFFE != 0 && uint32(s[1]) == uint32(s[1]>>32)
}

// plain reports whether r are non-empty strings of single bytes.
func (x *extractor) plain(r runs) bool {
	return !slices.ContainsFunc(r.list, func(run run) bool {
		for i := range run.len() {
			if x.sets[x.id(run, i)].Len() != 1 {
				return true
			}
		}
		return run.len() == 0
	})
}

// consider replaces best by r, or by its prefixes, where those are cheaper.
func (x *extractor) consider(best *requirement, r runs, l lead) {
	r.exact = false
	for n := 8; ; n -= 2 {
		if cost := x.cost(r); cost < best.cost && !x.resemblesTaken(r) {
			*best = requirement{runs: r, lead: l, cost: cost}
		}
		if len(r.list) <= FewFactors || len(r.list) > 16*FewFactors || n == 0 || x.fuel < 0 && x.brief {
			return
		}
		r = r.cut(n)
	}
}

// resemblesTaken reports whether one of r shares with one of the first factors three sets
// in a row, or all of the shorter. It would mostly occur in the same places.
func (x *extractor) resemblesTaken(r runs) bool {
	for _, taken := range x.taken {
		for _, run := range r.list {
			n := min(3, run.len(), taken.len())
			for i := range run.len() - n + 1 {
				if strings.Contains(taken.sets, run.sets[2*i:2*(i+n)]) {
					return true
				}
			}
		}
	}
	return false
}

// require returns the cheapest requirement of re that it can find: the runs of
// some consecutive items, or the requirement of one item.
func (x *extractor) require(re *syntax.Regexp) requirement {
	best := requirement{runs: unknownRun, cost: math.Inf(1)}
	var before lead
	items := flatten(re)
	for i, item := range items {
		if best.cost < negligible || i > 0 && x.fuel < 0 {
			break
		}
		switch item.Op {
		case syntax.OpAlternate:
			var all runs
			var widest stretch
			for _, sub := range item.Sub {
				branch := x.require(sub)
				if branch.cost >= candidateCost {
					all = unknownRun // one branch without a factor decides it
					break
				}
				all.list, widest = append(all.list, branch.list...), widest.or(branch.lead.whole())
			}
			x.consider(&best, all.closed(), before.then(widest))
		case syntax.OpPlus, syntax.OpRepeat:
			least, most := ast.Bounds(item)
			if least == 0 {
				break
			}
			body := item.Sub[0]
			inner := x.require(body)
			x.consider(&best, inner.runs, before.then(inner.lead...))
			// The last passes adjoin what follows: [a-z]+ing requires [a-z]ing.
			cost := best.cost
			x.extend(&best, x.repeat(x.expand(body), least, least, false), items[i+1:], before.then(x.measure(body).times(max(most-least, -1))))
			if best.cost < cost {
				best.after, best.passes = items[:i], x.measure(body).set
			}
		}
		if len(items) > 1 || item.Op != syntax.OpAlternate || len(item.Sub) <= FewFactors {
			cost := best.cost
			x.extend(&best, x.expand(item), items[i+1:], before)
			if best.cost < cost {
				best.after = items[:i]
			}
		}
		before = before.then(x.measure(item))
	}
	return best
}

// extend considers head followed by ever more of the items.
func (x *extractor) extend(best *requirement, head runs, items []*syntax.Regexp, before lead) {
	for i := 0; ; i++ {
		x.consider(best, head, before)
		if i == min(len(items), 2*MaxFactorLen) || head.opens() == 0 || x.fuel < 0 {
			return
		}
		next := x.expand(items[i])
		if op := items[i].Op; op == syntax.OpPlus || op == syntax.OpRepeat {
			// Stopping after the passes that are certain keeps the runs few.
			least, _ := ast.Bounds(items[i])
			x.consider(best, x.product(head, x.repeat(x.expand(items[i].Sub[0]), least, least, false)), before)
		}
		head = x.product(head, next)
	}
}

// flatten returns the items whose concatenation is re. Literals are cut where a
// factor might best start: after each letter whose other cases differ in width.
func flatten(re *syntax.Regexp) (items []*syntax.Regexp) {
	for _, re := range ast.AppendItems(nil, re) {
		if re.Op != syntax.OpLiteral {
			items = append(items, re)
			continue
		}
		from := 0
		piece := func(to int) {
			if to > from {
				items = append(items, &syntax.Regexp{Op: syntax.OpLiteral, Flags: re.Flags, Rune: re.Rune[from:to]})
			}
			from = to
		}
		for i, r := range re.Rune {
			if re.Flags&syntax.FoldCase != 0 && strings.ContainsRune("KkSs", r) || r == '\uFFFD' || i-from == MaxFactorLen {
				piece(i)
				piece(i + 1)
			}
		}
		if from == 0 {
			items = append(items, re)
		} else {
			piece(len(re.Rune))
		}
	}
	return items
}
