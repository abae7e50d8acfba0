package literal

import (
	"math/bits"

	"github.com/glush/glush/internal/simd"
)

// A Cursor holds the proposals for one text, which a filter makes in batches.
type Cursor struct {
	// Misses counts the proposals that failed, and the like of one for every few
	// bytes that an automaton then read.
	Misses int

	failed, filtered int // proposals and bytes since choose last decided
	effort           int // 1 + the index of the thorough filter in use, or 0

	hit     simd.Hit // the current one
	i, n    int      // hits[i:n] are still to come
	scanned int      // offsets from here on have not been filtered
	window  int      // the size of the last batch: they grow, so that a near match is found at little cost
	grace   int      // see patience
	hits    [512]simd.Hit
}

// Reset readies c for another text.
func (c *Cursor) Reset() { c.hit.Mask, c.i, c.n, c.scanned, c.window, c.grace = 0, 0, 0, 0, 0, 0 }

// Forget readies c for another Finder or Words.
func (c *Cursor) Forget() { c.Misses, c.failed, c.filtered, c.effort = 0, 0, 0, 0 }

// peek returns the first proposal at or after from in the batch, or -1.
func (c *Cursor) peek(from int) int {
	for {
		skip := uint(max(0, from-c.hit.Base))
		if mask := c.hit.Mask >> skip; mask != 0 {
			return c.hit.Base + int(skip) + bits.TrailingZeros64(mask)
		}
		if c.i == c.n {
			return -1
		}
		c.hit = c.hits[c.i%len(c.hits)]
		c.i++
	}
}

// A scanner is a filter: see simd.Filter.Scan.
type scanner interface {
	Scan(hits []simd.Hit, text []byte, from int) (n, next int)
}

// advance filters further batches until it has a proposal at or after from.
func (c *Cursor) advance(filter scanner, text []byte, from int) int {
	for c.scanned = max(c.scanned, from); c.scanned < len(text); {
		c.window = min(max(8, 4*c.window), len(c.hits))
		at := c.scanned
		c.n, c.scanned = filter.Scan(c.hits[:c.window], text, at)
		c.filtered = min(c.filtered+c.scanned-at, 1<<23)
		if c.i = 0; c.n > 0 {
			return c.peek(from)
		}
	}
	return -1
}

// patience returns how far an automaton is to read, at least, from a proposal
// that skipped the given number of bytes.
func (c *Cursor) patience(skipped int) int {
	if skipped < 8 {
		c.grace = min(c.grace+c.grace/2+1, 1<<14)
	} else {
		c.grace /= 4
	}
	return 1 + c.grace/4
}
