// Package sheet reads files of motifs as labs have them: FASTA, lists, tables in
// text or in Excel workbooks, and PROSITE's data file.
//
// A table is read by one rule, which docs/motifs.md states for users. Each cell
// gets a kind by what it holds (cell.go). The columns whose cells are most plainly
// motifs are the candidates, and headings choose among them (columns.go). If more
// than one reading is left, the file is refused. Whatever looks like a motif and
// is left out, and whatever may be a word and is taken, earns a warning (rows.go).
package sheet

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/glush/glush/cmd/internal/locate/oligo"
	"github.com/glush/glush/cmd/internal/locate/sheet/xlsx"
	"github.com/glush/glush/matcher/motif"
)

// Options say what motifs look like, and where the user has said that they are.
type Options struct {
	Syntax  motif.Syntax
	Protein bool

	// A column is given by its heading, or by a number from 1.
	MotifColumns []string
	NameColumn   string
}

// A Motif is a pattern that is ready to be compiled, and its name.
type Motif struct {
	Name, Pattern string
	Place         Place

	// In a table with several columns of motifs: the name of the row, and whether the
	// heading calls the motif a forward or a reverse primer. If neither, Side is motif.Both.
	Row  string
	Side motif.Strand
}

// A Place is a line of a text, or a row of a worksheet.
type Place struct {
	Worksheet string
	Line      int
}

func (p Place) String() string {
	if p.Worksheet != "" {
		return fmt.Sprintf("worksheet %q, row %d", p.Worksheet, p.Line)
	}
	return fmt.Sprint("line ", p.Line)
}

// A List is what a file holds.
type List struct {
	Motifs   []Motif
	Taken    []string // for each table, its columns and how many motifs they gave
	Warnings []string

	repeats map[string]int // of each kind of warning
}

// An Error is a fault in a motif. Err is a *motif.Error.
type Error struct {
	Place Place
	Err   error
}

func (e *Error) Error() string { return fmt.Sprintf("%v: %v", e.Place, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

var errNoMotif = errors.New("it holds no motif")

// Read returns the motifs in the content of a file.
func Read(content string, opts Options) (*List, error) {
	l := &List{repeats: map[string]int{}}
	var err error
	switch {
	case strings.HasPrefix(content, xlsx.Magic):
		err = l.readWorkbook(content, &opts)
	case strings.HasPrefix(content, "\xd0\xcf\x11\xe0"):
		err = errors.New("an old Excel file (.xls), or a workbook with a password; save it as plain .xlsx or CSV")
	case strings.IndexByte(content, 0) >= 0:
		err = errors.New("neither text nor an .xlsx workbook; for UTF-16 with no byte-order mark, use --encoding")
	default:
		err = l.readText(content, &opts)
	}
	if err == nil && len(l.Motifs) == 0 {
		err = errNoMotif
	}
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(l.Motifs, func(m Motif) bool { return !utf8.ValidString(m.Name) }); i >= 0 {
		l.warnf(l.Motifs[i].Place, "the name is not UTF-8; to convert it, use --encoding")
	}
	return l, nil
}

var lineEnds = [...]string{"\r\r\n", "\n", "\r\n", "\n", "\r", "\n"}

func (l *List) readText(text string, opts *Options) error {
	if strings.IndexByte(text, '\r') >= 0 {
		text = strings.NewReplacer(lineEnds[:]...).Replace(text)
	}
	switch {
	case isFASTA(text):
		return l.readFASTA(text, opts)
	case opts.Syntax == motif.Prosite && isPrositeData(text):
		return l.readPrositeData(text, opts)
	}
	return l.readTable(splitText(text, opts))
}

// readWorkbook reads every visible worksheet that holds motifs.
func (l *List) readWorkbook(content string, opts *Options) error {
	sheets, err := xlsx.Read(strings.NewReader(content), int64(len(content)))
	if err != nil {
		return err
	}
	var plain, others []*table
	for _, s := range sheets {
		t := &table{Options: opts, worksheet: s.Name}
		for _, r := range s.Rows {
			t.addRow(r.Number, r.Cells)
		}
		switch {
		case s.Hidden && t.firstPlainRow() >= 0:
			l.warnf(Place{s.Name, t.rows[t.firstPlainRow()].line}, "the worksheet is hidden, so its motifs are left out")
		case s.Hidden || len(t.rows) == 0:
		case t.firstPlainRow() >= 0:
			plain = append(plain, t)
		default:
			others = append(others, t)
		}
	}
	if len(plain) == 0 {
		plain = others
	}
	for i, t := range plain {
		if err := l.readTable(t); err != nil {
			return err
		}
		if i > 0 {
			l.warnf(t.place(&t.rows[0]), "the motifs of this worksheet are taken too, after those of %q", plain[0].worksheet)
		}
	}
	return nil
}

// mostRepeats is how often one kind of warning is given for a file.
const mostRepeats = 3

func (l *List) warnf(place Place, format string, args ...any) {
	l.repeats[format]++
	if n := l.repeats[format]; n <= mostRepeats {
		l.Warnings = append(l.Warnings, fmt.Sprintf("%v: warning: %s", place, fmt.Sprintf(format, args...)))
	} else if n == mostRepeats+1 {
		l.Warnings = append(l.Warnings, fmt.Sprintf("%v: warning: %s (further such warnings are not shown)", place, fmt.Sprintf(format, args...)))
	}
}

// add takes the motif in a cell.
func (l *List) add(name string, c *cell, place Place, opts *Options) error {
	switch {
	case c.kind == placeholder:
		return fmt.Errorf("%v: %q stands in place of a motif; fill it in, or delete the row", place, c.text)
	case c.faulty:
		_, _, err := Pattern(c.text, *opts)
		return &Error{place, err}
	case c.doubtful:
		_, doubt, _ := Pattern(c.text, *opts)
		l.warnf(place, "motif %.80q: %s", c.text, doubt)
	}
	if name = OneLine(trim(name)); name == "" {
		name = c.pattern
	}
	l.Motifs = append(l.Motifs, Motif{Name: name, Pattern: c.pattern, Place: place})
	return nil
}

func trim(s string) string { return strings.TrimFunc(s, oligo.IsBlank) }

// OneLine keeps a name or a pattern within its column of the output.
func OneLine(s string) string {
	isControl := func(r rune) bool { return r < ' ' }
	if !strings.ContainsFunc(s, isControl) {
		return s
	}
	return strings.Join(strings.FieldsFunc(s, isControl), " ")
}
