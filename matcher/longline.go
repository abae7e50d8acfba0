package matcher

import (
	"slices"

	"github.com/glush/glush/matcher/internal/dfa"
)

// A LongLine decides whether one line is selected, in constant memory however
// long it is. It is not safe for concurrent use.
type LongLine struct {
	terms  []*lineTerm
	either int // how many of the first terms are alternatives
}

// A lineTerm runs one engine over the line.
type lineTerm struct {
	window
	want    bool
	decider *dfa.DFA // nil for fixed strings
	state   dfa.ID
	verdict verdict
}

// NewLongLine returns a LongLine at the start of a line.
func (l *Lines) NewLongLine() *LongLine {
	either := []check{{l.main, true}}
	if l.also != nil {
		either = append(either, check{l.also, true})
	}
	long := &LongLine{either: len(either)}
	for _, c := range append(either, l.checks...) {
		t := &lineTerm{want: c.want}
		t.reset(c.newMachine())
		if t.words == nil {
			t.decider = t.machine.decider()
			t.state = t.decider.Start(nil, 0)
		}
		long.terms = append(long.terms, t)
	}
	return long
}

// Write takes the next bytes of the line, which may be cut anywhere. The last of
// all should be its terminator, if it has one. It never fails.
func (l *LongLine) Write(p []byte) (int, error) {
	for _, t := range l.terms {
		for rest := p; len(rest) > 0 && t.verdict == undecided; {
			rest = rest[t.add(rest):]
			t.read(false)
		}
	}
	return len(p), nil
}

// Selected ends the line, and reports whether it is selected.
func (l *LongLine) Selected() bool {
	holds := func(t *lineTerm) bool {
		if t.verdict == undecided {
			t.read(true)
		}
		return t.verdict == found == t.want
	}
	fails := func(t *lineTerm) bool { return !holds(t) }
	return slices.ContainsFunc(l.terms[:l.either], holds) && !slices.ContainsFunc(l.terms[l.either:], fails)
}

func (t *lineTerm) read(final bool) {
	d, c := t.decider, &t.search
	if d == nil {
		if len(t.next(t.text, final, 1)) > 0 {
			t.verdict = found
		}
		return
	}
	limit := t.readable(t.text, final)
	for c.At < limit && t.verdict == undecided {
		if t.state, c.At, t.verdict = t.decide(d, anyText, t.state, t.text, c.At, final); d.Dead(t.state) {
			t.verdict = none
		}
	}
	if c.Best.Start = c.At; t.verdict == waiting {
		t.verdict = undecided
	}
	if final && t.verdict == undecided && (len(t.text) == 0 || t.terminated(t.text) == 0) && d.Finish(t.state) {
		t.verdict = found
	}
}
