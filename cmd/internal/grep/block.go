package grep

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/glush/glush/corpus"
	"github.com/glush/glush/internal/pages"
	"github.com/glush/glush/internal/simd"
	"github.com/glush/glush/matcher"
)

// A result is what a worker found in a block.
type result struct {
	count       int            // of selected lines; at most 1 if only their presence matters
	spans       []matcher.Span // those lines, if they are needed
	spare       []matcher.Span
	invalidUTF8 bool

	formatted bool // the printer holds the spans and the context between them
	printer   printer
}

// reserve makes room for what a block of some size usually gives. Growing there
// step by step would leave several times as much behind.
func (r *result) reserve(size int) {
	const largest = 512 << 10 // a block beyond that is one long line
	if size = min(size, largest); cap(r.printer.buf) < size/4 {
		r.printer.buf, r.spans = pages.Make(size / 2)[:0], make([]matcher.Span, 0, size/128)
	}
}

// Search implements corpus.Handler.
func (f *file) Search(b *corpus.Block, r *result) {
	f.inspect(b, r)
	switch {
	case b.Binary && f.binary == skipBinary:
	case f.mode == printLines && !b.Binary, f.limited():
		r.reserve(len(b.Data))
		r.spans = f.lines.AppendLines(r.spans[:0], b.Data)
		f.selectSpans(b, r)
	case f.mode == countLines || f.invert:
		if r.count = f.lines.Count(b.Data); f.invert {
			r.count = f.linesIn(b.Data) - r.count
		}
	default:
		if r.count = 0; f.lines.Match(b.Data) {
			r.count = 1
		}
	}
}

// inspect starts the result of a block.
func (f *file) inspect(b *corpus.Block, r *result) {
	r.invalidUTF8 = !b.Binary && f.checkUTF8.Load() && !simd.ValidUTF8(b.Data)
	r.formatted = false
}

// linesIn counts lines, the last of which may lack its terminator.
func (s *search) linesIn(data []byte) int {
	if len(data) == 0 {
		return 0
	}
	return simd.Count(data[:len(data)-1], s.terminator) + 1
}

// selectSpans turns the matching lines in r.spans into the selected ones, and
// formats them.
func (f *file) selectSpans(b *corpus.Block, r *result) {
	if r.count = len(r.spans); f.invert {
		f.invertSpans(b.Data, r)
	}
	if f.mode == printLines && !b.Binary && r.count > 0 && int64(r.count) <= f.maxCount {
		r.printer.reset(f, false)
		r.printer.group(b, r.spans)
		r.formatted = r.printer.err == nil
	}
}

// invertSpans replaces r.spans by the other lines. Where lines are printed as they
// are and need not be told apart, one span covers a whole run of them.
func (f *file) invertSpans(data []byte, r *result) {
	runs := f.verbatim && len(f.prefix) == 0 && !f.limited()
	others, start := r.spare[:0], 0
	addUpTo := func(limit int) {
		for start < limit {
			end := limit
			if !runs {
				end = f.lineEnd(data, start)
			} else if data[end-1] == f.terminator {
				end--
			}
			others = append(others, matcher.Span{Start: start, End: end})
			start = end + 1
		}
	}
	for _, s := range r.spans {
		addUpTo(s.Start)
		start = s.End + 1
	}
	addUpTo(len(data))
	if runs {
		r.count = f.linesIn(data) - len(r.spans)
	} else {
		r.count = len(others)
	}
	r.spans, r.spare = others, r.spans
}

// lineEnd returns the index of the first terminator from data[start] on, or len(data).
func (s *search) lineEnd(data []byte, start int) int {
	if i := bytes.IndexByte(data[start:], s.terminator); i >= 0 {
		return start + i
	}
	return len(data)
}

// Deliver implements corpus.Handler.
func (f *file) Deliver(b *corpus.Block, r *result) error {
	if err := f.admit(b); err != nil {
		return err
	}
	return f.accept(b, r)
}

// accept counts and prints the selected lines of a block that has been admitted.
func (f *file) accept(b *corpus.Block, r *result) error {
	f.invalidUTF8 = f.invalidUTF8 || r.invalidUTF8 && !b.Binary
	if b.Offset == 0 && !b.Binary && f.terminator == '\n' && bytes.HasSuffix(b.Data, []byte{'\r'}) {
		f.onlyCR = f.linesIn(b.Data) == 1 && simd.Count(b.Data, '\r') > 1
	}
	if f.limited() {
		if int64(r.count) > f.remaining {
			r.count, r.spans, r.formatted = int(f.remaining), r.spans[:f.remaining], false
		}
		if r.count > 0 {
			f.resume = b.Offset + int64(min(r.spans[r.count-1].End+1, len(b.Data)))
		}
	}
	if f.mode != printLines || b.Binary {
		return f.record(b, r.count)
	}
	printed := f.out.size
	err := f.print(b, r)
	if err == nil && f.out.size > printed && (f.live || f.lineBuffered) && f.out.hasTurn() {
		err = f.console.Flush()
	}
	if err != nil {
		return err
	}
	return f.record(b, r.count)
}

// DeliverPiece implements corpus.Handler. A line too long to hold is an error only
// if it has to be printed.
func (f *file) DeliverPiece(piece *corpus.Block, last bool) error {
	if err := f.admit(piece); err != nil {
		return err
	}
	if f.longLine == nil {
		f.longLine, f.longStart = f.lines.NewLongLine(), piece.Offset
	}
	f.longLine.Write(piece.Data)
	if !last {
		return nil
	}
	matched := f.longLine.Selected()
	f.longLine = nil
	return f.endLongLine(piece, matched)
}

// endLongLine takes the last piece of the line at f.longStart.
func (f *file) endLongLine(piece *corpus.Block, matched bool) error {
	count := 0
	if matched != f.invert && f.remaining > 0 {
		count, f.resume = 1, piece.Offset+int64(len(piece.Data))
	}
	if f.mode == printLines && !piece.Binary {
		if count > 0 || f.around.pending > 0 {
			return f.overlong()
		}
		f.around.skipLine()
	}
	return f.record(piece, count)
}

func (f *file) overlong() error {
	return &limitError{fmt.Sprintf("the line at byte %d", f.longStart), f.maxLine}
}

// admit notes the arrival of a block, and returns errDone if it is not wanted.
func (f *file) admit(b *corpus.Block) error {
	f.total.searchedBytes += int64(len(b.Data))
	stored := f.total.searchedBytes
	if f.decoded != nil {
		stored, _ = f.decoded.Progress()
	}
	f.progress.Add(stored - f.stored)
	f.stored = stored

	if b.Binary {
		f.nul, f.around.pending = b.NUL, 0
		if f.binary == skipBinary {
			f.total.selected = 0
			return errDone
		}
	}
	if f.output.stopped.Load() {
		return errDone
	}
	return nil
}

// record counts the selected lines of a block, and returns errDone if the rest of
// the file cannot matter.
func (f *file) record(b *corpus.Block, count int) error {
	if count > 0 && f.mode != countLines && (f.mode != printLines || b.Binary) {
		f.total.selected++
		if f.mode == printLines {
			f.binaryMatch, f.out.grouped = true, true
			if err := f.begin(); err != nil {
				return err
			}
		}
		return errDone
	}
	f.total.selected += int64(count)
	if f.remaining -= int64(count); f.remaining == 0 && f.around.pending == 0 {
		return errDone
	}
	return nil
}

// findMatches appends the matches in text, which is a selected or context line at
// offset in the file. Their positions are relative to text.
func (f *file) findMatches(dst []matcher.Found, scratch *[]matcher.Span, text []byte, offset int64) []matcher.Found {
	switch {
	case f.multiline != nil:
		return f.spanner.appendMatches(dst, text, offset)
	case f.json || f.replacement != nil:
		return f.lines.AppendPatternMatches(dst, text)
	}
	*scratch = f.lines.AppendMatches((*scratch)[:0], text)
	dst = slices.Grow(dst, len(*scratch))
	for _, s := range *scratch {
		dst = append(dst, matcher.Found{Start: s.Start, End: s.End})
	}
	return dst
}

// expand appends the replacement for a match that findMatches found.
func (f *file) expand(dst, text []byte, offset int64, m matcher.Found) []byte {
	if f.multiline == nil {
		return f.lines.Expand(dst, f.replacement, text, m)
	}
	return f.spanner.expand(dst, offset, m)
}
