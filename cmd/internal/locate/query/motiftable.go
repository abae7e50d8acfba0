package query

import (
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/glush/glush/matcher/motif"
)

// sampleLines is how much of a table is looked at to tell its layout.
const sampleLines = 1000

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
	rows, nameColumn, motifColumn, err := findColumns(rows, opts)
	if err != nil {
		return nil, err
	}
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
		case len(r.cells) == 2 && r.cells[1] == "" && len(rows[0].filled()) == 2:
			return nil, fmt.Errorf("line %d has no motif in column 2", r.number)
		default:
			pattern = filled[0]
			if first, rest, _ := strings.Cut(pattern, " "); opts.Syntax == motif.Letters && isNucleotides(trim(rest)) && !mayBeMotif(first, opts) {
				name, pattern = first, rest
			}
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
		for _, l := range lines[:min(len(lines), sampleLines)] {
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

// headed returns the columns that have the earliest of words in their heading.
func (r tableRow) headed(words []string, except []int) (columns []int) {
	for _, word := range words {
		for i, cell := range r.cells {
			parts := strings.FieldsFunc(strings.ToLower(cell), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
			if !slices.Contains(except, i) && (slices.Contains(parts, word) || slices.Contains(parts, word+"s")) {
				columns = append(columns, i)
			}
		}
		if columns != nil {
			break
		}
	}
	return columns
}

// findColumns drops a title and a row of headings, and returns the columns that
// those name, or -1. A row that may hold a motif is never dropped, not even a
// mistyped one: that is for Compile to report.
func findColumns(rows []tableRow, opts motif.Options) (body []tableRow, name, pattern int, err error) {
	const mostTitleRows = 4
	body = rows
	for i := 0; i <= mostTitleRows && i+1 < len(rows); i++ {
		r, filled := rows[i], rows[i].filled()
		if slices.ContainsFunc(filled, isNucleotides) {
			break
		}
		names := r.headed(nameHeadings, nil)
		patterns := r.headed(motifHeadings, names)
		wider := len(filled) < len(rows[len(rows)-1].filled())
		switch {
		case patterns == nil || wider:
		case len(filled) == 2 && names == nil && r.cells[patterns[0]] != filled[1]: // a motif that is named "probe"
		case len(filled) == 1 && strings.ContainsAny(filled[0], "[{|*+"): // an expression
		case len(patterns) > 1:
			return nil, 0, 0, fmt.Errorf("line %d: columns %d and %d both seem to hold motifs; give each motif a row of its own", r.number, patterns[0]+1, patterns[1]+1)
		default:
			other := slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" && cell != r.cells[patterns[0]] })
			return rows[i+1:], append(names, other)[0], patterns[0], nil
		}
		// A title is prose in a lone cell, above wider rows.
		if len(filled) > 1 || !wider || mayBeMotif(filled[0], opts) {
			break
		}
		body = rows[i+1:]
	}
	name, pattern = guessColumns(body, opts)
	return body, name, pattern, nil
}

// guessColumns finds, in a table without headings that is not simply name and
// motif, the only column that can hold nucleotides. Otherwise it returns -1.
func guessColumns(rows []tableRow, opts motif.Options) (name, pattern int) {
	if opts.Syntax != motif.Letters || opts.Protein || len(rows) == 0 || len(rows[0].filled()) < 2 {
		return -1, -1
	}
	name, pattern = -1, -1
	sample := rows[:min(len(rows), sampleLines)]
	for i, cell := range rows[0].cells {
		switch {
		case !slices.ContainsFunc(sample, func(r tableRow) bool { return r.cell(i) != "" && mayBeMotif(r.cell(i), opts) }):
			if name < 0 && cell != "" {
				name = i
			}
		case pattern >= 0 || !isNucleotides(tidy(cell, opts.Syntax)):
			return -1, -1
		default:
			pattern = i
		}
	}
	if slices.ContainsFunc(rows, func(r tableRow) bool { return len(r.cells) != len(rows[0].cells) }) {
		return -1, -1
	}
	return name, pattern
}

// mayBeMotif tells a motif, perhaps mistyped, from prose.
func mayBeMotif(cell string, opts motif.Options) bool {
	if opts.Syntax != motif.Letters || opts.Protein {
		return !strings.Contains(cell, " ") || cell == strings.ToUpper(cell)
	}
	others := strings.Map(func(r rune) rune {
		if strings.ContainsRune("ACGTUN ", unicode.ToUpper(r)) {
			return -1
		}
		return r
	}, cell)
	return 4*len(others) <= len(cell)
}
