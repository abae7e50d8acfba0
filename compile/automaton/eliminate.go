package automaton

import (
	"bufio"
	"cmp"
	"container/heap"
	"errors"
	"fmt"
	"maps"
	"regexp/syntax"
	"slices"
)

// Regex returns an expression in Go syntax that matches, as a whole, the words
// that a accepts. It eliminates states one at a time, the cheapest first, and
// simplifies as it goes. The result can be exponentially long, and depends on
// the shape of a: the minimal automaton may give a shorter or a longer one.
func (a *Automaton) Regex() (string, error) {
	a = a.Trim()
	n := a.size()
	g := &eliminator{states: make([]crossing, n+2), most: int64(a.opts.MaxRegexSize)}
	source, target := n, n+1
	for _, q := range a.initial {
		g.add(source, q, emptyWord)
	}
	labels := make(map[Class]*expr)
	for q := int32(0); q < n && !g.spent(); q++ {
		for _, b := range a.merged(q) {
			if !b.on.empty() {
				if labels[b.on] == nil {
					labels[b.on] = classExpr(b.on)
				}
				g.add(q, b.to, labels[b.on])
			}
			if b.epsilon {
				g.add(q, b.to, emptyWord)
			}
		}
		if a.final[q] {
			g.add(q, target, emptyWord)
		}
	}

	var queue candidates
	for q := range n {
		queue = append(queue, g.candidate(q))
	}
	for heap.Init(&queue); len(queue) > 0 && !g.spent(); {
		// A state is queued again whenever its cost changes, and old entries are passed over.
		if c := heap.Pop(&queue).(candidate); !g.states[c.state].gone && c == g.candidate(c.state) {
			for _, q := range g.eliminate(c.state) {
				if q < n {
					heap.Push(&queue, g.candidate(q))
				}
			}
		}
	}

	text := Class{}.String()
	if e := g.states[source].out[target]; e != nil {
		text = e.text
	}
	if text[0] == '@' || text[0] == '-' {
		text = `\` + text // so that no command takes it for a file or a flag
	}
	if g.spent() || int64(len(text)) > g.most {
		return "", fmt.Errorf("%w: the expression grows beyond %d bytes", ErrBudget, g.most)
	}
	if _, err := syntax.Parse(text, syntax.Perl); err != nil {
		if cause, ok := errors.AsType[*syntax.Error](err); ok {
			err = errors.New(cause.Code.String()) // without the whole expression
		}
		return "", fmt.Errorf("%w of Go's syntax: %w", ErrBudget, err)
	}
	return text, nil
}

func writeRegex(a *Automaton, w *bufio.Writer) error {
	text, err := a.Regex()
	if err == nil {
		w.WriteString(text + "\n")
	}
	return err
}

// An eliminator is an automaton whose transitions are expressions.
type eliminator struct {
	states []crossing
	size   int64 // of the expressions on all transitions
	work   int64 // the size of all that were ever made
	most   int64
}

// A crossing is the transitions at one state.
type crossing struct {
	in, out         map[int32]*expr
	inSize, outSize int64
	loop            *expr
	gone            bool
}

// spent reports whether to give up. Simplification may yet shrink what is there, hence the slack.
func (g *eliminator) spent() bool { return g.size/4 > g.most || g.work/2000 > g.most }

func (e *expr) size() int64 {
	if e == nil || e == emptyWord {
		return 0
	}
	return int64(len(e.text))
}

// add lets from go to to on e as well.
func (g *eliminator) add(from, to int32, e *expr) {
	p, q := &g.states[from], &g.states[to]
	old := p.out[to]
	if from == to {
		old = p.loop
	}
	e = alternate(old, e)
	growth := e.size() - old.size()
	g.size += growth
	g.work += e.size() + 100
	if from == to {
		p.loop = e
		return
	}
	if p.out == nil {
		p.out = make(map[int32]*expr)
	}
	if q.in == nil {
		q.in = make(map[int32]*expr)
	}
	p.out[to], q.in[from] = e, e
	p.outSize += growth
	q.inSize += growth
}

// eliminate leads every path through q around it, and returns q's neighbours.
func (g *eliminator) eliminate(q int32) []int32 {
	c := g.states[q]
	g.states[q] = crossing{gone: true}
	g.size -= c.inSize + c.outSize + c.loop.size()
	sources, targets := slices.Sorted(maps.Keys(c.in)), slices.Sorted(maps.Keys(c.out))
	for _, r := range targets {
		delete(g.states[r].in, q)
		g.states[r].inSize -= c.out[r].size()
	}
	loop := star(c.loop)
	for _, p := range sources {
		delete(g.states[p].out, q)
		g.states[p].outSize -= c.in[p].size()
		head := concat(c.in[p], loop)
		for _, r := range targets {
			if g.add(p, r, concat(head, c.out[r])); g.spent() {
				return nil
			}
		}
	}
	return append(sources, targets...)
}

// A candidate is a state and what it would cost to eliminate it.
type candidate struct {
	growth int64 // of all expressions together, were nothing simplified
	size   int64 // of its own expressions: taking the small first halves a chain evenly
	state  int32
}

func (g *eliminator) candidate(q int32) candidate {
	c := &g.states[q]
	in, out := int64(len(c.in)), int64(len(c.out))
	return candidate{c.inSize*(out-1) + c.outSize*(in-1) + (c.loop.size()+1)*(in*out-1), c.inSize + c.outSize, q}
}

// candidates is a heap.
type candidates []candidate

func (h candidates) Len() int      { return len(h) }
func (h candidates) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *candidates) Push(c any)   { *h = append(*h, c.(candidate)) }

func (h candidates) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(h[i].growth, h[j].growth), cmp.Compare(h[i].size, h[j].size), cmp.Compare(h[j].state, h[i].state)) < 0
}

func (h *candidates) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
