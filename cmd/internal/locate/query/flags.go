// Package query turns the motif flags of a command into a search, and its hits
// into rows. It knows nothing of where sequence comes from or where rows go, so
// that glush locate and a distributed runner give the same output.
package query

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/matcher/motif"
)

// Flags are the flags that say what to find and how to print it.
type Flags struct {
	// CountInput, if set, reads all input before it is searched, for --background auto.
	CountInput func(*Composition) error
	// Workers is the number of goroutines that compiling may use.
	Workers int

	cmd   *cobra.Command
	set   *pflag.FlagSet
	taken []string

	guides   guideFlags
	matrices matrixFlags
	places   placeFlags

	patterns, files        []string
	enzymes                []string
	motifColumns           []string
	nameColumn             string
	overlapping, noOverlap bool
	skipGaps, linear       bool
	withFile               bool
	mismatches, edits      int
	regexp, prosite        bool
	protein, forward       bool
	strand                 string
	caseSensitive          bool
	ambiguous, circular    bool
	bed, gff, json, counts bool
	perRecord, best        bool
}

// Add declares the flags on cmd. more declares further flags of the section on output.
func (f *Flags) Add(cmd *cobra.Command, more func(*pflag.FlagSet)) {
	f.cmd, f.set = cmd, cmd.Flags()
	cli.Section(cmd, "Motifs", func(s *pflag.FlagSet) {
		s.StringArrayVarP(&f.patterns, "pattern", "p", nil, "find `MOTIF`, in IUPAC codes, with N{15,19} for a spacer; repeat the flag, or use commas, for several")
		s.StringArrayVarP(&f.files, "pattern-file", "f", nil, "read motifs from `FILE`: FASTA, one a line, or a table in text or .xlsx")
		s.StringArrayVar(&f.motifColumns, "motif-column", nil, "take motifs from the column with the heading or number `C`; may be repeated")
		s.StringVar(&f.nameColumn, "name-column", "", "take their names from column `C`")
		s.StringArrayVar(&f.enzymes, "enzyme", nil, "find each site of the restriction enzymes `NAME,...` once, and its cut")
		s.BoolVarP(&f.regexp, "use-regexp", "r", false, "motifs are Perl-style regular expressions; beside a base, IUPAC codes work")
		s.BoolVar(&f.protein, "protein", false, "motifs and sequences are amino acids, as in records that say so")
		s.BoolVar(&f.prosite, "prosite", false, "motifs are PROSITE patterns (implies --protein)")
	})
	cli.Section(cmd, "Matching", func(s *pflag.FlagSet) {
		s.IntVarP(&f.mismatches, "max-mismatch", "m", 0, "allow up to `N` mismatches")
		s.IntVarP(&f.edits, "max-edits", "k", 0, "allow up to `N` mismatches, insertions and deletions")
		s.BoolVarP(&f.forward, "only-positive-strand", "P", false, "search the forward strand only")
		s.StringVar(&f.strand, "strand", "both", "search `STRAND`: forward (or +), reverse (or -), both")
		s.BoolVarP(&f.circular, "circular", "c", false, "take every record for a circle; a hit across the origin ends beyond the length")
		s.BoolVar(&f.linear, "linear", false, "take none for a circle, though GenBank or EMBL says so")
		s.BoolVar(&f.overlapping, "overlapping", false, "with -r or --prosite, also report the hits that lie within another")
		s.BoolVar(&f.noOverlap, "no-overlap", false, "with -r or --prosite, report only leftmost hits that do not overlap")
		s.BoolVar(&f.skipGaps, "skip-gaps", false, "let hits run across the - and . of an alignment, whose coordinates they keep")
		s.BoolVar(&f.ambiguous, "ambiguous", false, "let an ambiguous letter of the sequence match any base it may stand for")
		s.BoolVar(&f.caseSensitive, "case-sensitive", false, "tell upper case from lower, as in soft-masked genomes")
		s.BoolP("ignore-case", "i", false, "accepted for seqkit's sake: case is ignored anyway")
		s.BoolP("degenerate", "d", false, "accepted for seqkit's sake: IUPAC codes always work")
	})
	cli.Section(cmd, "Where to look", f.places.add)
	cli.Section(cmd, "CRISPR guides", f.guides.add)
	cli.Section(cmd, "Weight matrices", f.matrices.add)
	cli.Section(cmd, "Output (default: seqkit locate's table)", func(s *pflag.FlagSet) {
		s.BoolVar(&f.bed, "bed", false, "print BED6, with the distance as score, or for a matrix -100*log10(p)")
		s.BoolVar(&f.gff, "gff", false, "print GFF3")
		s.BoolVar(&f.json, "json", false, "print JSON Lines")
		s.BoolVar(&f.counts, "count", false, "print the number of hits of each motif")
		s.BoolVar(&f.perRecord, "per-record", false, "print a table of counts: a row for each record or region, a column for each motif")
		s.BoolVar(&f.best, "best", false, "keep only the best hit of each motif in each record or region")
		s.BoolVarP(&f.withFile, "with-filename", "H", false, "add a first column, file")
		if more != nil {
			more(s)
		}
	})
	RefuseRepeats(f.set)
}

// AddFilterFlags declares the flags that ask for records in place of hits.
func AddFilterFlags(s *pflag.FlagSet, filter, invert *bool) {
	s.BoolVar(filter, "filter", false, "print the records that have a hit, unchanged")
	s.BoolVarP(invert, "invert-match", "v", false, "print the records that have none (implies --filter)")
}

// CheckFilter reports it if records are asked for together with a format for hits.
func (f *Flags) CheckFilter() error {
	for _, name := range [...]string{"filter", "invert-match"} {
		if err := Excludes(f.set, name, "bed", "gff", "json", "count", "per-record", "best", "regions", "with-filename"); err != nil {
			return err
		}
	}
	return nil
}

// Spec reads the motif files, through open, and returns what the flags ask for.
func (f *Flags) Spec(open Opener) (Spec, error) {
	spec, err := f.options()
	if err != nil {
		return spec, err
	}
	if err := f.Needs("pattern-file", "a file of motifs, given with -f", "motif-column", "name-column"); err != nil {
		return spec, err
	}
	if err := f.Needs("matrix", "--matrix", "pvalue", "min-score", "background", "pseudocount"); err != nil {
		return spec, err
	}
	if err := f.readPlaces(&spec, open); err != nil {
		return spec, err
	}
	if err := f.guides.read(&spec); err != nil {
		return spec, err
	}
	switch {
	case len(f.matrices.files) > 0:
		err = f.readMatrices(&spec, open)
	case len(f.enzymes) > 0:
		err = f.readEnzymes(&spec)
	case len(f.patterns)+len(f.files) == 0:
		err = cli.Usagef("no motif: give one with -p, or a file of them with -f")
	default:
		err = f.readMotifs(&spec, open)
		f.removePAMs(&spec)
	}
	return spec, err
}

// Needs reports it if one of dependents is given without the flag needed, which is described as what.
func (f *Flags) Needs(needed, what string, dependents ...string) error {
	for _, name := range dependents {
		if f.set.Changed(name) && !f.set.Changed(needed) {
			return cli.Usagef("--%s needs %s", name, what)
		}
	}
	return nil
}

// Exclusive reports it if more than one of the named flags is given.
func Exclusive(set *pflag.FlagSet, names ...string) error {
	var given []string
	for _, name := range names {
		if flag := set.Lookup(name); flag.Changed && flag.Value.String() != "false" {
			if name = "--" + name; flag.Shorthand != "" {
				name = "-" + flag.Shorthand
			}
			given = append(given, name)
		}
	}
	if len(given) > 1 {
		return cli.Usagef("%s and %s cannot be used together", given[0], given[1])
	}
	return nil
}

// Excludes reports it if the named flag is given together with any of others.
func Excludes(set *pflag.FlagSet, name string, others ...string) error {
	for _, other := range others {
		if err := Exclusive(set, name, other); err != nil {
			return err
		}
	}
	return nil
}

func (f *Flags) options() (spec Spec, err error) {
	for _, names := range [][]string{
		{"max-mismatch", "max-edits", "use-regexp", "prosite"},
		{"ambiguous", "use-regexp", "prosite"},
		{"overlapping", "max-edits"},
		{"overlapping", "no-overlap"},
		{"circular", "linear"},
		{"pam", "pam5", "matrix", "use-regexp", "prosite"},
		{"pam", "pam5", "matrix", "protein"},
		{"pvalue", "min-score"},
		{"bed", "gff", "json", "count", "per-record"},
	} {
		if err := Exclusive(f.set, names...); err != nil {
			return spec, err
		}
	}
	for _, names := range [][]string{ // The first of each goes with none of the others.
		{"matrix", "pattern", "pattern-file", "max-mismatch", "max-edits", "ambiguous", "case-sensitive"},
		{"enzyme", "pattern", "pattern-file", "matrix", "pam", "pam5", "use-regexp", "prosite", "protein", "max-edits", "skip-gaps"},
		{"partial", "matrix", "pam", "pam5", "use-regexp", "prosite", "enzyme", "regions"},
		{"circular", "regions", "within", "partial"},
	} {
		if err := Excludes(f.set, names[0], names[1:]...); err != nil {
			return spec, err
		}
	}
	o := motif.Options{
		Protein:       f.protein || f.prosite,
		Distance:      f.mismatches + f.edits,
		Edits:         f.set.Changed("max-edits"),
		CaseSensitive: f.caseSensitive,
		Ambiguous:     f.ambiguous,
		Overlapping:   f.overlapping,
		NoOverlap:     f.noOverlap,
	}
	switch {
	case f.regexp:
		o.Syntax = motif.Regexp
	case f.prosite:
		o.Syntax = motif.Prosite
	}
	switch strings.ToLower(f.strand) {
	case "both":
	case "forward", "+", "plus":
		o.Strand = motif.Forward
	case "reverse", "-", "minus":
		o.Strand = motif.Reverse
	default:
		return spec, cli.Usagef("--strand is forward, reverse or both, not %q", f.strand)
	}
	switch {
	case o.Distance < 0:
		return spec, cli.Usagef("the distance for -m or -k cannot be negative")
	case o.NoOverlap && o.Syntax == motif.Letters:
		return spec, cli.Usagef("--no-overlap needs -r or --prosite")
	case f.forward && f.set.Changed("strand") && o.Strand != motif.Forward:
		return spec, cli.Usagef("-P contradicts --strand %s", f.strand)
	case o.Protein && o.Strand == motif.Reverse:
		return spec, cli.Usagef("a protein has no reverse strand")
	case f.forward:
		o.Strand = motif.Forward
	}
	spec = Spec{Options: o, Circular: f.circular, Linear: f.linear, SkipGaps: f.skipGaps, Best: f.best, ShowFile: f.withFile, ShowDistance: o.Edits || f.set.Changed("max-mismatch")}
	switch {
	case f.bed:
		spec.Format = BED
	case f.gff:
		spec.Format = GFF
	case f.json:
		spec.Format = JSON
	case f.counts:
		spec.Format = Counts
	case f.perRecord:
		spec.Format = PerRecord
	}
	return spec, nil
}
