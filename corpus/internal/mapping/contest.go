package mapping

import (
	"slices"
	"sync"
	"time"
)

// A contest chooses between mapping and reading. Each round of stretches begins with a heat
// of either kind, and goes on with the kind whose heat was quicker.
type contest struct {
	mu    sync.Mutex
	asked int                            // stretches so far
	times [kinds][heatSize]time.Duration // for each kind, of the last stretches, from fetching to the end of the search
	timed [kinds]int
	maps  bool // the choice for the rest of this round
}

const (
	mapped = iota
	read
	kinds
)

// These count stretches. A heat covers a huge page, whose first stretch maps it for all.
const heatSize, roundSize = 9, 1024

// next reports whether to map the next stretch.
func (c *contest) next() (maps bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	place := c.asked % roundSize
	c.asked++
	switch {
	case place < kinds*heatSize:
		return place/heatSize == mapped
	case place == kinds*heatSize:
		// One stretch may pay for the mapping of many, so their mean counts. It must win by
		// a quarter, since unmapping is still to pay for. A slow read is only noise.
		c.maps = c.mean(mapped) < c.median(read)*3/4
	}
	return c.maps
}

func (c *contest) record(kind int, took time.Duration) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.times[kind][c.timed[kind]%heatSize] = took
	c.timed[kind]++
}

func (c *contest) mean(kind int) (mean time.Duration) {
	for _, took := range c.times[kind] {
		mean += took / heatSize
	}
	return mean
}

// median is 0 for a kind of which less than half a heat has been timed.
func (c *contest) median(kind int) time.Duration {
	times := c.times[kind]
	slices.Sort(times[:])
	return times[heatSize/2]
}
