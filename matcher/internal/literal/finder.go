// Package literal finds fixed strings and factors: a filter proposes offsets at
// vector speed, and an automaton confirms them.
//
// Where a proposal fails, the automaton (Knuth-Morris-Pratt for one string,
// Aho-Corasick for many) reads on until it has nothing under way, and for longer
// while proposals keep coming thick. So periodic text takes linear time.
package literal

import (
	"bytes"
	"fmt"
	"math/bits"
	"sync"

	"github.com/glush/glush/compile"
	"github.com/glush/glush/internal/simd"
)

// A Finder finds the factors of a pattern. It is immutable.
type Finder struct {
	// Longest is the length of the longest factor.
	Longest int

	filter *simd.Filter
	// thorough have more probes, for text in which the factors' bytes are far more
	// common than was guessed, as A, C, G and T are in DNA.
	thorough [2]func() *simd.Filter
	few      *factorTable
	one      *kmp
	many     *Words
}

// NewFinder returns a Finder for f that prefers the longest or else the first
// of the factors at an offset.
func NewFinder(f *compile.Factors, longest bool) *Finder {
	finder := &Finder{}
	for _, factor := range f.List {
		finder.Longest = max(finder.Longest, len(factor))
	}
	if len(f.List) > compile.FewFactors {
		words := make([]string, len(f.List))
		for i, factor := range f.List {
			words[i] = Spell(factor, !f.Exact)
		}
		finder.many = NewWords(words, compile.Options{Bytes: true, IgnoreCase: !f.Exact}, longest)
		return finder
	}
	buckets := fillBuckets(f.List)
	finder.filter = newFilter(buckets, 3)
	for i, probes := range [...]int{simd.MaxEqualProbes, simd.MaxProbes} {
		finder.thorough[i] = sync.OnceValue(func() *simd.Filter { return newFilter(buckets, probes) })
	}
	if len(f.List) == 1 && len(Spell(f.List[0], false)) == finder.Longest {
		finder.one = newKMP(Spell(f.List[0], false))
	} else {
		finder.few = newFactorTable(f.List, longest)
	}
	return finder
}

// Spell returns the longest prefix of factor that is a plain string or, with
// fold, one that ignores ASCII case.
func Spell(factor compile.Factor, fold bool) string {
	var word []byte
	for _, set := range factor {
		var last byte
		for last = range set.All() {
		}
		if set.Len() != 1 && !(fold && set.Len() == 2 && last-'a' < 26 && set.Has(last-'a'+'A')) {
			break
		}
		word = append(word, last)
	}
	return string(word)
}

// Describe names the filter, and what confirms its proposals.
func (f *Finder) Describe() (filter, confirm string) {
	switch {
	case f.many != nil:
		return f.many.Describe()
	case f.one != nil:
		return f.filter.String(), fmt.Sprintf("KMP automaton of %d states", len(f.one.word)+1)
	}
	return f.filter.String(), "shift-and over the factors"
}

// Find returns the leftmost factor that starts at or after from, or -1, -1. If
// proposals keep failing it may return an end of -1 with a start before which
// there is none, so that the caller can choose another way.
//
// From must not decrease until c is reset.
func (f *Finder) Find(c *Cursor, text []byte, from int) (start, end int) {
	if f.many != nil {
		start, end, _ = f.many.Find(c, text, from)
		return start, end
	}
	for limit := c.Misses + 64; ; {
		if start = c.peek(from); start < 0 {
			start = c.advance(f.choose(c), text, from)
		}
		if uint(start) >= uint(len(text)) {
			return -1, -1
		}
		if f.one != nil {
			if end = start + len(f.one.word); end <= len(text) && string(text[start:end]) == f.one.word {
				return start, end
			}
			if from, end = f.one.run(text, start, start+c.patience(start-from)); end >= 0 {
				return end - len(f.one.word), end
			}
			c.Misses += (from - start) / 4
		} else if n := f.few.match(text[start:]); n > 0 {
			return start, start + n
		} else {
			from = start + 1
		}
		c.failed++
		if c.Misses++; c.Misses > limit {
			return from, -1
		}
	}
}

// choose returns a more thorough filter for a while after one has let too much through.
func (f *Finder) choose(c *Cursor) *simd.Filter {
	if c.failed >= 64 && c.filtered < 300*c.failed {
		c.effort, c.failed, c.filtered = min(c.effort+1, len(f.thorough)), 0, 0
	} else if c.filtered > 1<<19 {
		c.effort, c.failed, c.filtered = max(c.effort-1, 0), 0, 0
	}
	if c.effort > 0 {
		return f.thorough[c.effort-1]()
	}
	return f.filter
}

// ManyMisses is the count of Cursor.Misses beyond which Lines may give up.
const ManyMisses = 1024

// Lines appends the ends of up to n lines that have a factor, from the line at
// text[at] on, and returns the start of the next line to look at. It stops early
// if proposals keep failing.
func (f *Finder) Lines(ends []int, c *Cursor, text []byte, at int, terminator byte, n int) (_ []int, next int) {
	for from := at; n > 0 && at < len(text); {
		start, end := f.Find(c, text, from)
		if start < 0 {
			return ends, len(text)
		}
		if from = start; end < 0 {
			if c.Misses > ManyMisses {
				return ends, at + simd.LastIndex(text[at:start], terminator) + 1
			}
			continue
		}
		if i := bytes.IndexByte(text[end:], terminator); i >= 0 {
			end += i
		} else {
			end = len(text)
		}
		ends, at, from, n = append(ends, end), end+1, end+1, n-1
	}
	return ends, at
}

// ShortText is the length of the longest text that Glance takes.
const ShortText = 256

// Glance returns an offset in a short text before which no factor starts, or -1
// if there is none at all. It needs no Cursor.
func (f *Finder) Glance(text []byte) int {
	if f.filter == nil {
		return 0
	}
	var hits [ShortText / 64]simd.Hit
	if n, _ := f.filter.Scan(hits[:], text, 0); n == 0 {
		return -1
	}
	return min(len(text), hits[0].Base+bits.TrailingZeros64(hits[0].Mask))
}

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
