package plan

// This file is what a stream needs of a search: to go on as text arrives, to say
// which bytes it still needs, and to do without the others.

import "github.com/glush/glush/matcher/internal/dfa"

// A Feed is a search of a text that arrives in parts. Each call is given all the
// bytes that are still held, and offsets count from the first of those.
type Feed struct {
	searcher *Searcher
	strategy streamStrategy
}

// A streamStrategy is a strategy that can do without the start of its text.
type streamStrategy interface {
	strategy
	status() Status
	// shift takes so many bytes off all offsets, after the text has lost them or has grown.
	shift(dropped int)
}

// A Status says how far a Feed has come.
type Status struct {
	Read     int  // the bytes before have been read
	Earliest int  // no further match starts before; it moves only now and then
	Pending  bool // there is a match, which a better one may yet replace; or it is not yet known
	Lost     bool // the search has ended, because a lookbehind needs bytes that were dropped
}

// NewFeed returns a Feed that starts at text[at]. The Guide may be nil.
func (p *Pattern) NewFeed(text []byte, at int, g *Guide) Feed {
	s := p.newSearcher(spansJob, 2)
	s.automaton.guide = g
	f := Feed{searcher: s, strategy: s.chooseStrategy(spansJob, false).(streamStrategy)}
	f.strategy.begin(text[:at], at)
	return f
}

// Restart begins another text.
func (f Feed) Restart() {
	f.searcher.progress = progress{lastEnd: -1}
	f.strategy.begin(nil, 0)
}

// Pattern returns the pattern that f searches for.
func (f Feed) Pattern() *Pattern { return f.searcher.pattern }

// Searcher returns the Searcher of f, for Groups, WhichAt and Release.
func (f Feed) Searcher() *Searcher { return f.searcher }

// Done reports whether there can be no further match.
func (f Feed) Done() bool { return f.searcher.progress.done }

// Status returns how far f has come.
func (f Feed) Status() Status { return f.strategy.status() }

// Next returns further matches, in a slice that f reuses. Unless final is set the
// text goes on, and it gives only those that no further bytes can change. It also
// reports whether it is sure to find no more in these same bytes.
func (f Feed) Next(text []byte, final bool) (batch []Match, drained bool) {
	s := f.searcher
	if s.progress.done {
		return nil, true
	}
	n := f.strategy.next(text, final, s.batch[:])
	return s.batch[:n], n == 0 || n < len(s.batch) && !f.Status().Pending
}

// Moved tells f that its text has grown, and has lost so many bytes at its start.
func (f Feed) Moved(dropped int) {
	lastEnd := &f.searcher.progress.lastEnd
	*lastEnd = max(*lastEnd-dropped, -1)
	f.strategy.shift(dropped)
}

func (w *wordSearch) status() Status { return Status{Read: w.at, Earliest: w.at} }

func (w *wordSearch) shift(dropped int) {
	w.at -= dropped
	w.searcher.cursor.Reset()
}

func (a *automaton) status() Status {
	return Status{Read: a.search.At, Earliest: a.search.Best.Start, Pending: a.search.HasBest()}
}

func (a *automaton) shift(dropped int) {
	for _, offset := range [...]*int{&a.search.At, &a.search.Best.Start, &a.search.Best.End, &a.floor} {
		*offset = max(*offset-dropped, -1)
	}
	a.rewind()
}

// Idle returns an offset before which no further match starts, if no match was under
// way where the search stopped. That may be well before the end of text, where the
// prefilter is waiting with the last few bytes, so the result can be later than Status.Read.
func (f Feed) Idle(text []byte) (settled int, idle bool) {
	if f.searcher.pattern.ownStrategy {
		return f.Status().Earliest, true
	}
	if !f.CanPause() {
		return 0, false
	}
	a := &f.searcher.automaton
	var tail dfa.Search
	var out [1]Match
	a.prober.Attach(a.forward.Cache())
	a.prober.Begin(&tail, text, a.search.At)
	found := a.prober.Find(&tail, text, a.readable(text, false), never, out[:])
	switch {
	case found > 0 || tail.HasBest():
		return a.search.At, true
	case a.prober.Idle(tail.State):
		return tail.At, true
	}
	return tail.Best.Start, true
}

// Forget tells f that the text before floor will be dropped, but for a character of
// context. A match that started earlier seems to start somewhere after it.
func (f Feed) Forget(floor int) { f.searcher.automaton.floor = floor }

// PendingMatch returns the match that Status.Pending speaks of, or all the text that is undecided.
func (f Feed) PendingMatch(text []byte) Match {
	if f.searcher.pattern.extended != nil {
		return dfa.Known(f.Status().Earliest, f.Status().Read)
	}
	a := &f.searcher.automaton
	m := a.search.Best
	a.findStart(&m, text)
	return m
}

// The methods below are for the automaton strategy. With any other, Read and Earliest
// are equal unless a match is Pending, and there is no call for them.

// CanPause reports whether no match is under way, so that a new Feed from Status.Read
// on would find the same as f.
func (f Feed) CanPause() bool {
	a := &f.searcher.automaton
	return !a.search.HasBest() && a.forward.Idle(a.search.State)
}

// RuleOut tells f that no further match starts before an offset.
func (f Feed) RuleOut(before int) { f.searcher.automaton.search.Best.Start = before }

// A Checkpoint is the matches that were under way at an offset. The zero value has none.
type Checkpoint struct {
	At      int
	threads dfa.Threads
}

// IsSet reports whether any match was under way.
func (c *Checkpoint) IsSet() bool { return c.threads != nil }

// Checkpoint returns the matches that are under way at Status.Read.
func (f Feed) Checkpoint() Checkpoint {
	a := &f.searcher.automaton
	return Checkpoint{At: a.search.At, threads: a.forward.Threads(&a.search)}
}

// A Fate is what has become of the matches of a Checkpoint.
type Fate struct {
	Alive   bool // some are still under way
	Matched bool // one has matched
}

// Replay runs the matches of a checkpoint through text, and over its end if final is set.
func (f Feed) Replay(from Checkpoint, text []byte, final bool) Fate {
	a := &f.searcher.automaton
	return a.replay(from, text, a.readable(text, final), final)
}

// ReplayRead runs the matches of a checkpoint up to Status.Read.
func (f Feed) ReplayRead(from Checkpoint, text []byte) Fate {
	a := &f.searcher.automaton
	return a.replay(from, text, a.search.At, false)
}

func (a *automaton) replay(from Checkpoint, text []byte, limit int, final bool) Fate {
	var search dfa.Search
	var out [1]Match
	a.prober.Attach(a.forward.Cache())
	a.prober.Resume(&search, from.threads, from.At)
	if a.prober.Find(&search, text, limit, never, out[:]) > 0 {
		return Fate{Matched: true}
	}
	if final {
		a.prober.End(&search)
	}
	return Fate{Alive: !a.prober.Dead(search.State), Matched: search.HasBest()}
}
