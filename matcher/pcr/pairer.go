package pcr

import (
	"iter"
	"math"
	"sort"

	"github.com/glush/glush/matcher/motif"
)

// A Product is the letters [Start, End) of a template, with its primers. On a circle
// it starts within the template, and may end beyond it.
type Product struct {
	Start, End int64
	Pair       int          // index in the pairs given to Compile
	Strand     motif.Strand // Forward if the forward primer comes first

	ForwardMismatches, ReverseMismatches int
}

type site struct {
	start, end         int64
	primer, mismatches int
}

// A Pairer makes products of the sites of one template after another. It holds only
// the sites within Options.MaxSize of those that are yet to be paired.
type Pairer struct {
	set         *Set
	left, right []site // on the forward and on the reverse strand, by start
	early       []site // of right, those that a product across the origin can reach
}

// NewPairer returns a Pairer at the start of a template.
func (s *Set) NewPairer() *Pairer { return &Pairer{set: s} }

// Add takes the next site, which Searcher.Sites gave, and whose place in the template is start.
func (p *Pairer) Add(h motif.Hit, start int64) {
	s := site{start, start + int64(h.End-h.Start), h.Motif, h.Distance}
	if h.Strand == motif.Forward {
		p.left = append(p.left, s)
		return
	}
	p.right = append(p.right, s)
	if p.set.opts.Circular && s.end <= p.set.opts.MaxSize {
		p.early = append(p.early, s)
	}
}

// Settle yields the products that are certain, by start, once every site that starts
// before position has been added. Those that are left start after position-MaxSize.
func (p *Pairer) Settle(position int64) iter.Seq[Product] {
	return func(yield func(Product) bool) { p.pair(position, p.set.opts.MaxSize, yield) }
}

// End yields the products that are left of a template of that length, and moves on to the next.
func (p *Pairer) End(length int64) iter.Seq[Product] {
	return func(yield func(Product) bool) {
		for _, s := range p.early {
			s.start, s.end = s.start+length, s.end+length
			p.right = append(p.right, s)
		}
		p.pair(math.MaxInt64, min(p.set.opts.MaxSize, length), yield)
		p.left, p.right, p.early = p.left[:0], p.right[:0], p.early[:0]
	}
}

func (p *Pairer) pair(position, maxSize int64, yield func(Product) bool) {
	for len(p.left) > 0 && p.left[0].start+maxSize <= position {
		l := p.left[0]
		p.left = p.left[1:]
		p.dropRight(l.start)
		for _, r := range p.right {
			if r.start >= l.start+maxSize {
				break
			}
			size := r.end - l.start
			if r.primer != l.primer^1 || r.end <= l.end || size < p.set.opts.MinSize || size > maxSize {
				continue
			}
			product := Product{l.start, r.end, l.primer / 2, motif.Forward, l.mismatches, r.mismatches}
			if l.primer%2 == 1 {
				if p.set.twins[product.Pair] {
					break // It is the same product again.
				}
				product.Strand, product.ForwardMismatches, product.ReverseMismatches = motif.Reverse, r.mismatches, l.mismatches
			}
			if !yield(product) {
				return
			}
		}
	}
	p.dropRight(position - maxSize)
}

// dropRight forgets the sites on the reverse strand that start at or before position.
func (p *Pairer) dropRight(position int64) {
	p.right = p.right[sort.Search(len(p.right), func(i int) bool { return p.right[i].start > position }):]
}
