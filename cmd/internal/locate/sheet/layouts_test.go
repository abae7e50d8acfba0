package sheet

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/glush/glush/cmd/internal/locate/sheet/xlsx/xlsxtest"
	"github.com/glush/glush/matcher/motif"
)

// A writer makes up lists of motifs, and the files that a lab might keep them in.
type writer struct{ *rand.Rand }

func (w writer) of(choices ...string) string { return choices[w.IntN(len(choices))] }
func (w writer) oneIn(n int) bool            { return w.IntN(n) == 0 }

func (w writer) letters(from string, n int) string {
	b := make([]byte, n)
	for i := range b {
		b[i] = from[w.IntN(len(from))]
	}
	return string(b)
}

// motif returns a pattern, and one way to print it.
func (w writer) motif(opts Options, length int) (pattern, printed string) {
	switch {
	case opts.Syntax == motif.Prosite:
		pattern = w.of("", "<") + w.of("C", "[ST]", "{P}") + "-" + w.of("x(2,4)", "x", "G") + "-" + w.of("[DE](2)", "K", "H>")
		return pattern, pattern
	case opts.Protein:
		pattern = w.letters("ACDEFGHIKLMNPQRSTVWY", length)
		return pattern, pattern
	}
	pattern = w.letters("ACGT", length)
	if length > 12 && w.oneIn(3) {
		pattern = pattern[:5] + w.letters("RYSWKMBDHVN", 2) + pattern[7:]
	}
	switch w.IntN(8) {
	case 0:
		return strings.ToLower(pattern), strings.ToLower(pattern)
	case 1:
		return pattern, "5'-" + pattern + "-3'"
	case 2:
		return pattern, "/5Phos/" + pattern[:1] + "*" + pattern[1:]
	case 3:
		var codons []string
		for codon := range slices.Chunk([]byte(pattern), 3) {
			codons = append(codons, string(codon))
		}
		return pattern, strings.Join(codons, " ")
	}
	return pattern, pattern
}

// A column has a heading, and a cell for each row.
type column struct {
	heading string
	cells   []string
}

// table returns a list, and the rows of a sheet that holds it.
func (w writer) table(opts Options, spaces bool) (want []Motif, rows [][]string) {
	n, headed := 1+w.IntN(6), !w.oneIn(3)
	fill := func(heading string, cell func(i int) string) column {
		c := column{heading: heading}
		for i := range n {
			c.cells = append(c.cells, cell(i))
		}
		return c
	}
	genes := []string{"ACTB", "GAPDH", "KRAS", "GATA3", "TP53", "SMAD", "ACTN4", "N701"}
	w.Shuffle(len(genes), func(i, j int) { genes[i], genes[j] = genes[j], genes[i] })
	style := w.of("p%d", "#%d", "oligo_%d_F", "", "", `mix "%d", new`)
	if spaces && strings.Contains(style, " ") {
		style = ""
	}
	names := fill(w.of("Name", "ID", "name", "Oligo_name"), func(i int) string {
		if style == "" {
			return genes[i]
		}
		return fmt.Sprintf(style, i+1)
	})

	headings := []string{w.of("Sequence", "seq", "gRNA", "BC", "Tag", "MOTIF", "Primer", "DNA")}
	if !opts.Protein && w.oneIn(3) {
		headings = strings.Fields(w.of("Forward Reverse", "fwd_primer rev_primer", "index index2", "F R"))
	}
	length := 6 + w.IntN(20)
	want = make([]Motif, n*len(headings))
	table := []column{names}
	for k, heading := range headings {
		table = append(table, fill(heading, func(i int) string {
			m := &want[i*len(headings)+k]
			m.Name = names.cells[i]
			if len(headings) > 1 && headed {
				m.Name += "_" + heading
			} else if len(headings) > 1 {
				m.Name += fmt.Sprint("_", k+1)
			}
			var printed string
			m.Pattern, printed = w.motif(opts, length+w.IntN(3))
			if spaces && len(headings) > 1 {
				return m.Pattern // Two runs of codons cannot be told from one.
			}
			return printed
		}))
	}
	if w.oneIn(4) {
		table = append(table[1:], names)
	}
	// The other columns do not tell the rows apart, or else they show what they are.
	extras := []column{
		fill("Tm", func(int) string { return fmt.Sprintf("%.1f", 50+10*w.Float64()) }),
		fill("Scale", func(int) string { return "25nm" }),
		fill("Purification", func(int) string { return "STD" }),
		fill("Strand", func(int) string { return w.of("+", "-") }),
	}
	if headed && !spaces {
		extras = append(extras, fill("Notes", func(int) string { return w.of("", "NA", "ok; reorder", "first\nsecond", `5" plate, old`) }))
	}
	for _, extra := range extras {
		if at := len(table); w.oneIn(3) {
			if headed {
				at = w.IntN(at + 1)
			}
			table = slices.Insert(table, at, extra)
		}
	}

	if w.oneIn(4) {
		rows = append(rows, []string{w.of("Order of May", "# ordered in May")})
	}
	for i := -1; i < n; i++ {
		var row []string
		for _, c := range table {
			if i >= 0 {
				row = append(row, c.cells[i])
			} else if headed {
				row = append(row, c.heading)
			}
		}
		rows = append(rows, row)
	}
	return want, rows
}

func (w writer) file(rows [][]string, separator string) string {
	if separator == "xlsx" {
		return xlsxtest.Workbook("", xlsxtest.Sheet{Name: "Sheet1", Rows: xlsxtest.Rows(rows...)})
	}
	spaces, quoteAll := separator[0] == ' ', w.oneIn(5)
	var text strings.Builder
	for _, row := range rows {
		row = slices.Clone(row)
		for i, cell := range row {
			if !spaces && (quoteAll || strings.ContainsAny(cell, "\"\n"+separator[:1])) {
				row[i] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
		}
		text.WriteString(strings.Join(row, separator) + w.of("\n", "\n", "\n\n"))
	}
	return strings.ReplaceAll(text.String(), "\n", w.of("\n", "\r\n", "\r"))
}

func TestRandomLayoutsGiveTheSameListOrARefusal(t *testing.T) {
	const rounds = 5000
	refusals := 0
	for round := range rounds {
		w := writer{rand.New(rand.NewPCG(uint64(round), 15))}
		opts := []Options{{}, {}, {}, proteins, prosite}[w.IntN(5)]
		separator := w.of("\t", ",", ", ", ";", " ", "   ", "xlsx")
		want, rows := w.table(opts, separator[0] == ' ')
		l, err := Read(w.file(rows, separator), opts)
		if err != nil {
			refusals++
			t.Logf("%q by %q: %v", rows, separator, err)
		} else if got, want := pairs(l), pairs(&List{Motifs: want}); got != want {
			t.Errorf("round %d: %q by %q gives\n%s\nwant\n%s", round, rows, separator, got, want)
		}
	}
	if refusals > rounds/20 {
		t.Errorf("%d of %d files were refused", refusals, rounds)
	}
}
