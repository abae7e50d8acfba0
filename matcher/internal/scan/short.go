package scan

// Most calls are of a warm pattern on a short text. They are answered here, without a Search:
// taking one from its pool would cost as much as the search.

import (
	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/matcher/internal/config"
	"github.com/glush/glush/matcher/internal/dfa"
	"github.com/glush/glush/matcher/internal/warmup"
)

// An Outcome is what has been found out about the first match from some offset on.
type Outcome struct {
	Verdict dfa.Verdict
	Start   int // of the match; if that is Undecided, none starts before
	End     int
}

func undecidedFrom(at int) Outcome { return Outcome{Verdict: dfa.Undecided, Start: at} }

var noMatch = Outcome{Verdict: dfa.NoMatch}

// A Window is the part of a short text in which the next match may start.
type Window struct {
	From int // none starts before
	end  int // if none is under way beyond this offset, it pays to look for another window; 0 for nowhere
}

// leave returns the offset beyond which a DFA should stop when it is idle.
func (w Window) leave(text []byte) int {
	if w.end == 0 {
		return len(text)
	}
	return w.end
}

// windowSlack is how far past a factor a DFA reads before it looks for another window.
const windowSlack = 24

// shortTests are the ways in which a short text is looked over before an engine runs.
type shortTests uint8

const (
	byPrecheck shortTests = 1 << iota
	byPrefilter
)

// shortTestsWith returns those of a pattern with the given prefilter.
func (a *Automaton) shortTestsWith(filter *prefilter) shortTests {
	c, f := &a.Check, filter.factors
	if filter.behind > 0 {
		f = nil // a window starts at a factor or before it
	}
	switch {
	case f == nil && !c.HasPrefix() && !c.HasInner():
		return 0
	case f == nil || c.Literal:
		return byPrecheck
	case !c.HasGoodWord():
		return byPrefilter
	case len(f.List) == 1 && c.StartsLike(f.List[0].Prefix(false)):
		return byPrecheck // it finds the same string, with fewer cache misses
	}
	return byPrecheck | byPrefilter
}

// NeedsScreening reports whether Screen is worth a call. The DFA of an anchored pattern
// mostly stops within a few bytes, which is quicker than any test.
func (a *Automaton) NeedsScreening(j warmup.Job) bool {
	return !a.Check.Anchored || !a.Ledger.IsPaid(warmup.Decide) && !a.Ledger.IsPaid(j)
}

// Screen returns the first window of a short text from offset at on, or reports that there is no match.
func (a *Automaton) Screen(text []byte, at int) (w Window, possible bool) {
	filters := a.prefilters.Get()
	if filters == nil {
		w, possible = a.windowByPrecheck(text, at)
		a.saveForPrefilter(possible)
		return w, possible
	}
	w = Window{From: at}
	if filters.shortTests&byPrecheck != 0 {
		if w, possible = a.windowByPrecheck(text, at); !possible {
			return w, false
		}
	}
	if filters.shortTests&byPrefilter == 0 || a.Check.Anchored {
		return w, true
	}
	f := &filters.byKind[anyText]
	factor := f.screen.Next(text, w.From)
	if factor < 0 {
		return w, false
	}
	return f.window(text, w.From, factor), true
}

// saveForPrefilter is told of each verdict of the precheck while there is no prefilter.
func (a *Automaton) saveForPrefilter(possible bool) {
	precheckIsEnough := a.Check.Literal || a.Check.Anchored || !possible && a.Check.HasGoodWord()
	if precheckIsEnough {
		return
	}
	if !possible {
		a.Ledger.LackedPrefilter(0)
	}
	a.buildPrefiltersIfPaid()
}

// nextWindow is Screen for the rest of a text that has passed it, and a pattern that is not anchored.
func (a *Automaton) nextWindow(text []byte, at int) (w Window, possible bool) {
	filters := a.prefilters.Get()
	if filters == nil || filters.shortTests&byPrefilter == 0 {
		return a.windowByPrecheck(text, at)
	}
	f := &filters.byKind[anyText]
	factor := f.screen.Next(text, at)
	if factor < 0 {
		return Window{}, false
	}
	return f.window(text, at, factor), true
}

// window returns that of the first factor from offset at on.
func (f *prefilter) window(text []byte, at, factor int) Window {
	return Window{From: f.factors.Earliest(text, at, factor), end: factor + windowSlack}
}

func (a *Automaton) windowByPrecheck(text []byte, at int) (w Window, possible bool) {
	c := &a.Check
	w = Window{From: at}
	switch {
	case c.Anchored:
		if c.LacksPrefix(text) {
			return Window{}, false
		}
	case c.HasPrefix():
		w.From = c.NextStart(text, at, len(text))
		w.end = w.From + windowSlack
		if w.From == len(text) {
			return Window{}, false
		}
	}
	return w, !c.HasInner() || !c.LacksInner(text[w.From:])
}

// DecideShort runs the Decide DFA over a short text from a window on. The verdict
// is Undecided if the DFA lacks a transition that it cannot yet afford.
func (a *Automaton) DecideShort(text []byte, w Window) dfa.Verdict {
	if !mechanism.ShortDecide.Use() {
		return dfa.Undecided
	}
	if l := a.loosened.IfBuilt(); l != nil && l.automaton != nil {
		if v := l.decide(text, w); v != dfa.Undecided {
			return v
		}
	}
	var cache *dfa.Cache
	var steps dfa.Steps
	if m := a.minimal.Get(); m != nil {
		cache, steps = &m.Cache, m.FirstSteps(text, w.From)
	} else if cache = a.affordableDecider(); cache != nil {
		steps = cache.FirstSteps(text, w.From)
	} else {
		return dfa.Undecided
	}
	v, end := steps.Verdict, steps.At
	if v == dfa.Undecided {
		v, end = a.finishShort(cache, steps, text, w.leave(text))
	}
	if !a.Ledger.HasTriedMinimizing() {
		const callBytes = 16 // what a call counts for, beyond the bytes that it reads
		a.Ledger.Read(callBytes + end - w.From)
		a.minimizeIfDue()
	}
	if v == dfa.NoMatch && a.WantsPrefilter() {
		a.Ledger.LackedPrefilter(end - w.From)
	}
	return v
}

// DecideAtOnce is DecideShort from the start, for a warm pattern and a text that its first steps are likely to settle.
func (a *Automaton) DecideAtOnce(text []byte) dfa.Verdict {
	const longest = 64
	if len(text) > longest || !mechanism.ShortDecide.On() || !mechanism.DecideAtOnce.Use() {
		return dfa.Undecided
	}
	if m := a.minimal.Get(); m != nil {
		return m.FirstSteps(text, 0).Verdict
	}
	if lazy := a.decider.IfBuilt(); lazy != nil && a.Ledger.HasTriedMinimizing() {
		return lazy.FirstSteps(text, 0).Verdict
	}
	return dfa.Undecided
}

// affordableDecider returns the lazy Decide DFA, or nil. One in debt still runs, as far as its transitions go.
func (a *Automaton) affordableDecider() *dfa.Cache {
	if cache := a.decider.IfBuilt(); cache != nil && !cache.Empty() {
		return cache
	}
	if a.Ledger.IsPaid(warmup.Decide) {
		return a.DecideCache()
	}
	return nil
}

// finishShort goes on after the first steps until there is a verdict, from window to window. It
// also returns how far it has read.
func (a *Automaton) finishShort(cache *dfa.Cache, first dfa.Steps, text []byte, leave int) (dfa.Verdict, int) {
	var d dfa.DFA
	state, at := d.Continue(cache, first, text), first.At
	d.MaxWork = a.Ledger.Credit(warmup.Decide)
	for {
		state, at = d.Decide(state, text, at, len(text), leave)
		if at >= len(text) && !d.GaveUp(state) {
			state = d.Finish(state, at)
		}
		if d.Stalled || !d.Idle(state) || at >= len(text) {
			break
		}
		w, possible := a.nextWindow(text, at)
		if !possible {
			break
		}
		leave = w.leave(text)
		// A minimal DFA may be idle for another reason than the last character,
		// so its state stands unless the search moves.
		if w.From > at {
			state, at = d.Start(text, w.From), w.From
		}
	}
	if d.Usage.Work > 0 {
		a.Ledger.Built(warmup.Decide, &d, 0)
		a.loosenIfDue(&d)
	}
	switch {
	case d.Hit(state):
		return dfa.Matched, at
	case d.GaveUp(state) || d.Stalled:
		return dfa.Undecided, at
	}
	return dfa.NoMatch, at
}

// FindShort looks for the first match of a short text from a window on. It takes only the
// transitions that the forward DFA has; a Search builds the others.
func (a *Automaton) FindShort(text []byte, w Window) Outcome {
	t := a.tables.IfBuilt()
	if t == nil || t.forward.IfBuilt() == nil || a.Settings.Force.Any(config.ForceFilter|config.ForceBits) || !mechanism.ShortFind.Use() {
		return undecidedFrom(w.From)
	}
	for possible := true; possible; {
		attempt := t.forward.IfBuilt().Try(text, w.From, w.leave(text))
		m := attempt.Match()
		switch {
		case attempt.At < 0 || attempt.Start >= 0 && !m.Sure():
			return undecidedFrom(w.From)
		case attempt.Start >= 0:
			return Outcome{dfa.Matched, m.Start, m.End}
		case attempt.At == len(text):
			return noMatch
		}
		w, possible = a.nextWindow(text, attempt.At)
	}
	return noMatch
}

// GroupsShort fills slots for the best match that starts at start and ends by limit. It takes
// only the transitions that the traced DFA has.
func (a *Automaton) GroupsShort(slots []int, text []byte, start, limit int) dfa.Verdict {
	t := a.tables.IfBuilt()
	if t == nil || t.traced.IfBuilt() == nil || !mechanism.ShortGroups.Use() {
		return dfa.Undecided
	}
	return t.traced.IfBuilt().TryCaptures(slots, text, start, limit)
}
