package grep

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strconv"
	"time"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/corpus"
	"github.com/glush/glush/corpus/walk"
	"github.com/glush/glush/matcher"
)

// bytesPerThread is the size, for each thread, from which a file is worth all the
// threads. Smaller files are searched side by side.
const bytesPerThread = 1 << 20

var errIsOutput = errors.New("input file is also the output")

// A limitError reports input that is too long to hold.
type limitError struct {
	what  string
	limit cli.Size
}

func (e *limitError) Error() string {
	return fmt.Sprintf("%s is longer than %s; raise --max-line-length", e.what, &e.limit)
}

// A file is the search of one input. It is a corpus.Handler: Search reads only
// what is set before the scan, and the rest belongs to Deliver.
type file struct {
	*search
	entry walk.Entry
	name  string

	prefix      []byte         // the name as it starts a line, or nothing
	numberWidth int            // for -T
	live        bool           // lines arrive over time
	decoded     *corpus.Source // set unless the content is the stored bytes

	out       fileOutput
	around    surroundings
	spanner   *spanner // for --multiline
	longLine  *matcher.LongLine
	longStart int64
	remaining int64 // lines that may still be selected
	resume    int64 // offset after the last selected line
	stored    int64 // bytes added to the progress

	total       totals
	nul         int64 // offset of the first NUL, or unset
	binaryMatch bool
	invalidUTF8 bool
	onlyCR      bool
	err         error
}

func (f *file) reset(s *search, entry walk.Entry, seq int64) {
	*f = file{
		search: s, entry: entry, name: entry.Path, prefix: f.prefix[:0], remaining: s.maxCount, nul: unset,
		out:    fileOutput{output: s.output, seq: seq, buffer: f.out.buffer},
		around: surroundings{printedTo: unset},
	}
	if f.isStdin() {
		f.name = s.label
	}
}

func (f *file) isStdin() bool { return f.entry.Operand && f.entry.Path == walk.Stdin }

// run searches the file and leaves its fate in f. A failure to write is left for
// the console to report.
func (f *file) run() {
	var began time.Time
	if f.json {
		began = time.Now()
	}
	opened, err := false, f.check()
	if err == nil {
		opened, err = f.scan()
	}
	if opened {
		if f.json {
			f.total.elapsed = time.Since(began)
		}
		f.summarize()
	}
	if _, output := errors.AsType[*cli.WriteError](err); !output && err != errDone {
		f.err = err
	}
}

// check makes sure that the file may be opened now.
func (f *file) check() error {
	if f.entry.Err != nil {
		return f.entry.Err
	}
	if !f.entry.Regular {
		// Opening it may block and reading it takes bytes from others, so it must
		// not be touched unless the search gets this far.
		if err := f.out.awaitTurn(); err != nil {
			return err
		}
		if err := f.console.Flush(); err != nil {
			return err
		}
	}
	if f.output.stopped.Load() {
		return errDone
	}
	if f.outputFile != nil {
		if info, err := f.stat(); err == nil && os.SameFile(info, f.outputFile) {
			return errIsOutput
		}
	}
	return nil
}

func (f *file) open() (*corpus.Source, error) {
	opts := f.decode
	opts.Threads = f.workers()
	if !f.isStdin() {
		return corpus.Open(f.entry.Path, opts)
	}
	if stdin, ok := f.stdin.(*os.File); ok {
		cli.WidenPipe(stdin)
	}
	return corpus.NewSource(f.stdin, opts)
}

func (f *file) stat() (fs.FileInfo, error) {
	if !f.isStdin() {
		return os.Stat(f.entry.Path)
	}
	if stdin, ok := f.stdin.(*os.File); ok {
		return stdin.Stat()
	}
	return nil, errors.ErrUnsupported
}

// workers gives all threads to the file that the others are waiting for.
func (f *file) workers() int {
	if f.out.hasTurn() {
		return f.threads
	}
	return 1
}

func (f *file) scan() (opened bool, err error) {
	f.setPrefix()
	if f.alignTabs {
		f.setNumberWidth()
	}
	// An operand of size 0 may be one of the kernel's endless files.
	if e := &f.entry; e.Regular && f.multiline == nil && (!e.Operand || 0 < e.Size && e.Size < bytesPerThread) {
		if ok, err := f.cutter.ScanSmall(e.Path, f.decode, f); ok {
			return true, err
		}
	}
	src, err := f.open()
	if err != nil {
		return false, err
	}
	workers := 1
	osFile, start, size, plain := src.Plain()
	if !plain {
		_, stored := src.Progress()
		f.decoded, f.live, workers = src, stored == 0, f.workers()
	} else if size-start >= int64(f.threads)*bytesPerThread || f.blockSize > 0 {
		if workers = f.threads; f.out.awaitTurn() != nil {
			src.Close()
			return false, errDone
		}
	}
	if f.multiline != nil {
		err = f.scanMultiline(src)
	} else {
		err = f.cutter.Scan(src, workers, f)
	}
	if plain && f.isStdin() {
		// Leave the rest for the next reader, as POSIX asks of -m.
		if f.remaining == 0 {
			size = start + f.resume
		}
		osFile.Seek(size, io.SeekStart)
	}
	return true, err
}

func (f *file) setPrefix() {
	named := f.severalPaths || !f.entry.Operand || f.vimgrep
	if f.withName != nil {
		named = *f.withName
	}
	switch {
	case f.json:
		f.prefix = appendJSONData(f.prefix, []byte(f.name))
	case named || f.mode == listMatching || f.mode == listOthers:
		f.prefix = f.colors.name.paint(f.prefix, f.name)
	}
}

// setNumberWidth leaves room for the largest number that the file could need.
func (f *file) setNumberWidth() {
	f.numberWidth = len("9223372036854775807")
	if info, err := f.stat(); err == nil && info.Mode().IsRegular() {
		largest := info.Size()
		if f.numbered {
			largest++
		}
		f.numberWidth = len(strconv.FormatInt(largest, 10))
	}
}

// summarize prints what follows the last line of the file.
func (f *file) summarize() {
	f.total.files = 1
	found := f.total.selected > 0
	if found {
		f.total.matchingFiles = 1
	}
	var line []byte
	switch {
	case f.mode == countLines:
		line = append(strconv.AppendInt(f.appendName(nil, selectedLine), f.total.selected, 10), '\n')
	case f.mode == listMatching && found, f.mode == listOthers && !found:
		if line = append(f.prefix, '\n'); f.nullAfterName {
			line[len(line)-1] = 0
		}
	case f.mode == printLines && f.json && f.out.size > 0:
		f.total.jsonSize = f.out.size
		line = f.appendEnd(nil)
	}
	f.out.write(line)
}

// appendName appends the file's name and what follows it, if names are printed.
func (f *file) appendName(dst []byte, why role) []byte {
	switch {
	case len(f.prefix) == 0:
		return dst
	case f.nullAfterName:
		return append(append(dst, f.prefix...), 0)
	}
	return append(append(dst, f.prefix...), f.fieldEnd[why]...)
}
