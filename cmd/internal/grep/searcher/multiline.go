package searcher

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"sort"
	"sync"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/cmd/internal/pattern"
	"github.com/glush/glush/corpus"
	"github.com/glush/glush/matcher"
)

// multilineRead is the most that one read takes.
const multilineRead = 128 << 10

// A multilineSearcher lets matches span lines. It runs an input through a
// matcher.Stream, on one thread.
//
// The lines that a match touches, with those of further matches that start on them,
// form a passage, which is selected as if it were one line. Any other line is a passage
// by itself. Passages are handed on in blocks, once no match can start in them any more.
type multilineSearcher struct {
	rules  *rules
	regexp *matcher.Regexp
	scans  sync.Pool // of *multilineScan, for their streams and buffers
}

func newMultilineSearcher(spec *pattern.Spec, r *rules) (Searcher, error) {
	re, err := spec.CompileMultiline()
	if err != nil {
		return nil, err
	}
	return &multilineSearcher{rules: r, regexp: re}, nil
}

func (*multilineSearcher) Engine() string { return "multiline" }

func (*multilineSearcher) SearchSmall(string, corpus.Options, Input) (Outcome, bool, error) {
	return Outcome{}, false, nil
}

func (m *multilineSearcher) Search(src *corpus.Source, _ int, in Input) (Outcome, error) {
	defer src.Close()
	s, _ := m.scans.Get().(*multilineScan)
	if s == nil {
		s = new(multilineScan)
		s.stream = m.regexp.NewStream(s.take)
	}
	_, size := src.Progress()
	s.reset(m, in, size == 0)
	outcome, err := s.selection.finish(s.run(src))
	if cap(s.text.data) <= LongestUnprinted {
		m.scans.Put(s)
	}
	return outcome, err
}

// A multilineScan is the search of one input. Its offsets are in the input.
type multilineScan struct {
	rules     *rules
	regexp    *matcher.Regexp
	stream    *matcher.Stream
	selection selection
	result    result

	text    window        // what is still needed, up to the last byte read
	matches []streamMatch // those in text, if they may be printed

	blockStart int64 // of the finished passages that are not yet handed on
	blockLine  int64 // the number of the line there
	passage    passage

	longestLine, longestMatch int64

	binary bool
	nul    int64 // the first, if binary
	ended  bool  // the input has
	err    error // what stopped the search; the stream's callback cannot return it
}

// A passage is the unfinished one.
type passage struct {
	start    int64
	reach    int64 // it does not end before here
	matched  bool
	lostEnds int64 // terminators that it has lost from text, for being too long
}

// A streamMatch is a match at offsets of the input.
type streamMatch struct {
	start, end int64
	pattern    int
}

func (s *multilineScan) reset(m *multilineSearcher, in Input, fromPipe bool) {
	r := m.rules
	*s = multilineScan{
		rules: r, regexp: m.regexp, stream: s.stream, selection: newSelection(r, in, s), result: s.result,
		text: window{data: s.text.data[:0]}, matches: s.matches[:0], blockLine: 1,
		longestLine: int64(r.longestLine()), longestMatch: int64(r.MaxLine),
	}
	// A match is held while it is under way. What only counts must stay small on a
	// pipe, and where any match will do, so will one that is too long.
	if s.anyMatchDecides() || r.Goal != FindLines && fromPipe && !r.MaxLineGiven {
		s.longestMatch = LongestUnprinted
	}
	s.result.lines = s.result.lines[:0]
	s.stream.Reset()
	s.stream.SetLimit(int(s.longestMatch))
}

func (s *multilineScan) prints() bool { return s.rules.Goal == FindLines && !s.binary }

func (s *multilineScan) anyMatchDecides() bool {
	return !s.rules.Invert && s.rules.Goal != CountLines && !s.prints()
}

func (s *multilineScan) block(from, to int64) *corpus.Block {
	return &corpus.Block{Data: s.text.slice(from, to), Offset: from, Binary: s.binary, NUL: s.nul}
}

func (s *multilineScan) run(src *corpus.Source) error {
	for s.err == nil {
		from := s.text.end()
		n, err := src.ReadBlock(s.text.room(cmp.Or(s.rules.BlockSize, multilineRead)))
		s.text.extend(n)
		if s.rules.findsBinary() && !s.binary {
			from = s.findBinary(from)
		}
		s.feed(from, s.text.end())
		if err != nil && s.err == nil {
			// After a failure, what was read is searched as all there is.
			s.finish()
			if err != io.EOF {
				return cmp.Or(s.err, err)
			}
			break
		}
		s.trim()
	}
	return s.err
}

// findBinary looks for a NUL in the text from an offset on. It feeds the lines
// before one as text, unless it is near the start, and returns where the rest begins.
func (s *multilineScan) findBinary(from int64) int64 {
	unseen := s.text.slice(from, s.text.end())
	i := bytes.IndexByte(unseen, 0)
	if i < 0 {
		return from
	}
	rest := from
	if from > 0 || i >= corpus.BinaryHead {
		rest += int64(bytes.LastIndexByte(unseen[:i], s.rules.terminator) + 1)
		s.feed(from, rest)
	}
	s.binary, s.nul = true, from+int64(i)
	s.longestLine = min(s.longestLine, LongestUnprinted)
	return rest
}

// feed searches the next bytes, and hands on the passages that this finishes.
func (s *multilineScan) feed(from, to int64) {
	if s.err != nil {
		return
	}
	b := s.block(from, to)
	if s.err = s.selection.admit(b); s.err != nil {
		return
	}
	_, err := s.stream.Write(b.Data)
	s.settle(err)
}

// finish ends the input, and with it the last passage.
func (s *multilineScan) finish() {
	s.ended = true
	s.settle(s.stream.Close())
	if end := s.text.end(); s.err == nil && s.passage.start < end {
		s.endPassage(end, end)
		s.handOn()
	}
}

// settle hands on the passages that the stream is done with.
func (s *multilineScan) settle(streamErr error) {
	tooLong := errors.Is(streamErr, matcher.ErrTooLong)
	if s.err == nil && tooLong && s.anyMatchDecides() {
		s.decide()
	}
	if s.err != nil {
		return
	}
	to, sure := s.stream.Settled()
	if !sure && s.selectsBefore(to) {
		// A match that is over the limit may yet extend that passage, or rule it out.
		to, tooLong = s.passage.reach, true
	}
	s.pass(to)
	s.handOn()
	if s.err == nil && tooLong {
		s.err = &LimitError{fmt.Sprintf("a possible match near byte %d", to), cli.Size(s.longestMatch)}
	}
}

// selectsBefore reports whether passing on to an offset may select a passage.
func (s *multilineScan) selectsBefore(to int64) bool {
	p := &s.passage
	return (p.matched || s.rules.Invert) && to > p.reach && bytes.IndexByte(s.text.slice(p.reach, to), s.rules.terminator) >= 0
}

// decide ends a search that any match decides.
func (s *multilineScan) decide() {
	s.err = s.selection.record(s.block(s.text.end(), s.text.end()), 1)
}

// take receives a match from the stream.
func (s *multilineScan) take(start, end int64, _ []byte) {
	s.pass(start)
	onNoLine := s.ended && s.passage.start == s.text.end() // empty, after the last terminator
	switch {
	case s.err != nil || onNoLine:
		return
	case s.anyMatchDecides():
		s.decide()
		return
	}
	s.passage.matched, s.passage.reach = true, max(end-1, start)
	if s.prints() {
		m := streamMatch{start: start, end: end}
		if s.rules.Needs.Patterns || s.rules.Replacement != nil {
			m.pattern = s.stream.Pattern()
		}
		s.matches = append(s.matches, m)
	}
}

// pass finishes the passages that end before an offset, up to which no match starts.
func (s *multilineScan) pass(to int64) {
	p, terminator := &s.passage, s.rules.terminator
	for p.reach < to && s.err == nil {
		i := bytes.IndexByte(s.text.slice(p.reach, to), terminator)
		if i < 0 {
			p.reach = to
			return
		}
		s.endPassage(p.reach+int64(i), p.reach+int64(i)+1)
		// Skip the lines that follow, as far as none of them can be too long.
		unmatched := s.text.slice(p.start, p.start+min(to-p.start, s.longestLine))
		p.start += int64(bytes.LastIndexByte(unmatched, terminator) + 1)
		p.reach = p.start
	}
}

// endPassage finishes the passage whose text ends at end. The next one starts at next.
func (s *multilineScan) endPassage(end, next int64) {
	p := s.passage
	if end-p.start > s.longestLine {
		s.endLongPassage(next)
	} else if p.matched {
		s.result.lines = append(s.result.lines, matcher.Span{Start: int(p.start - s.blockStart), End: int(end - s.blockStart)})
	}
	s.passage = passage{start: next, reach: next}
}

// endLongPassage hands on a passage that is too long to hold, after those before it.
func (s *multilineScan) endLongPassage(next int64) {
	s.handOn()
	if s.err != nil {
		return
	}
	p := s.passage
	rest := s.block(max(p.start, s.text.base), next)
	s.err = s.selection.acceptLongLine(p.start, rest, p.matched)
	s.blockStart = next
	s.blockLine += p.lostEnds + s.rules.countEnds(rest.Data)
}

// handOn gives the finished passages to the selection.
func (s *multilineScan) handOn() {
	if s.err != nil || s.blockStart == s.passage.start {
		return
	}
	b, r := s.block(s.blockStart, s.passage.start), &s.result
	s.selection.inspect(b, r)
	s.selection.choose(b, r)
	s.err = s.selection.accept(b, r)
	if s.rules.Needs.Numbers {
		s.blockLine += s.rules.countEnds(b.Data)
	}
	s.blockStart, r.lines = s.passage.start, r.lines[:0]
}

// trim drops the text and the matches that are no longer needed, if they are most
// of what is held.
func (s *multilineScan) trim() {
	p := &s.passage
	keep := s.blockStart
	if s.rules.Invert {
		keep = s.selection.context.heldFrom(keep) // It is the context that matches.
	}
	keep-- // A replacement may look at the byte before its line.
	tooLong := p.reach-p.start > s.longestLine
	if tooLong {
		keep = p.reach
	}
	if !s.text.worthDropping(keep) {
		return
	}
	if tooLong {
		p.lostEnds += s.rules.countEnds(s.text.slice(max(p.start, s.text.base), keep))
	}
	s.text.dropBefore(keep)
	s.matches = slices.Delete(s.matches, 0, s.firstMatch(keep))
}

// firstMatch returns the index of the first match that is not wholly before an offset.
func (s *multilineScan) firstMatch(from int64) int {
	return sort.Search(len(s.matches), func(i int) bool { return s.matches[i].end > from || s.matches[i].start >= from })
}

func (s *multilineScan) firstLine(*corpus.Block) int64 { return s.blockLine }

// findMatches cuts the matches to fit the lines, which matters when those are context.
// A match that is cut has an empty replacement.
func (s *multilineScan) findMatches(w *batcher) {
	base := w.batch.Offset - s.selection.in.Offset
	for _, line := range w.batch.Lines {
		from, to := base+int64(line.Start), base+int64(after(w.batch.Data, line))
		for _, m := range s.matches[s.firstMatch(from):] {
			if m.start > base+int64(line.End) {
				break
			}
			w.addMatch(matcher.Span{Start: int(max(m.start, from) - base), End: int(min(m.end, to) - base)}, m.pattern)
			switch {
			case s.rules.Replacement == nil:
			case m.start < from || m.end > to:
				w.addReplacement(w.replaced)
			default:
				w.addReplacement(s.expand(w.replaced, m))
			}
		}
	}
}

// expand appends the replacement for a match.
func (s *multilineScan) expand(dst []byte, m streamMatch) []byte {
	found := matcher.Found{Start: int(m.start - s.text.base), End: int(m.end - s.text.base), Pattern: m.pattern}
	return s.regexp.ExpandMatch(dst, s.rules.Replacement, s.text.data, found)
}
