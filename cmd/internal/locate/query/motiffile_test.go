package query

import (
	"fmt"
	"strings"
	"testing"

	"github.com/glush/glush/matcher/motif"
)

var (
	regexps  = motif.Options{Syntax: motif.Regexp}
	prosite  = motif.Options{Syntax: motif.Prosite, Protein: true}
	proteins = motif.Options{Protein: true}
)

var motifFiles = []struct {
	text string
	opts motif.Options
	want string
}{
	{text: "GAATTC\n\n# note\n ggatcc \n", want: "GAATTC=GAATTC ggatcc=ggatcc"},
	{text: "My primers\r\n>a one\r\nGAA\r\n;note\r\nTTC\r\n>b\r\nGG ATC", want: "a one=GAATTC b=GGATC"},
	{text: ">a\tb\rGAATTC\r", want: "a b=GAATTC"},
	{text: "EcoRI\tGAATTC\nBamHI, type II\tGGATCC\t\n", want: "EcoRI=GAATTC BamHI, type II=GGATCC"},
	{text: "EcoRI,GAATTC,\n\"a, \"\"b\"\"\", \"GGATCC\"\n,,\n", want: `EcoRI=GAATTC a, "b"=GGATCC`},
	{text: "sep=;\nEcoRI, 1;GAATTC\n;GGATCC\n", want: "EcoRI, 1=GAATTC GGATCC=GGATCC"},
	{text: "Name,Sequence (5'-3')\n515F,5'-GTG YCA-3'\n", want: "515F=GTGYCA"},
	{text: "Primers, May 2024\n\nPrimer;Sequence\n515F;GTGYCA\n", want: "515F=GTGYCA"},
	{text: "Exported list\n515F,GTGYCA\n806R,GGACTA\n", want: "515F=GTGYCA 806R=GGACTA"},
	{text: "Sequence,Tm,Name\nGTGYCA,55,515F\n", want: "515F=GTGYCA"},
	{text: "GAATTC\tEcoRI\nGGATCC\tBamHI\n", want: "EcoRI=GAATTC BamHI=GGATCC"},
	{text: "515F,GTGYCA,55\n806R,GGACTA,52\n", want: "515F=GTGYCA 806R=GGACTA"},
	{text: "EcoRI  GAATTC\nGGA TCCA\n", want: "EcoRI=GAATTC GGATCCA=GGATCCA"},
	{text: "motif\nGAATTC\n", want: "GAATTC=GAATTC"},
	{text: "primer 1,GAATTC\nprobe,GGN\n", want: "primer 1=GAATTC probe=GGN"},
	{text: "probe,GAJTTC\nb,GATC\n", want: "probe=GAJTTC b=GATC"}, // and Compile refuses it
	{text: "A{2,5}T\nGA+\n", opts: regexps, want: "A{2,5}T=A{2,5}T GA+=GA+"},
	{text: "name,pattern\nrun,A{2,5}T\nq,\"C{1,2}\"\n", opts: regexps, want: "run=A{2,5}T q=C{1,2}"},
	{text: "<M-x(2,4)-C>.\n", opts: prosite, want: "<M-x(2,4)-C>.=<M-x(2,4)-C>."},
	{text: "NAME,SEQUENCE\nflag,DYKDDDDK\n", opts: proteins, want: "flag=DYKDDDDK"},
	{text: "peptide 1,dykddddk\n", opts: proteins, want: "peptide 1=dykddddk"},

	{text: "\n# nothing\n", want: "it holds no motif"},
	{text: "GAATTC\n>a\nGATC\n", want: "line 1: a motif stands above the first '>' header"},
	{text: ">a\n>b\nGATC\n", want: `line 1: "a" has no motif under it`},
	{text: "a,GATC,GGCC\n", want: `line 1 has 3 columns; keep two, name and motif, or head them "name" and "motif"`},
	{text: "name,motif\na,GATC\nb,\n", want: "line 3 has no motif in column 2"},
	{text: "a,GATC\nCAT,\n", want: "line 2 has no motif in column 2"},
	{text: "name,forward primer,reverse primer\na,GATC,GGCC\n", want: "line 1: columns 2 and 3 both seem to hold motifs; give each motif a row of its own"},
	{text: "G\x00A\x00", want: "not a text file; a spreadsheet must be saved as CSV, and UTF-16 with a byte-order mark"},
}

func describe(text string, opts motif.Options) string {
	motifs, err := parseMotifs(text, opts)
	if err != nil {
		return err.Error()
	}
	var pairs []string
	for _, m := range motifs {
		pairs = append(pairs, m.Name+"="+m.Pattern)
	}
	return strings.Join(pairs, " ")
}

func TestMotifFilesAsPeopleSaveThem(t *testing.T) {
	for _, c := range motifFiles {
		if got := describe(c.text, c.opts); got != c.want {
			t.Errorf("%q gives\n%s\nwant\n%s", c.text, got, c.want)
		}
	}
}

// FuzzMotifFile checks that no file panics, that line endings change nothing,
// that names and patterns fit a column, and that no plain row is dropped.
func FuzzMotifFile(f *testing.F) {
	for i, c := range motifFiles {
		f.Add(c.text, uint8(i))
	}
	f.Fuzz(func(t *testing.T, text string, kind uint8) {
		opts := []motif.Options{{}, regexps, prosite, proteins}[kind%4]
		if !strings.Contains(text, "\r") {
			if unix, dos := describe(text, opts), describe(strings.ReplaceAll(text, "\n", "\r\n"), opts); unix != dos {
				t.Fatalf("%s with LF, %s with CRLF", unix, dos)
			}
		}
		motifs, err := parseMotifs(text, opts)
		if err != nil {
			return
		}
		for _, m := range motifs {
			if strings.ContainsAny(m.Name+m.Pattern, "\t\r\n") {
				t.Fatalf("%+v does not fit a column", m)
			}
		}
		if all := fmt.Sprint(motifs); strings.HasPrefix(text, "GAATTC\n") && !strings.Contains(all, "GAATTC") {
			t.Fatalf("the first motif is missing from %s", all)
		}
		if len(text) < 100 {
			Spec{Motifs: motifs, Options: opts}.Compile() // must explain any fault without a panic
		}
	})
}
