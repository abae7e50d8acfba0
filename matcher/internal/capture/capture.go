package capture

import "github.com/glush/glush/matcher/internal/dfa"

// An Engine finds captures by the quickest way that works. It is not safe for
// concurrent use.
type Engine struct {
	traced *dfa.DFA
	trail  dfa.Trail
	unset  []int // all -1
	vm     *VM
	rest   int // how many more matches go straight to the VM
}

// New returns an Engine for the matches of the First or Longest DFA c.
func New(c dfa.Config) *Engine {
	c.Traced, c.Shape.Anchored = true, true
	return &Engine{traced: dfa.New(c)}
}

// Fill finds the best match that starts at text[start] and ends by limit. It
// returns its pattern, or -1, and fills slots, just two, or all of them.
func (e *Engine) Fill(slots []int, text []byte, start, limit int) (pattern int) {
	if e.rest == 0 {
		for len(e.unset) < len(slots) {
			e.unset = append(e.unset, -1)
		}
		copy(slots, e.unset)
		if pattern, ok := e.traced.Captures(slots, &e.trail, text, start, limit); ok {
			return pattern
		}
		// Filling the cache again at once would most likely be in vain.
		e.rest = 32
	}
	e.rest--
	if e.vm == nil {
		e.vm = NewVM(e.traced.Program, e.traced.Mode == dfa.Longest)
	}
	return e.vm.Run(slots, text, start, limit, true)
}
