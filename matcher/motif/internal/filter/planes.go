package filter

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/glush/glush/internal/simd"
)

const (
	strideUnit = 256 // what simd.Survivors works in
	// maxStride makes a tile of eight stripes fit the first-level cache.
	maxStride = 7 * strideUnit
	// enoughChance is the rate of false candidates below which verifying them
	// costs less than one more probe.
	enoughChance = 4e-6
)

// planes searches with one bit plane per class, in which a set bit is a letter
// of the text that is not in the class. A word is a list of probes into them.
type planes struct {
	distance int
	tables   [][128]byte // each translates a letter to its bits in eight planes
	words    []planeWord
	reach    int // beyond the largest offset of a probe
}

type planeWord struct {
	index, length int
	first         int // the letter from which offsets count
	probes        []probe
}

type probe struct{ plane, offset int32 }

func newPlanes(f *Filter, words []int) *planes {
	p := &planes{distance: f.Distance}
	planeOf := map[uint8]int32{}
	for _, index := range words {
		w := f.Words[index]
		n := min(len(w), 64+8*f.Distance)
		word := planeWord{index: index, length: len(w), first: f.bestWindow(w, n)}
		w = w[word.first:][:n]
		for _, offset := range f.chooseProbes(w) {
			plane, ok := planeOf[w[offset]]
			if !ok {
				plane = int32(len(planeOf))
				planeOf[w[offset]] = plane
				p.addPlane(plane, f.Classes[w[offset]])
			}
			word.probes = append(word.probes, probe{plane, int32(offset)})
			p.reach = max(p.reach, offset+1)
		}
		p.words = append(p.words, word)
	}
	return p
}

func (p *planes) addPlane(plane int32, class Class) {
	if plane%8 == 0 {
		p.tables = append(p.tables, [128]byte{})
	}
	for b := range byte(128) {
		if !class.Has(b) {
			p.tables[plane/8][b] |= 1 << (plane % 8)
		}
	}
}

// chooseProbes picks as few letters of w as make false candidates rare. It takes
// the narrowest classes first, and those in turn, so that a run of one letter
// in the text fails as soon as possible.
func (f *Filter) chooseProbes(w Word) []int {
	var seen [256]int32
	order, turn := make([]int, len(w)), make([]int32, len(w))
	for i, class := range w {
		order[i], turn[i] = i, seen[class]
		seen[class]++
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(f.chance[w[a]], f.chance[w[b]]), cmp.Compare(turn[a], turn[b]), a-b)
	})
	// within[d] is the chance of at most d mismatches at the letters so far.
	within := slices.Repeat([]float64{1}, f.Distance+1)
	for n, i := range order {
		chance := f.chance[w[i]]
		if n > 0 && (chance == 1 || within[f.Distance] < enoughChance) {
			return order[:n]
		}
		for d := f.Distance; d > 0; d-- {
			within[d] = within[d]*chance + within[d-1]*(1-chance)
		}
		within[0] *= chance
	}
	return order
}

func (p *planes) name() string { return "bit planes" }

func (p *planes) scan(s *Scratch, text []byte, base int, emit Emit) {
	for at := 0; at < len(text); {
		stride := min(roundUp((len(text)-at+7)/8, strideUnit), maxStride)
		n := roundUp(stride+p.reach, 64)
		s.planes, s.alive = resize(s.planes, 8*n*len(p.tables)), resize(s.alive, stride)
		for t := range p.tables {
			simd.Transpose(s.planes[8*n*t:][:8*n], s.translate(text[at:], 7*stride+n, &p.tables[t]), stride)
		}
		for i := range p.words {
			w := &p.words[i]
			probes := resize(s.probes, len(w.probes))
			for j, probe := range w.probes {
				probes[j] = probe.plane*int32(n) + probe.offset
			}
			s.probes = probes
			if !simd.Survivors(s.alive, s.planes, probes, p.distance) {
				continue
			}
			for j := nextWord(s.alive, 0); j < stride; j = nextWord(s.alive, j+8) {
				for set := binary.LittleEndian.Uint64(s.alive[j:]); set != 0; set &= set - 1 {
					bit := bits.TrailingZeros64(set)
					if start := at + bit%8*stride + j + bit/8 - w.first; start >= 0 && start+w.length <= len(text) {
						emit(w.index, base+start, base+start+w.length)
					}
				}
			}
		}
		at += 8 * stride
	}
}

// nextWord skips zero bytes of b from i on, eight or more at a time.
func nextWord(b []byte, i int) int {
	le := binary.LittleEndian
	for ; i+32 <= len(b); i += 32 {
		if w := b[i : i+32]; le.Uint64(w)|le.Uint64(w[8:])|le.Uint64(w[16:])|le.Uint64(w[24:]) != 0 {
			break
		}
	}
	for i < len(b) && le.Uint64(b[i:]) == 0 {
		i += 8
	}
	return i
}
