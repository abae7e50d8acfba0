package mapping

import (
	"slices"
	"sync"
	"time"
)

// A contest chooses between mapping and reading. Each round of stretches begins with a heat
// of either kind. Mapping then goes on for as long as its faults take less time than it saves,
// since the parts of one file may lie in folios of any size.
type contest struct {
	place int  // of the next stretch in its round
	maps  bool // the choice for this run

	mu     sync.Mutex
	heats  [kinds]heat
	faults time.Duration // to map a run: a moving mean
	runs   int           // in that mean
}

// A heat has the times of the stretches of one run, without their faults.
type heat struct {
	timed int
	times [RunLength]time.Duration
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

// rememberedRuns is enough that one interrupt does not end the mapping.
const rememberedRuns = 32

// A turn is what is to be done with a stretch.
type turn struct {
	maps   bool
	leads  bool // it is the first of its run
	inHeat bool
}

func (c *contest) next() turn {
	place := c.place
	c.place = (place + 1) % roundSize
	leads := place%RunLength == 0
	switch {
	case place == 0:
		c.reset()
		fallthrough
	case place < afterHeats:
		c.maps = place >= mappedHeat
	case leads:
		c.maps = c.mappingPays()
	}
	return turn{maps: c.maps, leads: leads, inHeat: readHeat <= place && place < afterHeats}
}

func (c *contest) reset() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.heats, c.faults, c.runs = [kinds]heat{}, 0, 0
}

// mappingPays reports false while a heat is still under way.
func (c *contest) mappingPays() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if min(c.heats[read].timed, c.heats[mapped].timed) < RunLength {
		return false
	}
	// Unmapping takes about as long as the faults.
	return 2*c.faults/RunLength+c.heats[mapped].median() < c.heats[read].median()
}

func (c *contest) recordHeat(kind int, took time.Duration) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if h := &c.heats[kind]; h.timed < RunLength {
		h.times[h.timed] = took
		h.timed++
	}
}

func (c *contest) recordFaults(took time.Duration) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.runs = min(c.runs+1, rememberedRuns)
	c.faults += (took - c.faults) / time.Duration(c.runs)
}

func (h *heat) median() time.Duration {
	slices.Sort(h.times[:])
	return h.times[RunLength/2]
}
