package matcher

import (
	"regexp/syntax"
	"slices"
	"sync"

	"github.com/glush/glush/compile"
	"github.com/glush/glush/matcher/internal/dfa"
)

// A Language is a set of texts, made from patterns by union, intersection,
// difference and complement. It is immutable and safe for concurrent use.
//
// [Language.Match] reads the text once with the product of the patterns' automata,
// whose states are built as the text asks for them. Patterns compiled with
// different [Options] take a pass each.
type Language struct {
	// A leaf has a pattern; any other Language has an operation and operands.
	pattern  *engine
	whole    bool
	op       func(a, b bool) bool
	operands [2]*Language

	building sync.Once
	product  *product
}

// Whole returns the texts that re matches from start to end.
func (re *Regexp) Whole() *Language { return &Language{pattern: re.e, whole: true} }

// Anywhere returns the texts that contain a match of re.
func (re *Regexp) Anywhere() *Language { return &Language{pattern: re.e} }

// Union returns the texts that are in l or in other.
func (l *Language) Union(other *Language) *Language {
	return l.combine(other, func(a, b bool) bool { return a || b })
}

// Intersect returns the texts that are in both l and other.
func (l *Language) Intersect(other *Language) *Language {
	return l.combine(other, func(a, b bool) bool { return a && b })
}

// Difference returns the texts that are in l and not in other.
func (l *Language) Difference(other *Language) *Language {
	return l.combine(other, func(a, b bool) bool { return a && !b })
}

// Complement returns the texts that are not in l.
func (l *Language) Complement() *Language {
	return l.combine(l, func(a, _ bool) bool { return !a })
}

func (l *Language) combine(other *Language, op func(a, b bool) bool) *Language {
	return &Language{op: op, operands: [2]*Language{l, other}}
}

// MatchString reports whether s is in l.
func (l *Language) MatchString(s string) bool { return l.Match(view(s)) }

// Match reports whether b is in l.
func (l *Language) Match(b []byte) bool {
	l.building.Do(func() { l.product = newProduct(l) })
	p := l.product
	run, ok := p.runs.Get().(*productRun)
	if !ok {
		run = &productRun{values: make([]bool, len(p.steps))}
		for _, pass := range p.passes {
			run.dfas = append(run.dfas, dfa.New(pass.config))
		}
	}
	clear(run.values)
	for i, d := range run.dfas {
		d.Collect(d.Start(b, 0), b, 0, len(b)+1, func(patterns []int32) {
			for _, pattern := range patterns {
				run.values[p.passes[i].leaves[pattern]] = true
			}
		})
	}
	for i, step := range p.steps {
		if step.op != nil {
			run.values[i] = step.op(run.values[step.a], run.values[step.b])
		}
	}
	in := run.values[len(run.values)-1]
	p.runs.Put(run)
	return in
}

// A product is a Language laid out for matching.
type product struct {
	steps  []productStep // operands before their operations
	passes []productPass
	runs   sync.Pool
}

type productStep struct {
	op   func(a, b bool) bool // nil for a leaf
	a, b int
}

type productPass struct {
	settings settings
	trees    []*syntax.Regexp
	leaves   []int // the step of each tree
	config   dfa.Config
}

type productRun struct {
	dfas   []*dfa.DFA
	values []bool // by step
}

func newProduct(root *Language) *product {
	p, steps := &product{}, map[*Language]int{}
	var lay func(*Language) int
	lay = func(l *Language) int {
		if i, ok := steps[l]; ok {
			return i
		}
		step := productStep{op: l.op}
		if l.op != nil {
			step.a, step.b = lay(l.operands[0]), lay(l.operands[1])
		} else {
			p.addLeaf(l)
		}
		steps[l], p.steps = len(p.steps), append(p.steps, step)
		return steps[l]
	}
	lay(root)
	for i := range p.passes {
		pass := &p.passes[i]
		pass.config = pass.settings.dfaConfig(compile.New(pass.trees, pass.settings.Options))
		pass.config.Mode = dfa.Every
	}
	return p
}

func (p *product) addLeaf(l *Language) {
	e := l.pattern.parsed()
	tree := e.union()
	if l.whole {
		tree = &syntax.Regexp{Op: syntax.OpConcat, Sub: []*syntax.Regexp{{Op: syntax.OpBeginText}, tree, {Op: syntax.OpEndText}}}
	}
	// The options that only the parser heeds make no difference now.
	s := e.settings
	s.Dialect, s.IgnoreCase, s.SmartCase, s.Multiline = compile.Go, false, false, false
	i := slices.IndexFunc(p.passes, func(pass productPass) bool { return pass.settings.Options == s.Options })
	if i < 0 {
		i, p.passes = len(p.passes), append(p.passes, productPass{settings: s})
	}
	p.passes[i].trees, p.passes[i].leaves = append(p.passes[i].trees, tree), append(p.passes[i].leaves, len(p.steps))
}
