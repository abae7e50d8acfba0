package grep

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"sort"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/corpus"
	"github.com/glush/glush/internal/simd"
	"github.com/glush/glush/matcher"
)

// multilineRead is the most that one read takes.
const multilineRead = 128 << 10

// A spanner searches inputs for --multiline, one after another. It joins the lines
// that a match touches, with those of further matches that start on them, into one
// line, and delivers lines in blocks once no match can start on them any more.
type spanner struct {
	stream *matcher.Stream
	result result
	spanning
}

// spanning is a spanner's progress through one input. Offsets are in the input.
type spanning struct {
	file    *file
	text    []byte // what is still needed, up to the last byte read
	base    int64  // of text
	matches []spanMatch

	block  int64 // the start of the finished lines that are not yet delivered
	number int64 // of the line there
	line   int64 // the start of the unfinished line
	at     int64 // that line does not end before here
	open   bool  // and it has a match
	inner  int64 // terminators that it has lost from text

	longestLine, longestMatch int64
	nul                       int64
	ended                     bool
	err                       error
}

// A spanMatch is a match that may be printed.
type spanMatch struct {
	start, end int64
	pattern    int
}

// scanMultiline searches src, and closes it.
func (f *file) scanMultiline(src *corpus.Source) error {
	defer src.Close()
	s, _ := f.spanners.Get().(*spanner)
	if s == nil {
		s = new(spanner)
		s.stream = f.multiline.NewStream(s.take)
	}
	s.begin(f)
	f.spanner = s
	err := s.run(src)
	if f.spanner = nil; cap(s.text) <= longestUnprinted {
		f.spanners.Put(s)
	}
	return err
}

func (s *spanner) begin(f *file) {
	s.spanning = spanning{
		file: f, text: s.text[:0], matches: s.matches[:0], number: 1, nul: unset,
		longestLine: int64(f.cutter.MaxLine), longestMatch: int64(f.maxLine),
	}
	// A match is held while it is under way. What only counts must stay small on a
	// pipe, and where any match will do, so will one that is too long.
	if s.anyMatchDecides() || f.mode != printLines && f.live && !f.maxLineGiven {
		s.longestMatch = longestUnprinted
	}
	s.result.spans = s.result.spans[:0]
	s.stream.Reset()
	s.stream.SetLimit(int(s.longestMatch))
}

func (s *spanner) prints() bool { return s.file.mode == printLines && s.nul == unset }

func (s *spanner) anyMatchDecides() bool {
	return !s.file.invert && s.file.mode != countLines && !s.prints()
}

func (s *spanner) end() int64 { return s.base + int64(len(s.text)) }

func (s *spanner) slice(from, to int64) []byte { return s.text[from-s.base : to-s.base] }

func (s *spanner) newBlock(from, to int64) *corpus.Block {
	return &corpus.Block{Data: s.slice(from, to), Offset: from, Binary: s.nul != unset, NUL: s.nul}
}

func (s *spanner) run(src *corpus.Source) error {
	f := s.file
	for s.err == nil {
		from := s.end()
		err := s.read(src)
		if f.cutter.FindBinary && s.nul == unset {
			from = s.findBinary(from)
		}
		s.feed(from, s.end())
		switch {
		case s.err != nil || err == nil:
			s.trim()
		case err == io.EOF:
			s.finish()
			return s.err
		default:
			// What was read is searched as all there is, as it is line by line.
			if s.finish(); s.err == nil {
				return err
			}
		}
	}
	return s.err
}

// read adds to the text. From a pipe it takes only what is at hand.
func (s *spanner) read(src *corpus.Source) error {
	size := multilineRead
	if s.file.blockSize > 0 {
		size = s.file.blockSize
	}
	if cap(s.text)-len(s.text) < size {
		s.text = append(make([]byte, 0, 2*len(s.text)+size), s.text...)
	}
	n, err := src.ReadBlock(s.text[len(s.text) : len(s.text)+size])
	s.text = s.text[:len(s.text)+n]
	return err
}

// findBinary looks for a NUL in the text from an offset on. It feeds the lines
// before one as text, unless it is near the start, and returns where the rest begins.
func (s *spanner) findBinary(from int64) int64 {
	fresh := s.slice(from, s.end())
	i := bytes.IndexByte(fresh, 0)
	if i < 0 {
		return from
	}
	rest := from
	if from > 0 || i >= corpus.BinaryHead {
		rest += int64(bytes.LastIndexByte(fresh[:i], s.file.terminator) + 1)
		s.feed(from, rest)
	}
	s.nul, s.longestLine = from+int64(i), min(s.longestLine, longestUnprinted)
	return rest
}

// feed searches the next bytes, and delivers the lines that this finishes.
func (s *spanner) feed(from, to int64) {
	if s.err != nil {
		return
	}
	b := s.newBlock(from, to)
	if s.err = s.file.admit(b); s.err == nil {
		_, err := s.stream.Write(b.Data)
		s.settle(err)
	}
}

// finish ends the input, and with it the last line.
func (s *spanner) finish() {
	s.ended = true
	if s.settle(s.stream.Close()); s.err == nil && s.line < s.end() {
		s.endLine(s.end(), s.end())
		s.deliver()
	}
}

// settle delivers the lines that the stream is done with. Err is the stream's.
func (s *spanner) settle(err error) {
	tooLong := errors.Is(err, matcher.ErrTooLong)
	if s.err == nil && tooLong && s.anyMatchDecides() {
		s.decide()
	}
	if s.err != nil {
		return
	}
	to, sure := s.stream.Settled()
	if !sure && (s.open || s.file.invert) && to > s.at && bytes.IndexByte(s.slice(s.at, to), s.file.terminator) >= 0 {
		// A line would be selected that an overlong match may yet extend or rule out.
		to, tooLong = s.at, true
	}
	s.pass(to)
	if s.deliver(); s.err == nil && tooLong {
		s.err = &limitError{fmt.Sprintf("a possible match near byte %d", to), cli.Size(s.longestMatch)}
	}
}

// decide ends a search that any match decides.
func (s *spanner) decide() { s.err = s.file.record(s.newBlock(s.end(), s.end()), 1) }

// take receives a match from the stream.
func (s *spanner) take(start, end int64, _ []byte) {
	f := s.file
	if s.pass(start); s.err != nil || s.ended && s.line == s.end() {
		return // An empty match after the last terminator is on no line.
	}
	if s.anyMatchDecides() {
		s.decide()
		return
	}
	s.open, s.at = true, max(end-1, start)
	if s.prints() {
		m := spanMatch{start: start, end: end}
		if f.json || f.replacement != nil {
			m.pattern = s.stream.Pattern()
		}
		s.matches = append(s.matches, m)
	}
}

// pass finishes the lines that end before an offset, up to which no match starts.
func (s *spanner) pass(to int64) {
	terminator := s.file.terminator
	for s.at < to && s.err == nil {
		i := bytes.IndexByte(s.slice(s.at, to), terminator)
		if i < 0 {
			s.at = to
			return
		}
		s.endLine(s.at+int64(i), s.at+int64(i)+1)
		// None of the lines in this stretch has a match, or is too long.
		s.at += int64(bytes.LastIndexByte(s.slice(s.at, s.at+min(to-s.at, s.longestLine)), terminator) + 1)
		s.line = s.at
	}
}

// endLine finishes the line whose text ends at end. The next one starts at next.
func (s *spanner) endLine(end, next int64) {
	switch f := s.file; {
	case end-s.line > s.longestLine:
		if s.deliver(); s.err == nil {
			rest := s.newBlock(max(s.line, s.base), next)
			f.longStart = s.line
			s.err = f.endLongLine(rest, s.open)
			s.block, s.number, s.inner = next, s.number+s.inner+int64(simd.Count(rest.Data, f.terminator)), 0
		}
	case s.open:
		s.result.spans = append(s.result.spans, matcher.Span{Start: int(s.line - s.block), End: int(end - s.block)})
	}
	s.line, s.at, s.open = next, next, false
}

// deliver hands over the finished lines.
func (s *spanner) deliver() {
	if s.err != nil || s.block == s.line {
		return
	}
	f, r, b := s.file, &s.result, s.newBlock(s.block, s.line)
	f.inspect(b, r)
	f.selectSpans(b, r)
	if s.err = f.accept(b, r); f.numbered {
		s.number += int64(simd.Count(b.Data, f.terminator))
	}
	s.block, r.spans = s.line, r.spans[:0]
}

// trim drops the text and the matches that are no longer needed, if they are most
// of what is held. A replacement may look at the byte before its line.
func (s *spanner) trim() {
	keep, overlong := s.line-1, s.at-s.line > s.longestLine
	if overlong {
		keep = s.at
	} else if s.file.invert {
		keep -= int64(len(s.file.around.history)) // It is the context that matches.
	}
	if keep-s.base <= s.end()-keep {
		return
	}
	if overlong {
		s.inner += int64(simd.Count(s.slice(max(s.line, s.base), keep), s.file.terminator))
	}
	s.text, s.base = append(s.text[:0], s.slice(keep, s.end())...), keep
	s.matches = slices.Delete(s.matches, 0, s.firstMatch(keep))
}

// firstMatch returns the index of the first match that is not wholly before an offset.
func (s *spanner) firstMatch(from int64) int {
	return sort.Search(len(s.matches), func(i int) bool { return s.matches[i].end > from || s.matches[i].start >= from })
}

// appendMatches appends the matches in text, which is the lines at an offset, cut
// to fit and relative to it.
func (s *spanner) appendMatches(dst []matcher.Found, text []byte, from int64) []matcher.Found {
	last, to := from+int64(len(s.file.body(text))), from+int64(len(text))
	for _, m := range s.matches[s.firstMatch(from):] {
		if m.start > last {
			break
		}
		dst = append(dst, matcher.Found{Start: int(max(m.start, from) - from), End: int(min(m.end, to) - from), Pattern: m.pattern})
	}
	return dst
}

// expand appends the replacement for a match from appendMatches, unless it was cut.
func (s *spanner) expand(dst []byte, from int64, m matcher.Found) []byte {
	whole := spanMatch{from + int64(m.Start), from + int64(m.End), m.Pattern}
	if i := s.firstMatch(whole.start); i == len(s.matches) || s.matches[i] != whole {
		return dst
	}
	m.Start, m.End = int(whole.start-s.base), int(whole.end-s.base)
	return s.file.multiline.ExpandMatch(dst, s.file.replacement, s.text, m)
}
