package grep

import (
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/cmd/internal/pattern"
	"github.com/glush/glush/corpus"
	"github.com/glush/glush/corpus/walk"
	"github.com/glush/glush/matcher"
)

const (
	// longestUnprinted is the longest line held when none will be printed. Longer
	// ones are matched in pieces.
	longestUnprinted = 4 << 20

	// filesAhead is how many files a worker may finish beyond a slow one.
	filesAhead = 64
)

// A search is one run of the command. Its settings do not change once it starts.
type search struct {
	*options
	style
	mode    mode
	threads int
	decode  corpus.Options
	cutter  corpus.Cutter[result]

	// One of these is set.
	lines     *matcher.Lines
	multiline *matcher.Regexp

	spanners     sync.Pool
	stdin        io.Reader
	console      *cli.Console
	output       *output
	outputFile   fs.FileInfo // a regular file that lines are printed to
	severalPaths bool
	start        time.Time

	checkUTF8 atomic.Bool  // a warning about the encoding is still to be earned
	progress  atomic.Int64 // stored bytes read
	overall   totals       // of delivered files
}

// totals are what --stats and --json report.
type totals struct {
	files, matchingFiles    int64
	selected, matches       int64 // matches are counted only for --json
	searchedBytes, jsonSize int64
	elapsed                 time.Duration // only for --json
}

func (t *totals) add(u *totals) {
	t.files += u.files
	t.matchingFiles += u.matchingFiles
	t.selected += u.selected
	t.matches += u.matches
	t.searchedBytes += u.searchedBytes
	t.jsonSize += u.jsonSize
	t.elapsed += u.elapsed
}

// errDone ends a search, of one file or of all, that has found all that it needs.
var errDone = errors.New("done")

func run(cmd *cobra.Command, o *options, operands []string) error {
	s := &search{options: o, mode: o.chooseMode(), threads: o.Threads(), stdin: cmd.InOrStdin(), console: cli.NewConsole(cmd), start: time.Now()}
	spec, operands, err := o.patterns.Load(operands, s.stdin)
	if err != nil {
		return err
	}
	if err := s.prepare(spec, cmd.OutOrStdout()); err != nil {
		return err
	}
	if !o.noMessages {
		for _, warning := range spec.Warnings() {
			s.console.Warnf("%s", warning)
		}
	}
	if s.selectsNothing(spec) && s.mode != listOthers && !s.json {
		return cli.ErrNotFound
	}
	if len(operands) == 0 && !o.recursive {
		if name := patternThatIsAFile(spec); name != "" && !o.noMessages {
			s.console.Warnf("warning: %s is the pattern, and the input is standard input; --and and --not need a pattern before them, which may be ''", name)
		}
		operands = []string{walk.Stdin}
	}
	s.severalPaths = len(operands) > 1
	s.console.ShowProgress(s.measure(operands))

	err = s.searchAll(operands)
	if err == nil && s.json && s.mode != quiet {
		_, err = s.console.Write(appendSummary(nil, &s.overall, time.Since(s.start)))
	}
	if o.Stats {
		s.printStats()
	}
	found := s.overall.selected > 0
	if err == errDone {
		s.console.Close(found, nil)
		return nil // With -q, a selected line outweighs errors.
	}
	if err == nil && s.output.failed {
		err = cli.ErrReported
	}
	if err == nil && !found && s.mode != quiet && !o.noMessages && s.console.StderrIsTerminal() {
		if hint := spec.Hint(); hint != "" {
			s.console.Warnf("hint: %s", hint)
		}
	}
	return s.console.Close(found, err)
}

// patternThatIsAFile spots the slip in "glush grep --not x file", which would wait for input.
func patternThatIsAFile(spec *pattern.Spec) string {
	if q := spec.Query; len(q.Any) == 1 && len(q.All)+len(q.None) > 0 {
		if info, err := os.Stat(q.Any[0]); err == nil && info.Mode().IsRegular() {
			return q.Any[0]
		}
	}
	return ""
}

// prepare compiles the patterns and settles what the options leave open.
func (s *search) prepare(spec *pattern.Spec, stdout io.Writer) (err error) {
	if s.json && s.mode != printLines && s.mode != quiet {
		return cli.Usagef("--json prints lines, and cannot be used with -c, -l or -L")
	}
	encoding := s.patterns.Encoding
	s.decode = corpus.Options{Encoding: encoding, Raw: spec.Options.Bytes && encoding == ""}
	if err := s.decode.Check(); err != nil {
		return err
	}
	if spec.Options.Multiline {
		s.multiline, err = spec.CompileMultiline()
	} else {
		s.lines, err = spec.Compile()
	}
	if err != nil {
		return err
	}
	s.checkUTF8.Store(encoding == "" && !spec.Options.Bytes && !s.noMessages && !spec.IsASCII())

	s.style = newStyle(s.options, s.console.IsTerminal())
	s.output = newOutput(s.console, s.separator)
	s.cutter.Terminator, s.cutter.BlockSize = s.terminator, s.blockSize
	s.cutter.FindBinary = s.binary != binaryAsText && s.terminator != 0
	s.cutter.MaxLine = longestUnprinted
	if s.mode != printLines {
		return nil
	}
	s.cutter.MaxLine, s.cutter.Number = int(s.maxLine), s.numbered
	if f, ok := stdout.(*os.File); ok && s.maxCount > 1 {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			s.outputFile = info
		}
	}
	return nil
}

// selectsNothing reports the cases in which GNU grep opens no file.
func (s *search) selectsNothing(spec *pattern.Spec) bool {
	q, o := spec.Query, spec.Options
	if s.maxCount == 0 || !s.invert {
		return s.maxCount == 0 || len(q.Any) == 0
	}
	onlyEmpty := len(q.Any) > 0 && !slices.ContainsFunc(q.Any, func(p string) bool { return p != "" })
	return onlyEmpty && len(q.All)+len(q.None) == 0 && !o.Word && !o.WholeLine
}

// searchAll searches every file under operands.
func (s *search) searchAll(operands []string) error {
	walker := walk.New(operands, s.walk)
	entry, more := walker.Next()
	workers := s.threads
	if len(operands) == 1 && entry.Operand {
		workers = 1 // One file needs no goroutines at this level.
	}
	var seq int64
	files := corpus.Pipeline[file]{
		Workers: workers,
		Window:  workers * filesAhead,
		Next: func(f *file) (bool, error) {
			if seq > 0 {
				entry, more = walker.Next()
			}
			f.reset(s, entry, seq)
			seq++
			return more, nil
		},
		Work: func(_ int, f *file) error {
			f.run()
			return nil
		},
		Deliver: func(f *file) error {
			err := s.report(f)
			s.output.endTurn(&f.out, err != nil)
			return err
		},
	}
	return files.Run()
}

// report writes what is left of a file's output, and its messages.
func (s *search) report(f *file) error {
	s.overall.add(&f.total)
	if err := f.out.release(); err != nil {
		return err
	}
	if s.lineBuffered {
		if err := s.console.Flush(); err != nil {
			return err
		}
	}
	if f.invalidUTF8 && s.checkUTF8.Swap(false) {
		s.console.Warnf("%s: warning: not valid UTF-8, so the pattern may miss text; name the encoding with --encoding", f.name)
	}
	if f.onlyCR && !s.noMessages {
		s.console.Warnf("%s: warning: its lines end in CR alone, so it was searched as one line", f.name)
	}
	if f.binaryMatch {
		s.console.Warnf("%s: binary file matches", f.name)
	}
	if f.err != nil {
		s.output.failed = s.output.failed || f.err != walk.ErrLoop
		if _, limit := f.err.(*limitError); limit || !s.noMessages {
			s.console.Warnf("%v", cli.FileError(f.name, f.err))
		}
	}
	if s.mode == quiet && f.total.selected > 0 {
		return errDone
	}
	return nil
}

// measure returns the function that reports progress. The total is known when all
// operands are regular files, and is worked out only if it is asked for.
func (s *search) measure(operands []string) func() (done, total int64) {
	total := int64(unset)
	return func() (int64, int64) {
		if total == unset {
			total = 0
			for _, path := range operands {
				info, err := os.Stat(path)
				if err != nil || !info.Mode().IsRegular() {
					total = 0
					break
				}
				total += info.Size()
			}
		}
		return s.progress.Load(), total
	}
}

func (s *search) printStats() {
	engine := "multiline"
	if s.lines != nil {
		engine = s.lines.Engine()
	}
	t := &s.overall
	s.console.Stats(t.searchedBytes, engine,
		[2]string{"threads", humanize.Comma(int64(s.threads))},
		[2]string{"files", humanize.Comma(t.files) + " searched, " + humanize.Comma(t.matchingFiles) + " with a match"},
		[2]string{"selected lines", humanize.Comma(t.selected)},
	)
}

func (s *search) limited() bool { return s.maxCount != math.MaxInt64 }
