package grep

import (
	"bytes"

	"github.com/glush/glush/corpus"
	"github.com/glush/glush/internal/simd"
)

// surroundings is the context that carries over from block to block.
type surroundings struct {
	pending   int64  // lines still to print after the last selected one
	printedTo int64  // offset after the last line printed, or unset
	history   []byte // the latest lines not printed, as many as -B may want
	lines     int64  // in history
	broken    bool   // the line before history was too long to keep
}

// skipLine notes a line that could not be kept.
func (a *surroundings) skipLine() { a.history, a.lines, a.broken = a.history[:0], 0, true }

// print writes the selected lines of a block with their context.
func (f *file) print(b *corpus.Block, r *result) error {
	p := &r.printer
	if r.count == 0 {
		return f.passOver(b, 0, len(b.Data), p)
	}
	first, end := r.spans[0].Start, min(r.spans[len(r.spans)-1].End+1, len(b.Data))
	formatted, matches := p.buf, p.found
	if r.formatted {
		p.buf = p.spare // keep it while the printer does the leading context
	}
	err := f.lead(b, first, p)
	if r.formatted {
		p.buf, p.spare = formatted, p.buf
	}
	if err != nil {
		return err
	}
	if !r.formatted {
		p.reset(f, true)
		p.group(b, r.spans)
		matches = p.found
	}
	f.total.matches += matches
	if err := p.finish(); err != nil {
		return err
	}
	f.around.pending, f.around.printedTo = f.linesAfter, b.Offset+int64(end)
	return f.passOver(b, end, len(b.Data), p)
}

// lead prints all that comes before the first selected line of a block.
func (f *file) lead(b *corpus.Block, first int, p *printer) error {
	if err := f.begin(); err != nil {
		return err
	}
	if !f.hasContext {
		return nil
	}
	if err := f.passOver(b, 0, first, p); err != nil {
		return err
	}
	a := &f.around
	if a.broken && a.lines < f.linesBefore {
		return f.overlong()
	}
	start := b.Offset + int64(first-len(a.history))
	if start != a.printedTo {
		if err := f.out.startGroup(); err != nil {
			return err
		}
	}
	p.reset(f, true)
	p.context(a.history, f.lineAt(b, first)-a.lines, start)
	a.history, a.lines, a.broken = a.history[:0], 0, false
	return p.finish()
}

// passOver goes through b.Data[from:to], which has no selected line. It prints the
// lines that are pending, and remembers the last of the others.
func (f *file) passOver(b *corpus.Block, from, to int, p *printer) error {
	a := &f.around
	if a.pending > 0 && from < to {
		size, lines := f.firstLines(b.Data[from:to], a.pending)
		p.reset(f, true)
		p.context(b.Data[from:from+size], f.lineAt(b, from), b.Offset+int64(from))
		if err := p.finish(); err != nil {
			return err
		}
		from += size
		a.pending, a.printedTo = a.pending-lines, b.Offset+int64(from)
	}
	if f.linesBefore > 0 && from < to {
		size, lines := f.lastLines(b.Data[from:to], f.linesBefore)
		if lines == f.linesBefore {
			a.history, a.lines = a.history[:0], 0
		}
		stale, dropped := f.firstLines(a.history, lines-(f.linesBefore-a.lines))
		a.history = append(a.history[stale:], b.Data[to-size:to]...)
		a.lines += lines - dropped
	}
	return nil
}

// lineAt returns the number of the line that starts at b.Data[at], if it is needed.
func (f *file) lineAt(b *corpus.Block, at int) int64 {
	if !f.numbered {
		return 0
	}
	before := int64(simd.Count(b.Data[:at], f.terminator))
	if f.spanner != nil {
		return f.spanner.number + before
	}
	return b.Line() + before
}

// firstLines measures up to n whole lines at the start of data.
func (s *search) firstLines(data []byte, n int64) (size int, lines int64) {
	for ; lines < n && size < len(data); lines++ {
		size = min(s.lineEnd(data, size)+1, len(data))
	}
	return size, lines
}

// lastLines measures up to n whole lines at the end of data.
func (s *search) lastLines(data []byte, n int64) (size int, lines int64) {
	start := len(data)
	for ; lines < n && start > 0; lines++ {
		start = bytes.LastIndexByte(data[:start-1], s.terminator) + 1
	}
	return len(data) - start, lines
}
