package grep

import (
	"slices"
	"strconv"

	"github.com/glush/glush/internal/simd"
	"github.com/glush/glush/matcher"
)

// simpleLines is group for the commonest output, which can run to millions of lines.
func (p *printer) simpleLines(data []byte, spans []matcher.Span, number int64) {
	p.replaced = p.appendName(p.replaced[:0], selectedLine)
	name, out, at := p.replaced, p.buf, spans[0].Start
	numbered, terminator := p.numbered, p.terminator
	var counter decimal
	for _, s := range spans {
		if len(name) > 0 {
			out = append(out, name...)
		}
		if numbered {
			if at < s.Start {
				number += int64(simd.Count(data[at:s.Start], terminator))
			}
			out = append(counter.append(out, number), ':')
			number, at = number+1, s.End+1
		}
		if text := data[s.Start:s.End]; len(out)+len(text) <= mostFormatted {
			out = append(out, text...)
		} else {
			p.buf = out
			if p.put(text); p.err != nil {
				return
			}
			out = p.buf
		}
		out = append(out, terminator)
	}
	p.buf = out
}

// simpleMatches is group for -o with no more than a name before each match. It
// searches adjoining lines together.
func (p *printer) simpleMatches(data []byte, spans []matcher.Span) {
	const longestRun = 8 << 10 // bounds the matches held
	p.replaced = p.appendName(p.replaced[:0], selectedLine)
	for len(spans) > 0 && p.err == nil {
		start, n := spans[0].Start, 1
		for n < len(spans) && spans[n].Start == spans[n-1].End+1 && spans[n].End-start < longestRun {
			n++
		}
		run := data[start:min(spans[n-1].End+1, len(data))]
		p.spans, spans = p.lines.AppendMatches(p.spans[:0], run), spans[n:]
		for _, m := range p.spans {
			if m.Start < m.End && p.err == nil {
				p.buf = append(p.buf, p.replaced...)
				p.put(run[m.Start:m.End])
				p.buf = append(p.buf, p.terminator)
			}
		}
	}
}

// A decimal formats numbers that grow slowly, by keeping all but their last three digits.
type decimal struct {
	base   int64 // a multiple of 1000
	size   int
	digits [24]byte
}

func (d *decimal) append(dst []byte, n int64) []byte {
	if n < 1000 {
		return strconv.AppendInt(dst, n, 10)
	}
	if uint64(n-d.base) >= 1000 {
		d.base = n - n%1000
		d.size = len(strconv.AppendInt(d.digits[:0], n/1000, 10))
	}
	dst = slices.Grow(dst, len(d.digits))
	*(*[24]byte)(dst[len(dst) : len(dst)+24]) = d.digits
	low := uint32(n - d.base)
	return append(dst[:len(dst)+d.size], byte('0'+low/100), byte('0'+low/10%10), byte('0'+low%10))
}
