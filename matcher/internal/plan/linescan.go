package plan

// Lines are selected by searching a block of them as one text. The ends of a line
// are looked for only around a hit.

import (
	"bytes"

	"github.com/glush/glush/internal/simd"
	"github.com/glush/glush/matcher/internal/dfa"
	"github.com/glush/glush/matcher/internal/literal"
)

// A lineStrategy is a strategy that can select lines.
type lineStrategy interface {
	strategy
	// beginLines starts on a block.
	beginLines()
	// selectLines appends the ends of selected lines from the line at block[at] on,
	// and stops at some point after ends has most. It returns the start of the next line.
	selectLines(ends []int, block []byte, at, most int) (_ []int, next int)
}

// SelectLines returns a Searcher for the lines of block that have a match. The
// pattern must have been compiled with Options.Lines.
func (p *Pattern) SelectLines(block []byte) *Searcher {
	s := p.newSearcher(decideJob, 2)
	s.text, s.lines.next = block, 0
	s.lines.strategy = s.chooseStrategy(decideJob, false).(lineStrategy)
	s.lines.strategy.beginLines()
	return s
}

// lineSelection is a Searcher's way through a block of lines.
type lineSelection struct {
	strategy lineStrategy
	next     int // the start of the next line to look at
	ends     []int
}

// NextLines returns the ends of further selected lines, at least most unless they
// are the last, or none if there are no more. The end of a line is the offset of
// its terminator, if it has one. The caller may change the slice until the next call.
func (s *Searcher) NextLines(most int) []int {
	l := &s.lines
	l.ends = l.ends[:0]
	for l.next < len(s.text) && len(l.ends) < most {
		l.ends, l.next = l.strategy.selectLines(l.ends, s.text, l.next, most)
	}
	return l.ends
}

// MatchesWithinLines reports whether a search of several lines at once finds the
// matches of all of them. That of an anchored pattern ends with its first line, and
// one with backreferences has a budget for each.
func (p *Pattern) MatchesWithinLines() bool {
	if p.extended != nil {
		locator, _ := p.locator()
		return p.confirmProgram().IsLinear() && locator.MatchesWithinLines()
	}
	return p.fixed != nil || !p.shared().config.Shape.Anchored
}

// lineEnd returns the end of the line that text[at] is in or ends.
func lineEnd(text []byte, at int, terminator byte) int {
	if i := bytes.IndexByte(text[at:], terminator); i >= 0 {
		return at + i
	}
	return len(text)
}

// A section is some whole lines of a block, all of one kind of text.
type section struct {
	kind textKind
	end  int
}

// lineScan is what the automaton strategy needs to select lines.
type lineScan struct {
	terminator byte
	section    section // the current one
	marks      *dfa.Marks
}

func (a *automaton) beginLines() {
	a.load()
	a.scan.terminator = a.pattern.settings.Options.Terminator
	a.scan.section = section{}
}

func (a *automaton) lineEnd(text []byte, at int) int { return lineEnd(text, at, a.scan.terminator) }

// lineStart returns the start of the line that text[at] is in, which is not before from.
func (a *automaton) lineStart(text []byte, from, at int) int {
	return from + simd.LastIndex(text[from:at], a.scan.terminator) + 1
}

// isTerminated reports whether the last line of text has its terminator.
func (a *automaton) isTerminated(text []byte) bool {
	return len(text) > 0 && text[len(text)-1] == a.scan.terminator
}

// nextSection returns the section that starts at block[at].
func (a *automaton) nextSection(block []byte, at int) section {
	// wholeLines returns the end of the lines that cover so many bytes.
	wholeLines := func(bytes int) int { return min(len(block), a.lineEnd(block, min(len(block), at+bytes))+1) }
	if a.prefilters[asciiText].factors == nil {
		return section{anyText, len(block)}
	}
	if !a.filtering(asciiText) {
		throttle := &a.backoff.prefilter[asciiText]
		end := wholeLines(max(throttle.pause, 4*dfa.LaneBlock))
		throttle.elapse(end - at)
		return section{anyText, end}
	}
	end := at + simd.SpanASCII(block[at:min(len(block), at+asciiRun)])
	if end < len(block) {
		end = a.lineStart(block, at, end)
	}
	if end > at && (end == len(block) || a.backoff.asciiPays(end-at)) {
		a.backoff.sawASCII()
		return section{asciiText, end}
	}
	return section{anyText, wholeLines(a.backoff.sawWide())}
}

func (a *automaton) selectLines(ends []int, block []byte, at, most int) ([]int, int) {
	if at >= a.scan.section.end {
		a.scan.section = a.nextSection(block, at)
		a.rewind()
	}
	kind, text := a.scan.section.kind, block[:a.scan.section.end]
	a.attachDecider()
	engine := a.chooseLineEngine(kind, text, at, false)
	if engine == useFactorLines {
		var next int
		if ends, next = a.selectByFactor(ends, kind, text, at, most); next > at {
			return ends, next
		}
		engine = a.chooseLineEngine(kind, text, at, true)
	}
	switch engine {
	case useCandidateLines:
		return a.selectCandidateLines(ends, kind, text, at, most)
	case useBits:
		return a.selectByBits(ends, kind, text, at)
	case useLanes:
		return a.selectInLanes(ends, kind, text, at)
	}
	return a.selectByCursor(ends, kind, text, at, most)
}

// selectByFactor selects the lines that have an exact factor.
func (a *automaton) selectByFactor(ends []int, kind textKind, text []byte, at, most int) ([]int, int) {
	known := len(ends)
	ends, next := a.prefilters[kind].finder.Lines(ends, a.cursor, text, at, a.scan.terminator, min(most-known, 64))
	proposals := a.cursor.Misses + 2*(len(ends)-known)
	a.backoff.prefilter[kind].score(a.decidePace().time(next-at), proposalCost*proposals)
	if a.cursor.Misses > literal.ManyMisses {
		a.rewind() // the finder gave up, somewhere past next
	}
	a.cursor.Misses = 0
	return ends, next
}

// selectCandidateLines runs the product or the bit-parallel automaton over each line that has a factor.
func (a *automaton) selectCandidateLines(ends []int, kind textKind, text []byte, at, most int) ([]int, int) {
	d := &a.decider
	for first := at; at < len(text) && len(ends) < most && a.filtering(kind) && at-first < 1<<20; {
		c := a.propose(kind, text, at, true, a.decidePace())
		if c.kind == noCandidate || c.factor >= len(text) {
			return ends, len(text)
		}
		start := a.lineStart(text, at, c.factor)
		var end int
		var hit bool
		if a.pattern.product != nil {
			end, hit = d.Line(d.Start(nil, 0), text, start)
			a.ran(d, end-start, &a.pattern.funds.decide)
		} else {
			end = a.lineEnd(text, c.factor)
			_, hit = a.firstHitByBits(text[:min(end+1, len(text))], start)
		}
		if hit {
			ends = append(ends, end)
		}
		a.backoff.cursorRead(kind, end-start, a.decidePace())
		at = end + 1
	}
	return ends, at
}

// selectByBits selects the next line with the bit-parallel automaton.
func (a *automaton) selectByBits(ends []int, kind textKind, text []byte, at int) ([]int, int) {
	next := len(text)
	if hit, ok := a.firstHitByBits(text, at); ok {
		end := a.lineEnd(text, hit)
		ends, next = append(ends, end), end+1
	}
	a.backoff.cursorRead(kind, next-at, oneCursor)
	return ends, next
}

// firstHitByBits returns an offset in the first selected line from text[at] on, if there is one.
func (a *automaton) firstHitByBits(text []byte, at int) (hit int, ok bool) {
	_, end := a.pattern.bits().Earliest(text, at)
	// No line starts after the last terminator.
	if end < 0 || end == len(text) && a.isTerminated(text) {
		a.backoff.dfa.elapse(len(text) - at)
		return 0, false
	}
	a.backoff.dfa.elapse(end - at)
	return end, true
}

// selectInLanes runs several cursors over one block of the DFA's choosing.
func (a *automaton) selectInLanes(ends []int, kind textKind, text []byte, at int) ([]int, int) {
	if a.scan.marks == nil {
		a.scan.marks = dfa.NewMarks()
	}
	ends, report := a.decider.Lanes(ends, a.scan.marks, text, at)
	a.backoff.cursorRead(kind, report.Next-at, oneCursor)
	a.ran(&a.decider, report.Next-at, &a.pattern.funds.decide)
	a.backoff.lanesRan(at, report)
	return ends, report.Next
}

// selectByCursor runs one cursor for as long as the prefilter pays, or else over ReviewBytes.
func (a *automaton) selectByCursor(ends []int, kind textKind, text []byte, first, most int) ([]int, int) {
	d := &a.decider
	newLine := d.Start(nil, 0)
	pos := position{state: newLine, at: first}
	for next := first; ; { // the lines before next are done
		filtered := a.filtering(kind)
		v := a.decideStep(&pos, kind, text, true)
		switch {
		case v == noMatch:
			return ends, len(text)
		case v == matched:
			end := a.lineEnd(text, pos.at-1)
			ends, next = append(ends, end), end+1
		case d.Dead(pos.state):
			next = a.lineEnd(text, pos.at) + 1
		case pos.at >= len(text):
			if !a.isTerminated(text) && d.Hit(d.Finish(pos.state)) {
				ends = append(ends, len(text))
			}
			next = len(text)
		case !a.backoff.dfa.on():
			// The line is left to the bit-parallel automaton.
			a.rewind()
			return ends, a.lineStart(text, next, pos.at)
		case a.filtering(kind) || a.isLongLine(text, pos.at):
			continue
		default:
			// Finish the line, so that the engine can be chosen again.
			end, hit := d.Line(pos.state, text, pos.at)
			if hit {
				ends = append(ends, end)
			}
			next = end + 1
		}
		pos = position{state: newLine, at: next}
		changed := a.filtering(kind) != filtered || !a.backoff.dfa.on()
		if next >= len(text) || len(ends) >= most || changed || !filtered && next-first >= ReviewBytes {
			a.backoff.lanes.elapse(next - first)
			return ends, next
		}
	}
}

// isLongLine reports whether the line goes on for ReviewBytes from text[at].
func (a *automaton) isLongLine(text []byte, at int) bool {
	limit := at + ReviewBytes
	return a.lineEnd(text[:min(len(text), limit)], at) == limit
}
