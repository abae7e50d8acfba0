package query

import (
	"encoding/csv"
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
// codons, and the 5' and 3' marks of a primer.
func tidy(pattern string, syntax motif.Syntax) string {
	if syntax != motif.Letters {
		return oneLine(trim(pattern))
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

// A tableRow is a line of a table, in cells.
type tableRow struct {
	number int
	cells  []string
}

func parseTable(lines []line, opts motif.Options) ([]Motif, error) {
	if len(lines) > 0 && strings.HasPrefix(strings.ToLower(trim(lines[0].text)), "sep=") { // Excel's hint
		lines = lines[1:]
	}
	separator := findSeparator(lines, opts.Syntax)
	rows := make([]tableRow, 0, len(lines))
	for _, l := range lines {
		cells, err := split(l.text, separator, opts.Syntax)
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", l.number, err)
		}
		if slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
			rows = append(rows, tableRow{l.number, cells})
		}
	}
	rows, nameColumn, motifColumn := findColumns(rows, opts)
	motifs := make([]Motif, 0, len(rows))
	for _, r := range rows {
		var name, pattern string
		filled := r.filled()
		switch {
		case motifColumn >= 0:
			name, pattern = r.cell(nameColumn), r.cell(motifColumn)
		case len(filled) > 2:
			return nil, fmt.Errorf("line %d has %d columns; keep two, name and motif, or head them \"name\" and \"motif\"", r.number, len(filled))
		case len(filled) == 2:
			name, pattern = filled[0], filled[1]
		default:
			pattern = filled[0]
		}
		if pattern == "" {
			return nil, fmt.Errorf("line %d has no motif in column %d", r.number, motifColumn+1)
		}
		motifs = append(motifs, newMotif(name, pattern, r.number, opts.Syntax))
	}
	return motifs, nil
}

func (r tableRow) cell(i int) string {
	if i < 0 || i >= len(r.cells) {
		return ""
	}
	return r.cells[i]
}

func (r tableRow) filled() []string {
	if !slices.Contains(r.cells, "") {
		return r.cells
	}
	return slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" })
}

// findSeparator returns the separator that the most lines have, or a tab. A
// semicolon goes before a comma: where it is the separator, commas are not quoted.
func findSeparator(lines []line, syntax motif.Syntax) byte {
	best, most := byte('\t'), 0
	for _, separator := range []byte("\t;,") {
		n := 0
		for _, l := range lines[:min(len(lines), 1000)] {
			if cells, _ := split(trim(l.text), separator, syntax); len(cells) > 1 {
				n++
			}
		}
		if n > most {
			best, most = separator, n
		}
	}
	return best
}

// split cuts a line into trimmed cells. The comma of A{2,5} or x(2,4) is no separator.
func split(text string, separator byte, syntax motif.Syntax) (cells []string, err error) {
	if strings.Contains(text, `"`) {
		r := csv.NewReader(strings.NewReader(strings.Trim(text, " \uFEFF")))
		r.Comma, r.LazyQuotes, r.TrimLeadingSpace = rune(separator), true, separator != '\t'
		if cells, err = r.Read(); err != nil {
			return nil, errors.New("its quotation marks do not pair up")
		}
	} else {
		depth, start := 0, 0
		for i := range len(text) {
			switch c := text[i]; {
			case c == separator && (depth == 0 || c != ',' || syntax == motif.Letters):
				cells, start = append(cells, text[start:i]), i+1
			case c == '{' || c == '(':
				depth++
			case c == '}' || c == ')':
				depth = max(depth-1, 0)
			}
		}
		cells = append(cells, text[start:])
	}
	for i := range cells {
		cells[i] = trim(cells[i])
	}
	return cells, nil
}

// Words that head a column of motifs, the surest first, and a column of names.
var (
	motifHeadings = []string{"sequence", "seq", "pattern", "motif", "regex", "regexp", "site", "spacer", "peptide", "primer", "probe", "oligo", "barcode", "adapter", "guide"}
	nameHeadings  = []string{"name", "id", "label", "enzyme", "sample", "gene"}
)

// heading returns the column that is headed by the earliest of words, or -1.
func (r tableRow) heading(words []string, except int) int {
	for _, word := range words {
		for i, cell := range r.cells {
			parts := strings.FieldsFunc(strings.ToLower(cell), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
			if i != except && (slices.Contains(parts, word) || slices.Contains(parts, word+"s")) {
				return i
			}
		}
	}
	return -1
}

// findColumns drops a title and a row of headings, and returns the columns that
// those name, or -1. Only a row that has no motif in it is ever dropped.
func findColumns(rows []tableRow, opts motif.Options) (body []tableRow, name, pattern int) {
	holdsMotif := func(cell string) bool {
		if opts.Syntax == motif.Letters && !opts.Protein {
			_, err := motif.Compile([]string{tidy(cell, opts.Syntax)}, motif.Options{})
			return err == nil
		}
		// Any word is a protein or an expression, but not one in lower case or with spaces.
		word := strings.ToLower(cell)
		return cell != "" && !slices.Contains(motifHeadings, word) && (cell == strings.ToUpper(cell) && !strings.Contains(cell, " ") || isNucleotides(cell) || strings.ContainsAny(cell, "[{|*+."))
	}
	const mostTitleRows = 4
	for i, r := range rows[:min(len(rows), mostTitleRows+1)] {
		filled := r.filled()
		if holdsMotif(filled[len(filled)-1]) || len(filled) > 2 && holdsMotif(filled[1]) {
			break
		}
		// A title is a lone cell above wider rows.
		if len(filled) == 1 && i+1 < len(rows) && len(rows[len(rows)-1].filled()) > 1 && (i > 0 || strings.Contains(filled[0], " ") || rows[1].heading(motifHeadings, -1) >= 0) {
			body = rows[i+1:]
			continue
		}
		if pattern = r.heading(motifHeadings, -1); pattern < 0 || slices.ContainsFunc(filled, isNucleotides) || len(filled) == 2 && pattern == 0 && r.heading(nameHeadings, 0) < 0 {
			break
		}
		if name = r.heading(nameHeadings, pattern); name < 0 && len(filled) > 1 {
			name = slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" && cell != r.cells[pattern] })
		}
		return rows[i+1:], name, pattern
	}
	if body == nil {
		body = rows
	}
	return body, -1, -1
}
