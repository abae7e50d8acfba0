package matcher

import "github.com/glush/glush/matcher/internal/budget"

// SetMemoryLimit sets one limit for the caches of all patterns in the process: their
// DFA tables and prefilters. When those pass it, the least useful are dropped. That
// costs time, never a match. A search that is under way keeps the table that it is
// reading until it next has to add to it.
//
// A negative limit restores the default, which is 12 MiB, plus an allowance for each
// cache that grows with the size of its pattern or follows [Options.CacheBytes]. The
// result is the limit before the call, or -1 for the default.
func SetMemoryLimit(bytes int) (previous int) { return budget.SetLimit(bytes) }

// MemoryInUse returns the bytes that the caches of all patterns take now.
func MemoryInUse() int { return budget.InUse() }
