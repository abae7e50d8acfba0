package query

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/matcher/motif"
)

// maxMotifFile keeps a genome, given to -f by mistake, from filling the memory.
const maxMotifFile = 1 << 30

func appendFile(motifs []Motif, name string, open func(string) (io.ReadCloser, error), opts motif.Options) ([]Motif, error) {
	r, err := open(name)
	if err != nil {
		return nil, cli.FileError(name, err)
	}
	defer r.Close()
	var text strings.Builder
	if n, err := io.Copy(&text, io.LimitReader(r, maxMotifFile)); err != nil {
		return nil, cli.FileError(name, err)
	} else if n == maxMotifFile {
		return nil, cli.FileError(name, errors.New("a file of motifs must be under 1 GiB"))
	}
	more, err := parseMotifs(text.String(), opts)
	if err != nil {
		return nil, cli.FileError(name, err)
	}
	for i := range more {
		more[i].File = name
	}
	if motifs == nil {
		return more, nil
	}
	return append(motifs, more...), nil
}

type line struct {
	number int
	text   string
}

// parseMotifs reads FASTA, a motif a line, or a table with a name and a motif in each row.
func parseMotifs(text string, opts motif.Options) (motifs []Motif, err error) {
	if strings.IndexByte(text, 0) >= 0 {
		return nil, errors.New("not a text file; a spreadsheet must be saved as CSV, and UTF-16 with a byte-order mark")
	}
	if strings.IndexByte(text, '\r') >= 0 {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	lines := make([]line, 0, strings.Count(text, "\n")+1)
	number := 0
	for text := range strings.SplitSeq(text, "\n") {
		number++
		if trimmed := trim(text); strings.Trim(trimmed, ",;\t\" ") != "" && trimmed[0] != '#' {
			lines = append(lines, line{number, text})
		}
	}
	if slices.ContainsFunc(lines, line.isHeader) {
		motifs, err = parseFASTA(lines, opts)
	} else {
		motifs, err = parseTable(lines, opts)
	}
	if err == nil && len(motifs) == 0 {
		err = errors.New("it holds no motif")
	}
	return motifs, err
}

func (l line) isHeader() bool { return trim(l.text)[0] == '>' }

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' || r == '\x1a' }

func trim(s string) string { return strings.TrimFunc(s, isBlank) }

// tidy removes from a pattern what people write around it: spaces between
// codons, the 5' and 3' marks of a primer, and the quotes that seqkit needs
// around an expression with a comma.
func tidy(pattern string, syntax motif.Syntax) string {
	if syntax != motif.Letters {
		return oneLine(strings.Trim(trim(pattern), `"`))
	}
	if !strings.ContainsFunc(pattern, func(r rune) bool { return r < 'A' || r > 'z' }) {
		return pattern
	}
	pattern = strings.Join(strings.FieldsFunc(pattern, isBlank), "")
	for _, prime := range [...]string{"'", "′", "’"} {
		if rest, ok := strings.CutPrefix(pattern, "5"+prime); ok {
			pattern = strings.TrimPrefix(rest, "-")
		}
		if rest, ok := strings.CutSuffix(pattern, "3"+prime); ok {
			pattern = strings.TrimSuffix(rest, "-")
		}
	}
	return pattern
}

// oneLine keeps a name or a pattern within its column of the output.
func oneLine(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r < ' ' }) {
		return s
	}
	return strings.Join(strings.FieldsFunc(s, func(r rune) bool { return r < ' ' }), " ")
}

func newMotif(name, pattern string, line int, syntax motif.Syntax) Motif {
	m := Motif{Name: oneLine(trim(name)), Pattern: tidy(pattern, syntax), Line: line}
	if m.Name == "" {
		m.Name = m.Pattern
	}
	return m
}

func parseFASTA(lines []line, opts motif.Options) (motifs []Motif, err error) {
	lines = slices.DeleteFunc(lines, func(l line) bool { return strings.IndexByte(";!", trim(l.text)[0]) >= 0 })
	first := slices.IndexFunc(lines, line.isHeader)
	for _, l := range lines[:first] {
		if isNucleotides(tidy(l.text, motif.Letters)) {
			return nil, fmt.Errorf("line %d: a motif stands above the first '>' header", l.number)
		}
	}
	motifs = make([]Motif, 0, len(lines)/2)
	var pieces []string
	for lines = lines[first:]; len(lines) > 0; {
		header := lines[0]
		pieces = pieces[:0]
		for lines = lines[1:]; len(lines) > 0 && !lines[0].isHeader(); lines = lines[1:] {
			pieces = append(pieces, trim(lines[0].text))
		}
		name := trim(header.text)[1:]
		if len(pieces) == 0 {
			return nil, fmt.Errorf("line %d: %.80q has no motif under it", header.number, name)
		}
		motifs = append(motifs, newMotif(name, strings.Join(pieces, ""), header.number, opts.Syntax))
	}
	return motifs, nil
}

// isNucleotides reports whether s is plainly a motif rather than a word.
func isNucleotides(s string) bool {
	bases := 0
	for i := range len(s) {
		switch s[i] &^ 0x20 {
		case 'A', 'C', 'G', 'T', 'U', 'N':
			bases++
		case 'R', 'Y', 'S', 'W', 'K', 'M', 'B', 'D', 'H', 'V':
		default:
			return false
		}
	}
	return len(s) >= 4 && (4*bases > 3*len(s) || s == strings.ToUpper(s))
}
