package grep

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/cmd/internal/grep/printer"
	"github.com/glush/glush/cmd/internal/grep/searcher"
	"github.com/glush/glush/corpus"
	"github.com/glush/glush/corpus/walk"
)

// bytesPerThread is the size, for each thread, from which a file is worth all the
// threads. Smaller files are searched side by side.
const bytesPerThread = 1 << 20

var errIsOutput = errors.New("input file is also the output")

// A file is the search of one entry of the walk. It is recycled with its buffers.
type file struct {
	search *search
	entry  walk.Entry
	name   string

	out  fileOutput
	sink printer.File

	decoded *corpus.Source // set unless the content is the stored bytes
	stored  int64          // bytes added to the progress

	outcome searcher.Outcome
	stats   printer.Stats
	err     error
}

func (f *file) reset(s *search, entry walk.Entry, seq int64) {
	*f = file{
		search: s, entry: entry, name: entry.Path, sink: f.sink,
		out: fileOutput{shared: s.output, seq: seq, buffer: f.out.buffer, eager: s.opts.lineBuffered},
	}
	if f.isStdin() {
		f.name = s.opts.label
	}
}

func (f *file) isStdin() bool { return f.entry.Operand && f.entry.Path == walk.Stdin }

// run searches the file and leaves its fate in f. A failure to write is left for
// the console to report.
func (f *file) run() {
	err := f.check()
	if err == nil {
		err = f.scan()
	}
	if _, output := errors.AsType[*cli.WriteError](err); !output && err != errDone {
		f.err = err
	}
}

// check makes sure that the file may be opened now.
func (f *file) check() error {
	s := f.search
	if f.entry.Err != nil {
		return f.entry.Err
	}
	if !f.entry.Regular {
		// Opening it may block and reading it takes bytes from others, so it must
		// not be touched unless the search gets this far.
		if err := f.out.awaitTurn(); err != nil {
			return err
		}
		if err := s.console.Flush(); err != nil {
			return err
		}
	}
	if s.output.stopped.Load() {
		return errDone
	}
	if s.outputFile != nil {
		if info, err := f.stat(); err == nil && os.SameFile(info, s.outputFile) {
			return errIsOutput
		}
	}
	return nil
}

func (f *file) stat() (fs.FileInfo, error) {
	if !f.isStdin() {
		return os.Stat(f.entry.Path)
	}
	if stdin, ok := f.search.stdin.(*os.File); ok {
		return stdin.Stat()
	}
	return nil, errors.ErrUnsupported
}

func (f *file) scan() (err error) {
	s, in := f.search, f.begin(f.describe())
	// An operand of size 0 may be one of the kernel's endless files.
	if e := &f.entry; e.Regular && (!e.Operand || 0 < e.Size && e.Size < bytesPerThread) {
		var small bool
		f.outcome, small, err = s.searcher.SearchSmall(e.Path, s.decode, in)
		if small {
			return f.end(err)
		}
	}
	src, err := f.open()
	if err != nil {
		return err
	}
	workers, err := f.claimWorkers(src)
	if err != nil {
		src.Close()
		return err
	}
	f.outcome, err = s.searcher.Search(src, workers, in)
	if f.isStdin() {
		f.leaveUnread(src)
	}
	return f.end(err)
}

// describe returns what the printer must know of the file.
func (f *file) describe() printer.Input {
	s := f.search
	in := printer.Input{Name: f.name, ShowName: s.severalPaths || !f.entry.Operand || s.opts.print.Vimgrep}
	if s.opts.withName != nil {
		in.ShowName = *s.opts.withName
	}
	if s.opts.print.AlignTabs {
		if info, err := f.stat(); err == nil && info.Mode().IsRegular() {
			in.Size, in.SizeKnown = info.Size(), true
		}
	}
	return in
}

// begin readies the sink, and returns what the searcher must know.
func (f *file) begin(in printer.Input) searcher.Input {
	f.search.printer.Open(&f.sink, &f.out, in)
	return searcher.Input{Sink: &f.sink, Monitor: f, CheckUTF8: f.search.checkUTF8.Load()}
}

// end prints what follows the lines of a search that stopped with searchErr.
func (f *file) end(searchErr error) (err error) {
	if f.outcome.BinaryMatch {
		f.out.separates = true // GNU grep takes the message for a group
	}
	f.stats, err = f.sink.End(&f.outcome)
	return cmp.Or(searchErr, err)
}

func (f *file) open() (*corpus.Source, error) {
	opts := f.search.decode
	opts.Threads = f.workersNow()
	if !f.isStdin() {
		return corpus.Open(f.entry.Path, opts)
	}
	if stdin, ok := f.search.stdin.(*os.File); ok {
		cli.WidenPipe(stdin)
	}
	return corpus.NewSource(f.search.stdin, opts)
}

// workersNow gives all threads to the file that the others are waiting for.
func (f *file) workersNow() int {
	if f.out.hasTurn() {
		return f.search.threads
	}
	return 1
}

// claimWorkers returns the number of threads to search src on. A large file waits for
// its turn, and then has them all.
func (f *file) claimWorkers(src *corpus.Source) (int, error) {
	s := f.search
	_, start, size, plain := src.Plain()
	switch {
	case !plain:
		f.decoded = src
		if _, stored := src.Progress(); stored == 0 {
			f.out.eager = true // Its lines arrive over time.
		}
		return f.workersNow(), nil
	case size-start >= int64(s.threads)*bytesPerThread || s.opts.search.BlockSize > 0:
		return s.threads, f.out.awaitTurn()
	}
	return 1, nil
}

// leaveUnread leaves a file on standard input positioned for its next reader: after
// the last selected line, as POSIX asks of -m, or else at its end.
func (f *file) leaveUnread(src *corpus.Source) {
	stdin, start, end, plain := src.Plain()
	if !plain {
		return
	}
	if f.outcome.ReachedMax {
		end = start + f.outcome.Resume
	}
	stdin.Seek(end, io.SeekStart)
}

// Advanced implements searcher.Monitor.
func (f *file) Advanced(searched int64) error {
	stored := searched
	if f.decoded != nil {
		stored, _ = f.decoded.Progress()
	}
	f.search.progress.Add(stored - f.stored)
	f.stored = stored
	if f.search.output.stopped.Load() {
		return errDone
	}
	return nil
}
