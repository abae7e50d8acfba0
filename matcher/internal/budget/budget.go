// Package budget holds the caches of all patterns in a process to one limit.
//
// Whatever can be built again, such as a DFA's table or a prefilter, takes out a
// Lease for its bytes. When the leases pass the limit, the least useful are
// evicted: first those that no search has used since the last eviction, then the
// largest. Evicting only drops a pointer, so a search that is using the memory
// goes on undisturbed, and the collector frees it afterwards.
//
// The ledger refers to leases weakly. It keeps no pattern alive.
package budget

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"
	"weak"
)

const (
	// Default, as a limit, stands for DefaultBytes beyond the leases' allowances.
	Default = -1
	// DefaultBytes is what the caches share unless a limit has been set.
	DefaultBytes = 12 << 20
)

// An Owner has memory that it can do without.
type Owner interface {
	// Evict lets go of the memory. It runs with the ledger locked, so it must not block.
	Evict()
}

// A Lease is an Owner's share of the budget. The zero value holds nothing.
type Lease struct {
	used atomic.Bool

	// The ledger's lock guards these.
	owner Owner
	entry *entry // nil while the lease holds nothing
}

// An entry is the ledger's record of a Lease, which may outlive it.
type entry struct {
	lease     weak.Pointer[Lease]
	bytes     int
	allowance int
}

// A ledger is the leases of a process.
type ledger struct {
	mu      sync.Mutex
	limit   int
	entries []*entry
	charged int // the sum of charge over entries
	pruneAt int // the number of entries at which to look for dead ones
}

var process = ledger{limit: Default}

// Touch notes that a search has used the memory. It writes only once between
// evictions, so threads do not contend for the lease.
func (l *Lease) Touch() {
	if !l.used.Load() {
		l.used.Store(true)
	}
}

// Resize records that owner now holds so many bytes, of which the default limit
// does not count the first allowance. It may evict any lease, l included, so the
// owner must have stored its memory where Evict finds it.
func (l *Lease) Resize(owner Owner, bytes, allowance int) {
	l.Touch()
	process.mu.Lock()
	defer process.mu.Unlock()
	if l.entry == nil {
		if len(process.entries) >= process.pruneAt {
			process.prune()
		}
		l.owner = owner
		l.entry = &entry{lease: weak.Make(l)}
		process.entries = append(process.entries, l.entry)
	}
	process.charged -= process.charge(l.entry)
	l.entry.bytes, l.entry.allowance = bytes, allowance
	process.charged += process.charge(l.entry)
	process.enforce()
}

// SetLimit sets the limit, evicts what is over it, and returns the limit before.
// Any negative limit is Default.
func SetLimit(bytes int) (previous int) {
	process.mu.Lock()
	defer process.mu.Unlock()
	previous = process.limit
	process.limit = max(bytes, Default)
	process.prune()
	process.enforce()
	return previous
}

// InUse returns the bytes of all leases.
func InUse() (bytes int) {
	process.mu.Lock()
	defer process.mu.Unlock()
	process.prune()
	for _, e := range process.entries {
		bytes += e.bytes
	}
	return bytes
}

// charge returns how many bytes of e count against the limit.
func (g *ledger) charge(e *entry) int {
	if g.limit == Default {
		return max(0, e.bytes-e.allowance)
	}
	return e.bytes
}

// prune drops the entries whose owners have been collected, and adds up the rest.
func (g *ledger) prune() {
	g.entries = slices.DeleteFunc(g.entries, func(e *entry) bool { return e.lease.Value() == nil })
	g.pruneAt = 2*len(g.entries) + 64
	g.charged = 0
	for _, e := range g.entries {
		g.charged += g.charge(e)
	}
}

// enforce evicts leases if the limit is passed. It frees an eighth more than it
// must, so that its look at every lease is rare.
func (g *ledger) enforce() {
	limit := g.limit
	if limit == Default {
		limit = DefaultBytes
	}
	if g.charged <= limit {
		return
	}
	type candidate struct {
		lease *Lease
		uses  int // 0 or 1
	}
	var candidates []candidate
	for _, e := range g.entries {
		lease := e.lease.Value()
		switch {
		case lease == nil:
			g.charged -= g.charge(e)
		case lease.used.Swap(false):
			candidates = append(candidates, candidate{lease, 1})
		default:
			candidates = append(candidates, candidate{lease, 0})
		}
	}
	slices.SortFunc(candidates, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.uses, b.uses), cmp.Compare(g.charge(b.lease.entry), g.charge(a.lease.entry)))
	})
	clear(g.entries)
	g.entries = g.entries[:0]
	for _, c := range candidates {
		charge := g.charge(c.lease.entry)
		if g.charged <= limit-limit/8 || charge == 0 {
			g.entries = append(g.entries, c.lease.entry)
			continue
		}
		g.charged -= charge
		c.lease.entry = nil
		c.lease.owner.Evict()
	}
}
