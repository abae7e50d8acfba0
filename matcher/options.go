package matcher

import (
	"errors"
	"fmt"

	"github.com/glush/glush/compile"
)

// A Dialect is a syntax for patterns.
type Dialect uint8

// Matches are leftmost-first in Go syntax, and leftmost-longest in the others.
const (
	Go       Dialect = iota // the syntax of package regexp
	Basic                   // GNU grep -G
	Extended                // GNU grep -E
	Fixed                   // a plain string
)

// Options say how a pattern is read and matched. The zero value is [Compile]'s way.
type Options struct {
	Dialect    Dialect
	IgnoreCase bool
	SmartCase  bool // ignore case in a pattern whose letters are all small
	Unicode    bool // \w, \b and Word know letters and digits beyond ASCII
	Bytes      bool // text and pattern are raw bytes, not UTF-8
	Longest    bool // prefer the longest of the leftmost matches
	Word       bool // no word character may touch a match, as with grep -w
	WholeLine  bool // a match is a whole line, as with grep -x
	Multiline  bool // ^ and $ match at the ends of lines, as with (?m)
	CRLF       bool // where $ matches before LF, it also matches before CRLF
	NullData   bool // for CompileLines: lines end in NUL, as with grep -z

	// CacheBytes bounds each DFA cache. A goroutine that is searching has up to
	// four. Zero means 4 MiB, and more for a very large pattern.
	CacheBytes int
}

// A PatternError is a fault in one of the patterns given to [CompileWith],
// [CompileAny], [CompileLines] or [CompileSet].
type PatternError struct {
	Index   int // which pattern, from 0
	Pattern string
	Offset  int // the byte of Pattern that is at fault, or -1
	Err     error
}

func (e *PatternError) Error() string { return e.Err.Error() }
func (e *PatternError) Unwrap() error { return e.Err }

func patternError(index int, expr string, err error) error {
	e := &PatternError{Index: index, Pattern: expr, Offset: -1, Err: err}
	if at, ok := errors.AsType[*compile.Error](err); ok {
		e.Offset = at.Offset
	}
	return e
}

// settings are Options as the engines take them.
type settings struct {
	compile.Options
	longest   bool
	selecting bool // only whether there is a match will be asked, never where
	budget    int
	force     force
}

// force overrides the planner, so that tests can reach each engine.
type force uint8

const (
	forceWarm     force = 1 << iota // no first call on the VM
	forceCold                       // every call on the VM that can be
	forceNoFilter                   // no factors
	forceFilter                     // factors, however dense
	forceMinimal                    // the minimal DFA from the start
	forceBits                       // the bit-parallel automaton, as if the DFA thrashed
	forceWords                      // Aho-Corasick for any fixed strings
)

func (o Options) settings() (settings, error) {
	dialects := [...]compile.Dialect{compile.Go, compile.Basic, compile.Extended, compile.Fixed}
	if int(o.Dialect) >= len(dialects) {
		return settings{}, fmt.Errorf("matcher: unknown dialect %d", o.Dialect)
	}
	if o.CacheBytes < 0 {
		return settings{}, fmt.Errorf("matcher: negative CacheBytes %d", o.CacheBytes)
	}
	s := settings{longest: o.Longest || o.Dialect != Go, budget: o.CacheBytes}
	s.Options = compile.Options{
		Dialect:    dialects[o.Dialect],
		IgnoreCase: o.IgnoreCase,
		SmartCase:  o.SmartCase,
		Unicode:    o.Unicode,
		Bytes:      o.Bytes,
		Multiline:  o.Multiline,
		CRLF:       o.CRLF,
		Word:       o.Word,
		WholeLine:  o.WholeLine,
	}
	return s, nil
}
