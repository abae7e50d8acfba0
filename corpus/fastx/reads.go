package fastx

import (
	"bytes"

	"github.com/glush/glush/internal/simd"
)

// readPlainReads is a short cut through FASTQ as sequencers write it. From the
// header at data[i] on, it takes the records that have four lines and no CR and
// that another header follows, and returns the place of the first that it leaves.
// It reports no faults: what is not plain is left to step.
func (p *parser) readPlainReads(i int) int {
	p.mayBePlain = false
	p.lineEnd(i)
	b, data, first := p.batch, p.data[:p.cr], i
	text, parts := grow(b.Text, len(data)-i), b.Parts
	for {
		rest := data[i:]
		end := bytes.IndexByte(rest, '\n')
		if end < 0 || end > maxHeader {
			break
		}
		start := len(text)
		n, read, _ := simd.Letters(text[start:cap(text)], rest[end+1:], '\n')
		plus := end + 1 + read
		if n == 0 || read != n+1 || plus+1 >= len(rest) || rest[plus-1] != '\n' || rest[plus] != '+' {
			break
		}
		quality := plus + 2
		if rest[plus+1] != '\n' {
			if quality = plus + end + 1; !bytes.HasPrefix(rest[plus+1:], rest[1:end+1]) {
				break
			}
		}
		next := quality + n + 1
		if next >= len(rest) || rest[next] != '@' || rest[next-1] != '\n' || rest[next-2] <= ' ' || rest[quality] <= ' ' {
			break
		}
		text = text[:start+n+1]
		text[start+n] = '\n'
		parts = append(parts, Part{})
		part := &parts[len(parts)-1]
		part.Header, part.Raw, part.Last = rest[1:end:end], rest[:next], true
		part.Start, part.From, part.To, part.End = start, start, start+n, start+n
		i += next
	}
	// The qualities were skipped unread. One count shows that no line ends inside them.
	lines := 4 * (len(parts) - len(b.Parts))
	if simd.Count(data[first:i], '\n') != lines {
		return first
	}
	b.Text, b.Parts, p.mayBePlain = text, parts, lines > 0
	p.line += int64(lines)
	return i
}
