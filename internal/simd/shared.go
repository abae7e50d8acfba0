package simd

import "github.com/glush/glush/internal/race"

// sharedTablesInGo turns off the kernels that step through a table while other goroutines fill it in.
// The race detector does not see the loads of assembly, so it would miss the order that they
// give, and report each later read of a new state. The portable twins load atomically.
const sharedTablesInGo = race.Enabled
