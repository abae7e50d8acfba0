package lines

import (
	"github.com/glush/glush/matcher/internal/plan"
	"github.com/glush/glush/matcher/internal/stream"
)

// A LongLine decides whether one line is selected, in constant memory however long it is,
// unless a backtracker must see it.
type LongLine struct {
	either []*longTerm // one of these must match
	checks []*longTerm

	// If the Selector Confirms anything, the line is held instead.
	holder *Selector
	held   []byte
}

// A longTerm runs one pattern over the line.
type longTerm struct {
	buffer  stream.Buffer
	decider *plan.LineDecider
	want    bool
}

// NewLongLine returns a LongLine at the start of a line.
func (l *Selector) NewLongLine() LongLine {
	if l.Confirms() != "" {
		return LongLine{holder: l}
	}
	var long LongLine
	for _, p := range [...]*plan.Pattern{l.main, l.fixed} {
		if p != nil {
			long.either = append(long.either, &longTerm{decider: p.NewLineDecider(), want: true})
		}
	}
	for _, c := range l.checks {
		long.checks = append(long.checks, &longTerm{decider: c.Pattern.NewLineDecider(), want: c.Want})
	}
	return long
}

// Write takes the next bytes of the line.
func (l *LongLine) Write(p []byte) {
	if l.holder != nil {
		l.held = append(l.held, p...)
	}
	for _, t := range l.either {
		t.write(p)
	}
	for _, t := range l.checks {
		t.write(p)
	}
}

// Selected ends the line, and reports whether it is selected.
func (l *LongLine) Selected() bool {
	if l.holder != nil && len(l.held) == 0 {
		l.held = []byte{l.holder.terminator} // an empty block has no line
	}
	if l.holder != nil {
		return l.holder.Match(l.held)
	}
	selected := false
	for _, t := range l.either {
		selected = selected || t.holds()
	}
	for _, t := range l.checks {
		selected = selected && t.holds()
	}
	return selected
}

func (t *longTerm) write(p []byte) {
	for len(p) > 0 && !t.decider.Decided() {
		dropped := 0
		if t.buffer.Full() {
			dropped = t.buffer.Compact(t.decider.Needed())
		}
		n := copy(t.buffer.Room(), p)
		t.buffer.Grow(n)
		t.decider.Read(t.buffer.Text, dropped, false)
		p = p[n:]
	}
}

// holds ends the line, and reports whether it is as the term wants.
func (t *longTerm) holds() bool {
	if !t.decider.Decided() {
		t.decider.Read(t.buffer.Text, 0, true)
	}
	return t.decider.Matched() == t.want
}
