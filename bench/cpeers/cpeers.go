// Package cpeers runs Hyperscan, RE2 and PCRE2-JIT on the library's workloads.
// Each whole loop is in C++, so that the cost of cgo does not count against them.
// Without the build tag cpeers there are no engines, and no C is needed.
package cpeers

// An Engine is a C library.
type Engine int

const (
	Hyperscan Engine = iota
	RE2
	PCRE2
)

func (e Engine) String() string { return [...]string{"Hyperscan", "RE2", "PCRE2-JIT"}[e] }

// A Model is what is counted, as in rebar.
type Model int

const (
	Count         Model = iota // matches
	CountSpans                 // bytes in matches
	CountCaptures              // groups that took part in matches
	Which                      // patterns that match
	Grep                       // lines that match, one call each
	GrepCaptures               // CountCaptures, one call a line
	GrepWhich                  // Which, one call a line
)
