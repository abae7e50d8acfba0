// Package locate is the glush locate command: it finds motifs in sequence files.
package locate

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strconv"
	"sync/atomic"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/cmd/internal/locate/query"
	"github.com/glush/glush/corpus/fastx"
	"github.com/glush/glush/internal/input"
	"github.com/glush/glush/matcher/motif"
)

type flags struct {
	query.Flags
	cli.Common
	outputFlags
	filter, invert bool
	encoding       string
}

// NewCommand returns the locate command.
func NewCommand() *cobra.Command {
	var f flags
	cmd := &cobra.Command{
		Use:   "locate [OPTION]... [FILE]...",
		Short: "Find motifs in sequences, on both strands",
		Example: `  glush locate --enzyme EcoRI,BsaI genome.fa.gz              # restriction sites
  glush locate -m 2 -p GTGYCAGCMGCCGCGGTAA genome.fa         # a degenerate primer, 2 mismatches
  glush locate -k 3 -f adapters.fa -v reads.fq               # reads with no adapter, up to 3 edits
  glush locate -m 1 -p 'TTGACAN{15,19}TATAAT' --bed seq.gb   # promoters, as BED
  glush locate -r -p '(?<=TTT[ACG]).{23}' genome.fa          # what follows a PAM, without it
  glush locate --matrix MA0099.3.jaspar genome.2bit          # binding sites, p <= 0.0001
  glush locate --matrix m.meme --regions peaks.bed hg.2bit   # the same, in peaks
  glush locate --pam NGG -m 3 -f guides.csv genome.fa        # CRISPR off-targets
  glush locate --prosite -p 'N-{P}-[ST]-{P}' proteins.fa     # glycosylation sites`,
		Long: `With no FILE, or with -, standard input is read. FASTA, FASTQ, GenBank, EMBL, 2bit, SAM, BAM
and compression are known by their content. A record that says it is circular, or protein, is searched so.
Coordinates count from 1 on the forward strand and include the end; matched is as read on the hit's strand.
The exit status is 0 if something is found, 1 if not, and 2 for an error.`,
		RunE: func(cmd *cobra.Command, files []string) error { return run(cmd, &f, files) },
	}
	f.Add(cmd, func(s *pflag.FlagSet) { query.AddFilterFlags(s, &f.filter, &f.invert) })
	cli.Section(cmd, "Files to write", f.outputFlags.add)
	cmd.Flags().StringVar(&f.encoding, "encoding", "", "read input that has no byte-order mark in the encoding `NAME`")
	f.AddFlags(cmd.Flags())
	query.RefuseRepeats(cmd.Flags())
	return cmd
}

// A search is one run of the command.
type search struct {
	*query.Query
	console *cli.Console
	advisor *Advisor
	stdin   io.Reader
	input   input.Options
	threads int
	scanner *query.Scanner
	filter  *RecordFilter // nil unless records are printed
	plot    *drawing      // nil unless a map is drawn

	started       bool // the header is out
	sawProtein    bool // in a record that says so
	counts        []int64
	census        query.Census
	cutting       fastx.Options
	hits, records int64
	bytes         int64
	progress      atomic.Pointer[progress]
}

// A progress is that of the file being read.
type progress struct {
	source *input.Source
	parsed atomic.Int64
}

func run(cmd *cobra.Command, f *flags, files []string) error {
	if len(files) == 0 {
		files = []string{"-"}
	}
	if err := cmp.Or(f.CheckFilter(), f.checkOutputs(cmd.Flags(), files)); err != nil {
		return err
	}
	var out outputs
	defer out.Discard()
	if err := out.open(f, slices.Concat(files, f.Files(), []string{f.mate}), cmd.InOrStdin()); err != nil {
		return err
	}
	if out.main != nil {
		cmd.SetOut(out.main)
	}
	s := &search{
		console: cli.NewConsole(cmd),
		stdin:   cmd.InOrStdin(),
		input:   input.Options{Encoding: f.encoding, Threads: f.Threads()},
		threads: f.Threads(),
	}
	if err := s.prepare(f, files); err != nil {
		return err
	}

	var found int64 // hits, or records that were printed
	var err error
	if f.mate != "" {
		found, err = s.filterPairs([2]string{files[0], f.mate}, out.mates, f.invert)
	} else {
		found, err = s.searchFiles(files)
	}
	if err == nil && !s.sawProtein {
		err = s.NotNucleotides()
	}
	if err == nil {
		s.report(f, cmd.Flags().Changed("degenerate"))
	}
	if err == nil && s.plot != nil {
		err = s.plot.WriteSVG(out.plot)
	}
	// Only a run without a fault leaves files.
	if err = s.console.Close(found > 0, err); err == nil || errors.Is(err, cli.ErrNotFound) {
		return cmp.Or(out.Commit(), err)
	}
	return err
}

// searchFiles reports a fault in a file and goes on. It returns only a failure to write, or a fault in the motifs or regions.
func (s *search) searchFiles(files []string) (found int64, err error) {
	s.console.ShowProgress(s.measure)
	allRead := true
	for _, name := range files {
		err := s.searchFile(name)
		if _, fatal := errors.AsType[*cli.WriteError](err); fatal || errors.As(err, new(query.NotNucleotidesError)) {
			return 0, err
		} else if err != nil {
			s.console.Error(cli.FileError(DisplayName(name), Advise(err)))
			allRead = false
		}
	}
	if allRead {
		warning, err := s.CheckRegions(&s.census)
		if err != nil {
			return 0, err
		} else if warning != "" {
			s.console.Warnf("%s", warning)
		}
	}
	if s.counts != nil && s.started && !s.ShowFile {
		s.console.Write(s.AppendCounts(nil, "", s.counts)) // Close reports a failure.
	}
	if s.filter != nil {
		return s.filter.Printed(), nil
	}
	return s.hits, nil
}

// report gives the last warning, and the statistics. wantsCodes says that -d was given.
func (s *search) report(f *flags, wantsCodes bool) {
	// With other hits the letters are likely meant as they are, unless -d asks for codes.
	if (s.hits == 0 || wantsCodes) && s.started && s.Options.Syntax == motif.Regexp && !s.Options.Protein && !s.sawProtein && slices.ContainsFunc(s.Motifs, hasLiteralCodes) {
		s.console.Warnf("warning: in an expression with no A, C, G or T outside brackets, an IUPAC code matches only itself; write [AG] for R, . for N, and so on")
	}
	if !f.Stats {
		return
	}
	rows := [][2]string{{"motifs", strconv.Itoa(len(s.Motifs))}}
	for _, taken := range f.Taken() {
		rows = append(rows, [2]string{"taken", taken})
	}
	rows = append(rows, [2]string{"records", strconv.FormatInt(s.records, 10)}, [2]string{"hits", strconv.FormatInt(s.hits, 10)})
	s.console.Stats(s.bytes, s.Engine(), rows...)
}

func (s *search) prepare(f *flags, files []string) error {
	if err := s.input.Check(); err != nil {
		return cli.Usagef("%w", err)
	}
	f.Workers = s.threads
	f.CountInput = func(c *query.Composition) error {
		if f.mate != "" {
			return s.countBases(c, []string{files[0], f.mate})
		}
		return s.countBases(c, files)
	}
	var err error
	readStdin := false
	s.Query, err = f.Compile(func(name string) (io.ReadCloser, error) {
		if name == "-" && readStdin {
			return nil, errors.New("standard input can be read only once")
		}
		readStdin = readStdin || name == "-"
		if name == "-" && (slices.Contains(files, "-") || f.mate == "-") {
			return nil, errors.New("standard input cannot hold both the motifs, or the regions, and the sequences")
		}
		return Open(name, s.stdin, s.input)
	})
	if err != nil {
		return err
	}
	if err := s.NotNucleotides(); err != nil && slices.Contains(files, "-") && cli.ReadsTerminal(s.stdin) {
		return err // Nobody is about to type a record of UniProt.
	}
	s.scanner, s.cutting = s.NewScanner(s.threads), s.Cutting()
	s.cutting.SawRecord = s.CensusTaker(&s.census)
	if warning := s.Unreachable(); warning != "" {
		s.console.Warnf("%s", warning)
	}
	s.advisor = &Advisor{Query: s.Query, Warnf: s.console.Warnf}
	if f.plot != "" {
		s.plot = newDrawing(s.Query)
	}
	if f.filter || f.invert {
		s.filter = NewRecordFilter(s.console, f.invert)
	}
	if s.Format == query.Counts {
		s.counts = s.NewCounts()
	}
	return nil
}

func (s *search) searchFile(name string) error {
	source, err := Open(name, s.stdin, s.input)
	if err != nil {
		return err
	}
	defer source.Close()
	s.progress.Store(&progress{source: source.stored})
	if s.filter != nil {
		defer s.filter.Reset()
	}
	file, examined := DisplayName(name), false
	out := &query.Output{File: file, Counts: s.counts}
	out.Batch = func(b *fastx.Batch, marks []bool) error {
		s.advisor.Examine(file, b, &examined)
		return s.endBatch(b, marks)
	}
	if s.filter == nil && s.counts == nil {
		out.Rows = rowWriter{s}
	}
	if s.plot != nil {
		s.plot.file, s.plot.ended, out.Hits = file, 0, s.plot.add
	}
	opts := s.cutting
	if s.Regions != nil && name != "-" {
		opts.FASTAIndex = readIndex(name)
	}
	hits, err := s.scanner.Scan(source.Source, opts, out)
	s.hits += hits
	if err == nil && (s.sawProtein || s.NotNucleotides() == nil) {
		err = s.start()
	}
	if s.ShowFile && s.counts != nil {
		if err == nil {
			_, err = s.console.Write(s.AppendCounts(nil, file, s.counts))
		}
		clear(s.counts)
	}
	return err
}

// start prints the header, once some input has proved to be sequence.
func (s *search) start() (err error) {
	if !s.started && s.filter == nil {
		_, err = io.WriteString(s.console, s.Header())
	}
	s.started = true
	return err
}

// A rowWriter puts the header before the first row.
type rowWriter struct{ *search }

func (w rowWriter) Write(rows []byte) (int, error) {
	if err := w.start(); err != nil {
		return 0, err
	}
	return w.console.Write(rows)
}

// endBatch follows the hits of b. marks says which of its parts had any.
func (s *search) endBatch(b *fastx.Batch, marks []bool) error {
	s.bytes += int64(b.Bytes)
	s.progress.Load().parsed.Add(int64(b.Bytes))
	if len(b.Parts) == 0 {
		return nil
	}
	last := &b.Parts[len(b.Parts)-1]
	s.sawProtein = s.sawProtein || b.Parts[0].Protein || last.Protein
	if !s.sawProtein && s.NotNucleotides() != nil {
		return nil // It has no letters yet, and the next batch will fail.
	}
	if s.records += int64(len(b.Parts)); !last.Last {
		s.records--
	}
	if s.plot != nil {
		s.plot.endBatch(b)
	}
	if err := s.start(); err != nil || s.filter == nil {
		return err
	}
	return s.filter.Deliver(b, marks)
}

// measure gives the progress through the file being read.
func (s *search) measure() (done, total int64) {
	p := s.progress.Load()
	if p == nil {
		return 0, 0
	}
	if _, start, size, ok := p.source.Plain(); ok {
		return p.parsed.Load(), size - start
	}
	return p.source.Progress()
}
