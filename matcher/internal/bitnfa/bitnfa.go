// Package bitnfa runs a position automaton with its set of states in machine
// words. It builds no states, so its speed does not depend on how many the DFA
// would have, as for (a|b)*a(a|b){30}. A set has no order: it can tell that a
// match ends, not which match is best.
//
// Every transition into a position reads that position's characters, so a step
// is Follow(set) & positionsOf(character). Follow is a shift where a position
// leads to the next, a mask where it leads to itself, and a list of jumps for the rest.
package bitnfa

import (
	"encoding/binary"
	"slices"

	"github.com/glush/glush/compile"
)

const (
	// MaxWords is the size of the largest set.
	MaxWords = 32
	// maxJumpWords bounds the cost of a step, beyond which a DFA that keeps
	// emptying its cache is no slower.
	maxJumpWords = 2048
)

// An NFA is immutable.
type NFA struct {
	alphabet *compile.Alphabet
	words    int
	reads    []uint64 // for each class, the positions that read it
	follows  [compile.Kinds][compile.Kinds]*follow
	uniform  bool // no assertions: all follows are one
}

// follow is First, Last and Follow between characters of two given kinds.
type follow struct {
	null                    bool
	first, last, next, self []uint64
	jumps                   []uint64 // pairs of sets: any of the one leads to all of the other
}

// New returns the NFA of p, or nil if it would be too large.
func New(p *compile.Program, a *compile.Alphabet) *NFA {
	positions := p.Positions()
	m := &NFA{alphabet: a, words: max(1, (len(positions)+63)/64), uniform: true}
	if m.words > MaxWords {
		return nil
	}
	m.reads = make([]uint64, len(a.Classes)*m.words)
	for c, class := range a.Classes {
		for i, node := range positions {
			if p.Sets[p.Nodes[node].Arg].Has(class.Sample) {
				add(m.reads[c*m.words:], i)
			}
		}
	}
	for before := range compile.Kinds {
		for after := range compile.Kinds {
			if p.Alike(before) != before || p.Alike(after) != after {
				continue
			}
			f := m.newFollow(p, positions, before, after)
			if len(f.jumps) > maxJumpWords {
				return nil
			}
			m.follows[before][after], m.uniform = f, m.uniform && before+after == 0
		}
	}
	return m
}

func add(set []uint64, i int) { set[i/64] |= 1 << (i % 64) }

func (m *NFA) newFollow(p *compile.Program, positions []int32, before, after compile.Kind) *follow {
	newSet := func() []uint64 { return make([]uint64, m.words) }
	f := &follow{first: newSet(), last: newSet(), next: newSet(), self: newSet()}
	number := make([]int, len(p.Nodes))
	for i, node := range positions {
		number[node] = i
	}
	w := compile.NewWalker(p)
	var list []int32
	w.Begin(before, after)
	for _, start := range p.Starts {
		list = w.Follow(list, start)
	}
	for _, node := range list {
		if p.Nodes[node].Op == compile.Accept {
			f.null = true
		} else {
			add(f.first, number[node])
		}
	}
	jumpAt := map[string]int{}
	for i, node := range positions {
		w.Begin(before, after)
		far := newSet()
		list = w.Follow(list[:0], p.Nodes[node].Next)
		for _, to := range list {
			switch j := number[to]; {
			case p.Nodes[to].Op == compile.Accept:
				add(f.last, i)
			case j == i:
				add(f.self, i)
			case j == i+1:
				add(f.next, i)
			default:
				add(far, j)
			}
		}
		if slices.Max(far) == 0 {
			continue
		}
		var key []byte
		for _, word := range far {
			key = binary.LittleEndian.AppendUint64(key, word)
		}
		at, ok := jumpAt[string(key)]
		if !ok {
			at = len(f.jumps)
			jumpAt[string(key)], f.jumps = at, append(append(f.jumps, newSet()...), far...)
		}
		add(f.jumps[at:], i)
	}
	return f
}

// Earliest returns the first offset at which a match that starts at or after
// from ends, or -1, and an offset before which no such match starts.
func (m *NFA) Earliest(text []byte, from int) (quiet, end int) {
	if m.words == 1 && m.uniform {
		return m.earliestInWord(text, from)
	}
	var sets [2][MaxWords]uint64
	set, next := sets[0][:m.words], sets[1][:m.words]
	class, _ := m.alphabet.DecodeLast(text, from)
	before, quiet := m.alphabet.Classes[class].Kind, from
	for at := from; ; {
		class, width := m.alphabet.Decode(text, at)
		after := m.alphabet.Classes[class].Kind
		f := m.follows[before][after]
		var carry, ended uint64
		for i, word := range set {
			ended |= word & f.last[i]
			next[i] = f.first[i] | word&f.self[i] | word&f.next[i]<<1 | carry
			carry = word & f.next[i] >> 63
		}
		if ended != 0 || f.null {
			return quiet, at
		}
		if width == 0 {
			return quiet, -1
		}
		for jumps := f.jumps; len(jumps) > 0; jumps = jumps[2*m.words:] {
			var taken uint64
			for i, word := range set {
				taken |= word & jumps[i]
			}
			if taken != 0 {
				for i := range next {
					next[i] |= jumps[m.words+i]
				}
			}
		}
		var live uint64
		for i, word := range m.reads[int(class)*m.words:][:m.words] {
			set[i] = next[i] & word
			live |= set[i]
		}
		if at, before = at+width, after; live == 0 {
			quiet = at
		}
	}
}

// earliestInWord is Earliest for at most 64 positions and no assertions.
func (m *NFA) earliestInWord(text []byte, at int) (quiet, end int) {
	f := m.follows[0][0]
	if f.null {
		return at, at
	}
	first, last, next, self := f.first[0], f.last[0], f.next[0], f.self[0]
	quiet = at
	for set := uint64(0); at < len(text); {
		class, width := int32(m.alphabet.ByByte[text[at]]), 1
		if class == compile.Escape {
			class, width = m.alphabet.Decode(text, at)
		}
		to := first | set&self | set&next<<1
		for j := 1; j < len(f.jumps); j += 2 {
			taken := set & f.jumps[j-1]
			to |= f.jumps[j] & uint64(int64(taken|-taken)>>63)
		}
		set, at = to&m.reads[class], at+width
		if set&last != 0 {
			return quiet, at
		}
		if set == 0 {
			quiet = at
		}
	}
	return quiet, -1
}
