package plan

// A LineDecider decides whether one line has a match, as its bytes arrive. It needs
// only the last few of them, however long the line is.
type LineDecider struct {
	feed    Feed     // for fixed strings
	pos     position // for any other pattern
	verdict verdict
}

// NewLineDecider returns a LineDecider at the start of a line. The pattern must have
// been compiled with Options.Lines.
func (p *Pattern) NewLineDecider() *LineDecider {
	if p.fixed != nil {
		return &LineDecider{feed: p.NewFeed(nil, 0, nil)}
	}
	l := &LineDecider{feed: Feed{searcher: p.newSearcher(decideJob, 2)}}
	a := &l.feed.searcher.automaton
	a.beginLines()
	a.attachDecider()
	l.pos.state = a.decider.Start(nil, 0)
	return l
}

// Decided reports whether further bytes can make no difference.
func (l *LineDecider) Decided() bool { return l.verdict != undecided }

// Matched reports whether a match has been found.
func (l *LineDecider) Matched() bool { return l.verdict == matched }

// Needed returns the offset of the first byte that has yet to be read.
func (l *LineDecider) Needed() int { return l.pos.at }

// Read goes on through text, which has grown since the last call and has lost so
// many bytes at its start. Unless final is set, the line goes on.
func (l *LineDecider) Read(text []byte, dropped int, final bool) {
	if l.feed.searcher.pattern.fixed != nil {
		l.feed.Moved(dropped)
		if batch, _ := l.feed.Next(text, final); len(batch) > 0 {
			l.verdict = matched
		}
		l.pos.at = l.feed.Status().Read
		return
	}
	a := &l.feed.searcher.automaton
	d := &a.decider
	l.pos.at -= dropped
	a.rewind()
	for limit := a.readable(text, final); l.pos.at < limit && l.verdict == undecided; {
		v := a.decideStep(&l.pos, anyText, text, final)
		if v == waiting {
			return
		}
		l.verdict = v
		if d.Dead(l.pos.state) {
			l.verdict = noMatch
		}
	}
	if final && l.verdict == undecided && !a.isTerminated(text) && d.Hit(d.Finish(l.pos.state)) {
		l.verdict = matched
	}
}
