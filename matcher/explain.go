package matcher

import (
	"github.com/glush/glush/compile"
	"github.com/glush/glush/internal/simd"
	"github.com/glush/glush/matcher/internal/dfa"
)

// A Plan describes how a search would run. Its texts are for people, and may change.
type Plan struct {
	Positions int      // of the Glushkov automaton; 0 for fixed strings
	Classes   int      // of the characters that the patterns tell apart
	Factors   []string // every match contains one of them
	Filter    string   // how they are found, or ""
	Engine    string

	// The DFA before and after minimizing. All three are 0 if it is too large to be built whole.
	States, MinimalStates, TableBytes int

	CPU string // the vector level
}

// Plan returns the plan of l. It builds the minimal DFA to report on it.
func (l *Lines) Plan() (plan Plan) {
	p := l.main.plan()
	plan.CPU = simd.Active().String()
	if p.words != nil {
		plan.Filter, plan.Engine = p.words.Describe()
		plan.States, plan.Classes, plan.TableBytes = p.words.Size()
		plan.MinimalStates = plan.States
		return plan
	}
	plan.Positions, plan.Classes = len(l.main.program.Positions()), len(p.dfa.Alphabet.Classes)-compile.FirstClass
	if f, where := p.bestFilter(); f != nil {
		for _, factor := range f.List {
			plan.Factors = append(plan.Factors, factor.String())
		}
		filter, confirm := f.Describe()
		plan.Filter = filter + where + ", confirmed by " + confirm
	}
	defer func() { plan.Engine += l.beside() }()
	minimal := dfa.Minimize(p.dfa, promotions[len(promotions)-1].transitions)
	if minimal != nil {
		plan.States, plan.MinimalStates, plan.TableBytes = minimal.Subsets, minimal.States, minimal.TableBytes()
	}
	switch f, _ := p.bestFilter(); {
	case f != nil && f.Exact && !l.main.product:
		plan.Engine = "the filter alone; a DFA where it does not pay"
	case minimal != nil:
		plan.Engine = "lazy " + l.dfaName() + ", then minimal"
	case p.bits() != nil:
		plan.Engine = "lazy " + l.dfaName() + "; bit-parallel Glushkov automaton if its cache thrashes"
	default:
		plan.Engine = "lazy " + l.dfaName()
	}
	return plan
}

// Engine names, for people, the engines that l has chosen so far.
func (l *Lines) Engine() string { return l.mainEngine() + l.beside() }

func (l *Lines) beside() string {
	if l.also == nil {
		return ""
	}
	return "; Aho-Corasick for the fixed strings"
}

func (l *Lines) mainEngine() string {
	p := l.main.plan()
	if p.words != nil {
		_, automaton := p.words.Describe()
		return "hashed filter, " + automaton
	}
	name := "lazy " + l.dfaName()
	switch {
	case p.thrashed.Load():
		name += ", bit-parallel Glushkov automaton"
	case p.minimal.Load() != nil:
		name = "minimal " + l.dfaName()
	}
	f, _ := p.bestFilter()
	if f == nil {
		return name
	}
	_, confirm := f.Describe()
	if f.Exact && !l.main.product && p.minimal.Load() == nil {
		return "filter, " + confirm
	}
	return "filter, " + confirm + ", " + name
}

func (l *Lines) dfaName() string {
	if l.main.product {
		return "product DFA"
	}
	return "DFA"
}

func (p *plan) bestFilter() (f *filter, where string) {
	if f := p.filters[asciiText]; f != nil && len(f.List) > 0 {
		return f, " in ASCII text"
	}
	return p.filters[anyText], ""
}
