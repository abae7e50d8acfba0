package search

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/glush/glush/cmd/glush-beam/internal/split"
	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/cmd/internal/pattern"
	"github.com/glush/glush/corpus"
	"github.com/glush/glush/internal/simd"
	"github.com/glush/glush/matcher"
)

// A Report says what grep prints.
type Report uint8

const (
	Rows          Report = iota // the selected lines
	Counts                      // their number in each file
	MatchingFiles               // the names of the files that have one
	OtherFiles                  // and of those that have none
)

// Grep is a search for lines. Its output is that of glush grep -a -H -b.
type Grep struct {
	Patterns     pattern.Spec
	Report       Report
	Invert       bool
	OnlyMatching bool
	Replace      bool
	Replacement  []byte
	NoName       bool
	NullName     bool // NUL follows a name
	MaxLine      cli.Size
}

// longestUnprinted is the longest line held when none will be printed.
const longestUnprinted = 4 << 20

type grepEngine struct {
	*Grep
	*matcher.Lines
	cutter  corpus.Cutter[grepResult]
	threads int
}

func (g *Grep) compile(rules *split.Rules) (engine, error) {
	lines, err := g.Patterns.Compile()
	if !g.Patterns.Options.NullData {
		rules.Terminator = '\n'
	}
	rules.Decode.Raw = g.Patterns.Options.Bytes && rules.Decode.Encoding == ""
	e := &grepEngine{Grep: g, Lines: lines, threads: rules.Decode.Threads}
	e.cutter.Terminator, e.cutter.MaxLine = rules.Terminator, longestUnprinted
	if g.Report == Rows {
		e.cutter.MaxLine = int(g.MaxLine)
	}
	return e, err
}

// appendName appends the name of a file and what follows it.
func (g *Grep) appendName(dst []byte, name string, end byte) []byte {
	if g.NullName {
		end = 0
	}
	return append(append(dst, name...), end)
}

// prefix returns what begins a row or a count.
func (g *Grep) prefix(name string) []byte {
	if g.NoName {
		return nil
	}
	return g.appendName(nil, name, ':')
}

func (g *Grep) Summary(files []FileHits, _ Tally) (text []byte) {
	for _, f := range files {
		switch {
		case g.Report == Counts:
			text = append(strconv.AppendInt(append(text, g.prefix(f.Name)...), f.Hits, 10), '\n')
		case g.Report == MatchingFiles && f.Hits > 0, g.Report == OtherFiles && f.Hits == 0:
			text = g.appendName(text, f.Name, '\n')
		}
	}
	return text
}

func (e *grepEngine) scan(out io.Writer, name string, span *split.Span, src *corpus.Source, tally *Tally) error {
	return e.cutter.Scan(src, e.threads, &grepSpan{grepEngine: e, out: out, head: e.prefix(name), offset: span.Offset, tally: tally})
}

// A grepSpan is the corpus.Handler of one span.
type grepSpan struct {
	*grepEngine
	out    io.Writer
	head   []byte
	offset int64
	tally  *Tally

	longLine  *matcher.LongLine
	longStart int64
}

// A grepResult is what a worker makes of a block.
type grepResult struct {
	selected int
	lines    []matcher.Span // that match
	rows     []byte
	spill    io.Writer // if set, takes the rows whenever they are too many to hold
	err      error

	matches []matcher.Found
	spans   []matcher.Span
}

// mostHeld bounds the rows of a block that wait for delivery. One long line can
// make far more, with -o.
const mostHeld = 8 << 20

var errTooMuch = errors.New("too many rows to hold")

func (g *grepSpan) Search(b *corpus.Block, r *grepResult) {
	r.rows, r.spill, r.err = r.rows[:0], nil, nil
	if g.Report == Rows {
		r.lines = g.AppendLines(r.lines[:0], b.Data)
		r.selected = len(r.lines)
		g.format(b, r)
	} else {
		r.selected = g.Count(b.Data)
	}
	if g.Invert {
		r.selected = simd.Count(b.Data[:len(b.Data)-1], g.cutter.Terminator) + 1 - r.selected
	}
}

func (g *grepSpan) Deliver(b *corpus.Block, r *grepResult) error {
	g.tally.Hits += int64(r.selected)
	if r.err == errTooMuch {
		r.rows, r.spill, r.err = r.rows[:0], g.out, nil
		g.format(b, r)
	}
	if r.err == nil {
		_, r.err = g.out.Write(r.rows)
	}
	return r.err
}

// DeliverPiece fails only on a line that would have to be printed.
func (g *grepSpan) DeliverPiece(piece *corpus.Block, last bool) error {
	if g.longLine == nil {
		g.longLine, g.longStart = g.NewLongLine(), g.offset+piece.Offset
	}
	if g.longLine.Write(piece.Data); !last {
		return nil
	}
	selected := g.longLine.Selected() != g.Invert
	if g.longLine = nil; !selected {
		return nil
	}
	if g.Report == Rows {
		return fmt.Errorf("the line at byte %d is longer than %s; raise --max-line-length", g.longStart, &g.MaxLine)
	}
	g.tally.Hits++
	return nil
}

// format makes the rows of the selected lines of b.
func (g *grepSpan) format(b *corpus.Block, r *grepResult) {
	offset := g.offset + b.Offset
	if !g.Invert {
		for _, l := range r.lines {
			g.matchingLine(r, b.Data[l.Start:min(l.End+1, len(b.Data))], l.End-l.Start, offset+int64(l.Start))
		}
		return
	}
	for at, matching := 0, r.lines; at < len(b.Data) && !g.OnlyMatching; {
		if len(matching) > 0 && matching[0].Start == at {
			at, matching = matching[0].End+1, matching[1:]
			continue
		}
		line, _, _ := bytes.Cut(b.Data[at:], []byte{g.cutter.Terminator})
		g.begin(r, offset+int64(at))
		g.end(r, line)
		at += len(line) + 1
	}
}

// matchingLine makes the rows of a line whose terminator, if any, is at line[length].
func (g *grepSpan) matchingLine(r *grepResult, line []byte, length int, offset int64) {
	switch {
	case r.err != nil:
	case g.Replace:
		r.matches = g.AppendPatternMatches(r.matches[:0], line)
		g.replaced(r, line, length, offset)
	case g.OnlyMatching:
		r.spans = g.AppendMatches(r.spans[:0], line)
		for _, m := range r.spans {
			if m.Start < m.End {
				g.begin(r, offset+int64(m.Start))
				g.end(r, line[m.Start:m.End])
			}
		}
	default:
		g.begin(r, offset)
		g.end(r, line[:length])
	}
}

func (g *grepSpan) replaced(r *grepResult, line []byte, length int, offset int64) {
	if g.OnlyMatching {
		for _, m := range r.matches {
			if m.Start < m.End {
				g.begin(r, offset+int64(m.Start))
				r.rows = g.Expand(r.rows, g.Replacement, line, m)
				g.end(r, nil)
			}
		}
		return
	}
	g.begin(r, offset)
	at := 0
	for _, m := range r.matches {
		r.rows, at = g.Expand(append(r.rows, line[at:m.Start]...), g.Replacement, line, m), m.End
	}
	g.end(r, line[at:length])
}

func (g *grepSpan) begin(r *grepResult, offset int64) {
	r.rows = append(strconv.AppendInt(append(r.rows, g.head...), offset, 10), ':')
}

func (g *grepSpan) end(r *grepResult, text []byte) {
	if r.rows = append(append(r.rows, text...), g.cutter.Terminator); len(r.rows) < mostHeld {
		return
	}
	if r.spill == nil {
		r.err = errTooMuch
	} else if r.err == nil {
		_, r.err = r.spill.Write(r.rows)
	}
	r.rows = r.rows[:0]
}
