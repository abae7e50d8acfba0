package matcher

import (
	"regexp/syntax"
	"sync"
	"sync/atomic"

	"github.com/glush/glush/compile"
	"github.com/glush/glush/matcher/internal/bitnfa"
	"github.com/glush/glush/matcher/internal/dfa"
	"github.com/glush/glush/matcher/internal/literal"
)

// An engine searches for the union of some patterns. It is safe for concurrent
// use: what it builds on demand is immutable, and what changes is in machines.
type engine struct {
	settings
	exprs    []string
	shortest int // no match has fewer bytes

	// Either the patterns are parsed, or they are all fixed strings.
	trees   []*syntax.Regexp
	merged  []*syntax.Regexp // the same, or one tree for them all if they are many
	program *compile.Program // of merged
	fixed   []string
	fold    bool // of the fixed strings

	// A product wants all of its trees to match in a line, except those with a
	// bit in veto, which must not.
	product bool
	veto    int32

	shared *compile.Factors // those that a Set looks for on its behalf

	parsing  sync.Once
	asTrees  *engine
	used     atomic.Bool
	planning sync.Once
	planned  atomic.Pointer[plan]
	machines sync.Pool
}

// A plan is what the planner has chosen for an engine.
type plan struct {
	words *literal.Words // the whole search, for fixed strings

	dfa     dfa.Config // without Mode
	filters [2]*filter // by filterKind; each may be nil
	reverse func() *compile.Program
	groups  func() dfa.Config  // with each pattern's own groups and Accept
	bits    func() *bitnfa.NFA // may return nil

	minimal  atomic.Pointer[dfa.Minimal]
	attempts atomic.Int32 // at building it
	thrashed atomic.Bool
}

// A filter finds the factors of a pattern.
type filter struct {
	*compile.Factors
	*literal.Finder
}

type filterKind uint8

const (
	anyText filterKind = iota
	asciiText
)

// newEngine parses exprs. Its errors count the patterns from first.
func newEngine(exprs []string, s settings, first int) (*engine, error) {
	e := &engine{settings: s, exprs: exprs}
	if e.fixed, e.fold = fixedStrings(exprs, s); e.fixed != nil {
		return e, nil
	}
	trees := make([]*syntax.Regexp, len(exprs))
	for i, expr := range exprs {
		if len(exprs) > compile.ManyPatterns {
			if text, fold, ok := compile.Literal(expr, s.Options); ok {
				trees[i] = compile.LiteralTree(text, fold, s.Options)
				continue
			}
		}
		var err error
		if trees[i], err = compile.Parse(expr, s.Options); err != nil {
			return nil, patternError(first+i, expr, err)
		}
	}
	e.setTrees(trees)
	return e, nil
}

func (e *engine) setTrees(trees []*syntax.Regexp) {
	e.trees, e.merged = trees, trees
	if e.isMerged() {
		e.merged = []*syntax.Regexp{compile.Merge(trees, !e.selecting)}
	}
	e.program = compile.New(e.merged, e.Options)
	for i, tree := range trees {
		if n := compile.Shortest(tree, e.Options); i == 0 || n < e.shortest {
			e.shortest = n
		}
	}
}

func (e *engine) isMerged() bool { return len(e.trees) > compile.ManyPatterns }

// fixedStrings returns what exprs spell if they are all plain strings, and too
// many or too long to be served well as factors.
func fixedStrings(exprs []string, s settings) (fixed []string, fold bool) {
	size := 0
	for _, expr := range exprs {
		size += len(expr)
	}
	if len(exprs) <= compile.FewFactors && size <= compile.FewFactors*compile.MaxFactorLen && s.force&forceWords == 0 {
		return nil, false
	}
	sensitive := false
	for _, expr := range exprs {
		text, ignore, ok := compile.Literal(expr, s.Options)
		if fold = fold || ignore; !ok {
			return nil, false
		}
		if sensitive = sensitive || !ignore && hasCase(text); sensitive && fold {
			return nil, false
		}
		fixed = append(fixed, text)
	}
	return fixed, fold
}

// parsed returns an engine that has trees and a program, for the few uses in
// which fixed strings alone will not do.
func (e *engine) parsed() *engine {
	if e.fixed == nil {
		return e
	}
	e.parsing.Do(func() {
		trees := make([]*syntax.Regexp, len(e.fixed))
		for i, text := range e.fixed {
			trees[i] = compile.LiteralTree(text, e.fold, e.Options)
		}
		e.asTrees = &engine{settings: e.settings, exprs: e.exprs}
		e.asTrees.setTrees(trees)
	})
	return e.asTrees
}

// twin returns a fresh engine for the same patterns.
func (e *engine) twin() *engine {
	return &engine{settings: e.settings, exprs: e.exprs, shortest: e.shortest, trees: e.trees, merged: e.merged, program: e.program, fixed: e.fixed, fold: e.fold}
}

// plan returns the plan, making it on first use.
func (e *engine) plan() *plan {
	if p := e.planned.Load(); p != nil {
		return p
	}
	e.planning.Do(func() { e.planned.Store(e.makePlan()) })
	return e.planned.Load()
}

// fresh reports whether this is the first search, and of a short text. A plan
// costs more than such a search takes without one, and many patterns get no other.
func (e *engine) fresh(text []byte) bool {
	if e.planned.Load() != nil || e.fixed != nil || e.isMerged() || e.force&forceWarm != 0 {
		return false
	}
	return e.force&forceCold != 0 || len(text) <= literal.ShortText && !e.used.Swap(true)
}

func (e *engine) makePlan() *plan {
	p := &plan{}
	if e.fixed != nil {
		o := e.Options
		o.IgnoreCase = e.fold
		p.words = literal.NewWords(e.fixed, o, e.longest)
		return p
	}
	p.dfa = e.dfaConfig(e.program)
	p.dfa.Product, p.dfa.Veto = e.product, e.veto
	p.reverse = sync.OnceValue(func() *compile.Program { return compile.NewReverse(e.merged, e.Options) })
	p.groups = sync.OnceValue(func() dfa.Config {
		if e.isMerged() {
			return e.dfaConfig(compile.New(e.trees, e.Options))
		}
		return p.dfa
	})
	p.bits = sync.OnceValue(func() *bitnfa.NFA {
		if e.product {
			return nil
		}
		return bitnfa.New(e.program, p.dfa.Alphabet)
	})
	// A DFA that is anchored to the start of the text is done before a filter would be.
	if e.force&forceNoFilter == 0 && (e.Lines || !p.dfa.Shape.Anchored) {
		general := e.factors(false)
		p.filters[anyText] = e.newFilter(general)
		if e.Lines && !e.Bytes && (general == nil || !e.isMerged()) && (general == nil || general.Cost > asciiCheckCost) {
			if ascii := e.factors(true); ascii != nil && (general == nil || ascii.Cost+asciiCheckCost < general.Cost || e.force&forceFilter != 0) {
				p.filters[asciiText] = e.newFilter(ascii)
			}
		}
	}
	if e.force&forceMinimal != 0 {
		p.promote(0)
	}
	return p
}

// asciiCheckCost is what a filter for ASCII text must save to pay for finding
// out that the text is ASCII, in the units of compile.Factors.Cost.
const asciiCheckCost = 0.15

func (s *settings) dfaConfig(p *compile.Program) dfa.Config {
	c := dfa.Config{Program: p, Alphabet: compile.NewAlphabet(p), Shape: p.Shape(), Budget: s.budget}
	c.Classifier = dfa.NewClassifier(c.Alphabet)
	if c.Budget == 0 {
		c.Budget = min(4<<20+256*min(len(p.Nodes), 1<<20), 128<<20)
	}
	return c
}

// factors returns the factors of the union, or those of a product's most
// selective term.
func (e *engine) factors(ascii bool) (best *compile.Factors) {
	if !e.product {
		return compile.Required(e.trees, e.Options, ascii)
	}
	for i := range e.trees {
		if e.veto>>i&1 != 0 {
			continue
		}
		if f := compile.Required(e.trees[i:i+1], e.Options, ascii); f != nil && (best == nil || f.Cost < best.Cost) {
			best = f
		}
	}
	return best
}

func (e *engine) newFilter(f *compile.Factors) *filter {
	if f == nil {
		return nil
	}
	return &filter{f, literal.NewFinder(f, e.longest)}
}

// The minimal DFA is tried for when a lazy one has read so many bytes, within so
// many transitions: at most about as much work again.
var promotions = [...]struct{ bytes, transitions int }{{1 << 16, 1 << 11}, {1 << 24, 1 << 16}}

// promote makes attempt number n at the minimal DFA, unless another goroutine has.
func (p *plan) promote(n int) {
	if p.attempts.CompareAndSwap(int32(n), int32(n+1)) && p.minimal.Load() == nil {
		p.minimal.Store(dfa.Minimize(p.dfa, promotions[n].transitions))
	}
}
