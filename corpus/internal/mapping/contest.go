package mapping

import (
	"slices"
	"sync"
	"time"
)

// A contest chooses between mapping and reading. Each round of stretches begins with a heat
// of either kind, and goes on with the kind whose heat was quicker.
type contest struct {
	place int  // of the next stretch in its round
	maps  bool // the choice for the rest of this round
	known bool // that choice has been made

	mu    sync.Mutex
	heats [kinds]heat
}

// A heat has the times of the first stretches of one kind in a round.
type heat struct {
	timed  int
	faults time.Duration            // to map all of them
	rest   [RunLength]time.Duration // of each, to the end of its search
}

const (
	read = iota
	mapped
	kinds
)

// RunLength is how many stretches in a row are of one kind at least. A run covers a huge
// page, and so a whole page table, which threads would have to take turns to fill.
const RunLength = 8

// The parts of a round begin at these places. Reading is slow until its buffers are in the
// processor's cache, so the first stretches are read without being timed.
const (
	readHeat   = 3 * RunLength
	mappedHeat = readHeat + RunLength
	afterHeats = mappedHeat + RunLength
	roundSize  = 128 * RunLength
)

// next reports whether to map the next stretch, and whether to time it.
func (c *contest) next() (maps, timed bool) {
	place := c.place
	c.place = (place + 1) % roundSize
	switch {
	case place == 0:
		c.reset()
	case place < afterHeats:
		return place >= mappedHeat, place >= readHeat
	case !c.known && place%RunLength == 0:
		c.judge()
	}
	return c.maps, false
}

func (c *contest) reset() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.heats, c.maps, c.known = [kinds]heat{}, false, false
}

// judge makes the choice, unless a heat is still under way.
func (c *contest) judge() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.known = min(c.heats[read].timed, c.heats[mapped].timed) == RunLength; c.known {
		// Unmapping interrupts the other threads too, which no heat shows.
		c.maps = c.heats[mapped].cost() < c.heats[read].cost()*7/8
	}
}

func (c *contest) record(kind int, faults, rest time.Duration) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if h := &c.heats[kind]; h.timed < RunLength {
		h.rest[h.timed] = rest
		h.faults += faults
		h.timed++
	}
}

// cost is the time of a usual stretch. One fault may map many stretches, so faults are shared
// out, and they count twice, since unmapping takes about as long. Other slow times are noise.
func (h *heat) cost() time.Duration {
	slices.Sort(h.rest[:])
	return 2*h.faults/RunLength + h.rest[RunLength/2]
}
