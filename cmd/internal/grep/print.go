package grep

import (
	"bytes"
	"errors"
	"strconv"

	"github.com/glush/glush/corpus"
	"github.com/glush/glush/internal/simd"
	"github.com/glush/glush/matcher"
)

// mostFormatted bounds the output in a printer's buffer. A block can make far
// more: --vimgrep prints a line once for each match in it.
const mostFormatted = 2 << 20

var errTooMuch = errors.New("too much output to hold")

// A printer formats lines. In a worker it gives up when its buffer is full; during
// delivery it writes the buffer out and goes on.
type printer struct {
	*file
	delivering bool
	buf, spare []byte
	err        error
	found      int64 // matches in selected lines, for --json

	matches, moved []matcher.Found
	spans          []matcher.Span
	replaced       []byte
}

// A line is a line to print. With --multiline a selected one may be several.
type line struct {
	text   []byte // with the terminator, if there is one
	number int64
	offset int64
	why    role
}

func (p *printer) reset(f *file, delivering bool) {
	p.file, p.delivering, p.buf, p.err, p.found = f, delivering, p.buf[:0], nil, 0
}

// finish writes the buffer out.
func (p *printer) finish() error {
	if p.err == nil {
		p.err = p.out.write(p.buf)
	}
	p.buf = p.buf[:0]
	return p.err
}

// makeRoom empties the buffer, or gives up.
func (p *printer) makeRoom() {
	if !p.delivering {
		p.err = errTooMuch
	}
	p.finish()
}

// put appends text of any length.
func (p *printer) put(text []byte) {
	if len(p.buf)+len(text) <= mostFormatted {
		p.buf = append(p.buf, text...)
	} else if p.makeRoom(); p.err == nil {
		p.err = p.out.write(text)
	}
}

// group prints the selected lines of a block and the context between them.
func (p *printer) group(b *corpus.Block, spans []matcher.Span) {
	data, at := b.Data, spans[0].Start
	number := p.lineAt(b, at)
	if p.simpleHeads && !p.hasContext {
		p.simpleLines(data, spans, number)
		return
	}
	if p.bareMatches {
		p.simpleMatches(data, spans)
		return
	}
	for _, s := range spans {
		if p.err != nil {
			return
		}
		gap, next := data[at:s.Start], number
		if p.numbered {
			next += int64(simd.Count(gap, p.terminator))
		}
		if p.hasContext && len(gap) > 0 {
			trailing, _ := p.firstLines(gap, p.linesAfter)
			leading, lines := p.lastLines(gap[trailing:], p.linesBefore)
			p.context(gap[:trailing], number, b.Offset+int64(at))
			if trailing+leading < len(gap) {
				p.put(p.separator)
			}
			p.context(gap[len(gap)-leading:], next-lines, b.Offset+int64(s.Start-leading))
		}
		at = min(s.End+1, len(data))
		p.line(line{data[s.Start:at], next, b.Offset + int64(s.Start), selectedLine})
		if number = next + 1; p.multiline != nil {
			number += int64(simd.Count(data[s.Start:s.End], p.terminator))
		}
	}
}

// context prints whole lines as context.
func (p *printer) context(data []byte, number, offset int64) {
	for at := 0; at < len(data) && p.err == nil; number++ {
		end := min(p.lineEnd(data, at)+1, len(data))
		p.line(line{data[at:end], number, offset + int64(at), contextLine})
		at = end
	}
}

// body returns text without its terminator.
func (s *search) body(text []byte) []byte {
	if n := len(text); n > 0 && text[n-1] == s.terminator {
		return text[:n-1]
	}
	return text
}

func (p *printer) line(l line) {
	if p.wholeLines {
		body := p.body(l.text)
		p.head(l, 0, len(body))
		p.put(body)
		p.buf = append(p.buf, p.terminator)
		return
	}
	// With -v it is the context that matches.
	p.matches = p.matches[:0]
	if (l.why == selectedLine) != p.invert {
		p.matches = p.findMatches(p.matches, &p.spans, l.text, l.offset)
	}
	switch {
	case p.json:
		p.jsonLine(l)
	case p.onlyMatching:
		p.matchesAlone(l)
	case p.replacement != nil && len(p.matches) > 0:
		p.wholeText(l, p.replace(l), p.moved)
	default:
		p.wholeText(l, l.text, p.matches)
	}
}

// head prints what precedes a line or a match of some length. Column 0 is none.
func (p *printer) head(l line, column, length int) {
	start := len(p.buf)
	p.buf = p.appendName(p.buf, l.why)
	if p.numbered {
		p.field(l.number, &p.colors.number, l.why)
	}
	if p.columns && column > 0 {
		p.field(int64(column), &p.colors.number, l.why)
	}
	if p.byteOffset {
		p.field(l.offset, &p.colors.offset, l.why)
	}
	if p.alignTabs && length > 0 && len(p.buf) > start {
		p.buf = append(p.buf, '\t')
	}
}

func (p *printer) field(n int64, c *color, why role) {
	out := append(p.buf, c.on...)
	if p.alignTabs {
		for range p.numberWidth - len(strconv.FormatInt(n, 10)) {
			out = append(out, ' ')
		}
	}
	p.buf = append(append(strconv.AppendInt(out, n, 10), c.off...), p.fieldEnd[why]...)
}

func (p *printer) paint(c *color, text []byte) {
	if c.on == "" {
		p.put(text)
		return
	}
	p.buf = append(p.buf, c.on...)
	p.put(text)
	p.buf = append(p.buf, c.off...)
}

// A cursor follows increasing positions through the lines of a --multiline match.
type cursor struct {
	number    int64
	lineStart int
	at        int
}

func (p *printer) advance(c *cursor, text []byte, to int) {
	if p.multiline == nil {
		return
	}
	passed := text[c.at:to]
	if i := bytes.LastIndexByte(passed, p.terminator); i >= 0 {
		c.number += int64(simd.Count(passed, p.terminator))
		c.lineStart = c.at + i + 1
	}
	c.at = to
}

// matchesAlone prints the matches of l for -o.
func (p *printer) matchesAlone(l line) {
	c := cursor{number: l.number}
	for _, m := range p.matches {
		if m.Start == m.End || p.err != nil {
			continue
		}
		text := l.text[m.Start:m.End]
		if p.replacement != nil {
			p.replaced = p.expand(p.replaced[:0], l.text, l.offset, m)
			text = p.replaced
		}
		p.advance(&c, l.text, m.Start)
		piece := line{number: c.number, offset: l.offset + int64(m.Start), why: l.why}
		for at, column := 0, m.Start-c.lineStart+1; at == 0 || at < len(text); column = 1 {
			end := len(text)
			if p.multiline != nil {
				end = p.lineEnd(text, at)
			}
			p.head(piece, column, end-at)
			p.paint(&p.colors.match[l.why], text[at:end])
			p.buf = append(p.buf, p.terminator)
			piece.number, piece.offset, at = piece.number+1, piece.offset+int64(end+1-at), end+1
		}
	}
}

// replace returns l with its matches replaced, and leaves in p.moved where they went.
func (p *printer) replace(l line) []byte {
	text, at := p.replaced[:0], 0
	p.moved = p.moved[:0]
	for _, m := range p.matches {
		text = append(text, l.text[at:m.Start]...)
		start := len(text)
		text, at = p.expand(text, l.text, l.offset, m), m.End
		p.moved = append(p.moved, matcher.Found{Start: start, End: len(text)})
	}
	p.replaced = append(text, l.text[at:]...)
	return p.replaced
}

// wholeText prints text, which is l or its replacement, with the given matches in
// it. Numbers and columns always refer to the input.
func (p *printer) wholeText(l line, text []byte, matches []matcher.Found) {
	if p.vimgrep && len(matches) > 0 {
		p.linePerMatch(l, text, matches)
		return
	}
	column := 0
	if len(p.matches) > 0 {
		column = p.matches[0].Start + 1
	} else if p.vimgrep && l.why == selectedLine {
		column = 1 // An editor needs one.
	}
	for at := 0; p.err == nil && (at == 0 || at < len(text)); {
		end := len(p.body(text))
		if p.multiline != nil {
			end = p.lineEnd(text, at)
		}
		for len(matches) > 0 && matches[0].End <= at && matches[0].Start < at {
			matches = matches[1:]
		}
		if at > 0 && len(matches) > 0 {
			column = max(matches[0].Start-at, 0) + 1
		}
		p.head(l, column, end-at)
		p.highlight(text[:end], at, matches, l.why)
		l.number, l.offset, at = l.number+1, l.offset+int64(end+1-at), end+1
	}
}

// linePerMatch prints, for --vimgrep, the line on which each match starts.
func (p *printer) linePerMatch(l line, text []byte, matches []matcher.Found) {
	input, shown := cursor{number: l.number}, cursor{}
	for i, m := range p.matches {
		if p.err != nil {
			return
		}
		p.advance(&input, l.text, m.Start)
		p.advance(&shown, text, matches[i].Start)
		end := len(p.body(text))
		if p.multiline != nil {
			end = p.lineEnd(text, shown.lineStart)
		}
		p.head(line{number: input.number, offset: l.offset + int64(m.Start), why: l.why}, m.Start-input.lineStart+1, end-shown.lineStart)
		p.highlight(text[:end], shown.lineStart, matches[i:i+1], l.why)
	}
}

// highlight prints text[at:] and a terminator, in the colours of GNU grep.
func (p *printer) highlight(text []byte, at int, matches []matcher.Found, why role) {
	lineColor, matchColor := &p.colors.line[why], &p.colors.match[why]
	for _, m := range matches {
		if m.Start >= len(text) || matchColor.on == "" {
			break
		}
		if start, end := max(m.Start, at), min(m.End, len(text)); start < end {
			p.buf = append(p.buf, lineColor.on...)
			p.put(text[at:start])
			p.paint(matchColor, text[start:end])
			at = end
		}
	}
	if tail := bytes.TrimSuffix(text[at:], []byte{'\r'}); len(tail) > 0 {
		p.paint(lineColor, tail)
		at += len(tail)
	}
	p.buf = append(append(p.buf, text[at:]...), p.terminator)
}
