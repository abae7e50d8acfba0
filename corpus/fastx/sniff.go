package fastx

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
)

const (
	sniffSize     = 64 << 10 // how far the first header is looked for
	maxTitleLines = 20       // how much other text may stand above it
)

// sniff decides how the input begins, from its first bytes. It sets the state
// and the line ending, and returns the length of the title above the first
// header. ok is false while it needs more.
func (p *parser) sniff(head []byte, eof bool) (title int, ok bool, err error) {
	if len(head) >= sniffSize {
		head, eof = head[:sniffSize], true
	}
	p.eol = '\n'
	if i := bytes.IndexAny(head, "\r\n"); i >= 0 && len(bytes.TrimLeft(head[i:], "\r")) > 0 {
		if bytes.TrimLeft(head[i:], "\r")[0] != '\n' {
			p.eol = '\r'
		}
	} else if !eof {
		return 0, false, nil
	}

	var text census
	lines, examined, header, separator, table := 0, 0, false, false, false
	for examined < len(head) && !header {
		line, _, complete := bytes.Cut(head[examined:], []byte{p.eol})
		if !complete && !eof {
			break
		}
		start := examined
		examined = min(start+len(line)+1, len(head))
		line = bytes.Trim(line, " \t\r\n")
		switch {
		case len(line) == 0 || isComment(line[0]):
		case line[0] == '>' || line[0] == '@':
			title, header = start, true
			if isHeaderWithSequence(line) {
				below := bytes.TrimSpace(head[examined:])
				if len(below) == 0 && !eof {
					return 0, false, nil
				}
				if len(below) == 0 || below[0] == '>' {
					return 0, false, errTable
				}
			}
		default:
			text.add(line)
			separator = separator || isSeparator(line)
			table = table || isTableRow(line, p.Protein)
			lines++
		}
	}
	if !header && !eof {
		return 0, false, nil
	}

	format := otherFormat(head[:examined])
	switch {
	case format != "":
		return 0, false, fmt.Errorf("%w: it looks like %s", ErrFormat, format)
	case separator && header && head[title] == '@':
		return 0, false, errHeadless
	case lines == 0:
		p.state = betweenRecords
	case table && (!header || text.isSequence(p.Protein, header)):
		return 0, false, errTable
	case text.isSequence(p.Protein, header):
		p.state, title = inSequence, 0
	case header && lines <= maxTitleLines:
		p.state = betweenRecords
	case text.isSequence(true, header) && text.spaces == 0:
		return 0, false, ErrProtein
	default:
		return 0, false, ErrFormat
	}
	return title, true, nil
}

var errHeadless = errors.New("the first FASTQ record is truncated: a '+' line comes before any '@' header")

// isSeparator tells FASTQ's '+' line from the ruling of a title, such as +----+.
func isSeparator(line []byte) bool {
	return line[0] == '+' && (len(line) == 1 || strings.IndexByte("+-= ", line[1]) < 0)
}

func isComment(c byte) bool { return c == ';' || c == '#' || c == '!' }

// A census counts the kinds of bytes in text that stands under no header.
type census struct{ bases, codes, residues, lower, spaces, other int }

func (c *census) add(line []byte) {
	for _, b := range line {
		if 'a' <= b && b <= 'z' {
			c.lower++
			b -= 'a' - 'A'
		}
		switch {
		case strings.IndexByte("ACGTUN-", b) >= 0:
			c.bases++
		case strings.IndexByte("RYSWKMBDHV", b) >= 0:
			c.codes++
		case 'A' <= b && b <= 'Z' || b == '*':
			c.residues++
		case b == ' ' || b == '\t':
			c.spaces++
		default:
			c.other++
		}
	}
}

// isSequence tells sequence from prose. Above a header, where a title is the
// likelier, it takes more convincing.
func (c *census) isSequence(protein, aboveHeader bool) bool {
	letters := c.bases + c.codes + c.residues
	switch {
	case 10*c.bases >= 9*(letters+c.other):
		return true
	case aboveHeader:
		return protein && c.other+c.lower+c.spaces == 0 && letters >= 20
	}
	return c.other == 0 && (protein || c.residues == 0)
}

// otherFormat names the format of input that is often mistaken for ours, or
// returns "".
func otherFormat(head []byte) string {
	for _, f := range [...]struct{ prefix, name string }{
		{"CRAM\x03", "CRAM (samtools fastq converts it)"},
		{"##fileformat=VCF", "VCF"},
		{"{\\rtf", "rich text (save it as plain text)"},
		{"PK\x03\x04", "a ZIP archive or an Office document"},
	} {
		if bytes.HasPrefix(head, []byte(f.prefix)) {
			return f.name
		}
	}
	if bytes.IndexByte(head, 0) >= 0 {
		return "binary data, or UTF-16 with no byte-order mark"
	}
	return ""
}
