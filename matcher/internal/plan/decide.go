package plan

import "github.com/glush/glush/matcher/internal/dfa"

// A position is where the Decide DFA is in a text.
type position struct {
	state dfa.ID
	at    int
}

// attachDecider attaches a.decider to the best Decide DFA that there is now, and
// reports whether that is the minimal one.
func (a *automaton) attachDecider() (minimal bool) {
	a.pattern.minimizeIfDue()
	cache := a.pattern.decideCache()
	a.decider.Attach(cache)
	return cache != a.pattern.decider.peek()
}

func (a *automaton) decide(text []byte, at int) bool {
	a.load()
	// In a minimal DFA an idle state may hide a match under way, so no other engine
	// can take over there. But a minimal DFA never thrashes.
	mayRestart := !a.attachDecider()
	d := &a.decider
	pos := position{state: d.Start(text, at), at: at}
	lastIdle := at
	for {
		if mayRestart && a.givesUp() {
			a.progress.gaveUp, a.progress.resume = true, lastIdle
			return false
		}
		if a.chooseEngine(anyText, d.Idle(pos.state), mayRestart) == useBits {
			_, end := a.pattern.bits().Earliest(text, lastIdle)
			a.backoff.dfa.elapse(max(0, max(end, len(text)/2)-lastIdle))
			return end >= 0
		}
		if v := a.decideStep(&pos, anyText, text, true); v != undecided {
			return v == matched
		}
		if d.Dead(pos.state) || pos.at >= len(text) {
			return d.Hit(d.Finish(pos.state))
		}
		if d.Idle(pos.state) {
			lastIdle = pos.at
		}
	}
}

// decideStep takes the Decide DFA some way on: over the next candidate of the
// prefilter, or else up to its next review. When it has found a match, the last byte that
// it has read is in the same line. Unless final is set, the text goes on.
func (a *automaton) decideStep(pos *position, kind textKind, text []byte, final bool) verdict {
	d := &a.decider
	// The DFA stops when it is idle beyond this offset.
	leave := never
	if a.chooseEngine(kind, d.Idle(pos.state), false) == usePrefilter {
		c := a.propose(kind, text, pos.at, final, a.decidePace())
		switch c.kind {
		case noCandidate:
			pos.at = len(text)
			return noMatch
		case exactMatch:
			pos.at = c.end
			return matched
		}
		// A minimal DFA may be idle for another reason than the last character,
		// so its state stands unless the search moves.
		if c.from > pos.at {
			*pos = position{state: d.Start(text, c.from), at: c.from}
		}
		if c.kind == awaitText {
			return waiting
		}
		leave = c.factor
	} else if a.filtering(kind) && a.pattern.product == nil {
		leave = pos.at
	}
	from := pos.at
	limit := min(a.readable(text, final), from+a.backoff.nextReview())
	pos.state, pos.at = d.Decide(pos.state, text, from, limit, leave)
	a.backoff.cursorRead(kind, pos.at-from, a.decidePace())
	a.ran(d, pos.at-from, &a.pattern.funds.decide)
	if d.Hit(pos.state) {
		return matched
	}
	return undecided
}
