package searcher

import (
	"sync"

	"github.com/glush/glush/cmd/internal/pattern"
	"github.com/glush/glush/corpus"
	"github.com/glush/glush/matcher"
)

// A lineSearcher tests each line by itself, so it can search blocks in parallel.
type lineSearcher struct {
	rules   *rules
	matcher *matcher.Lines
	cutter  corpus.Cutter[result]
	scans   sync.Pool // of *lineScan: a tree has many small files
}

func newLineSearcher(spec *pattern.Spec, r *rules) (Searcher, error) {
	lines, err := spec.Compile()
	if err != nil {
		return nil, err
	}
	s := &lineSearcher{rules: r, matcher: lines}
	s.cutter = corpus.Cutter[result]{
		Terminator: r.terminator,
		MaxLine:    r.longestLine(),
		BlockSize:  r.BlockSize,
		Number:     r.Goal == FindLines && r.Needs.Numbers,
		FindBinary: r.findsBinary(),
	}
	return s, nil
}

func (s *lineSearcher) Engine() string { return s.matcher.Engine() }

func (s *lineSearcher) Search(src *corpus.Source, workers int, in Input) (Outcome, error) {
	scan := s.newScan(in)
	defer s.scans.Put(scan)
	return scan.selection.finish(s.cutter.Scan(src, workers, scan))
}

func (s *lineSearcher) SearchSmall(path string, opts corpus.Options, in Input) (Outcome, bool, error) {
	scan := s.newScan(in)
	defer s.scans.Put(scan)
	ok, err := s.cutter.ScanSmall(path, opts, scan)
	outcome, err := scan.selection.finish(err)
	return outcome, ok, err
}

func (s *lineSearcher) newScan(in Input) *lineScan {
	scan, _ := s.scans.Get().(*lineScan)
	if scan == nil {
		scan = new(lineScan)
	}
	*scan = lineScan{searcher: s, selection: newSelection(s.rules, in, scan)}
	return scan
}

// A lineScan is the search of one input. It is the corpus.Handler of its blocks.
type lineScan struct {
	searcher  *lineSearcher
	selection selection

	longLine  *matcher.LongLine // set while a line arrives in pieces
	longStart int64
}

// Search asks the matcher for no more than the goal needs.
func (s *lineScan) Search(b *corpus.Block, r *result) {
	rules, m := s.searcher.rules, s.searcher.matcher
	s.selection.inspect(b, r)
	switch {
	case b.Binary && rules.Binary == SkipBinary:
	case s.selection.prints(b), rules.limited():
		r.reserve(len(b.Data))
		r.lines = m.AppendLines(r.lines[:0], b.Data)
		s.selection.choose(b, r)
	case rules.Invert:
		r.count = rules.countLines(b.Data) - m.Count(b.Data)
	case rules.Goal == CountLines:
		r.count = m.Count(b.Data)
	case m.Match(b.Data):
		r.count = 1
	default:
		r.count = 0
	}
}

// reserve makes room for the lines that a block of some size usually gives. Growing
// there step by step would leave several times as much behind.
func (r *result) reserve(size int) {
	const largest = 512 << 10 // a block beyond that is one long line
	if usual := min(size, largest) / 128; cap(r.lines) < usual/2 {
		r.lines = make([]matcher.Span, 0, usual)
	}
}

func (s *lineScan) Deliver(b *corpus.Block, r *result) error {
	if err := s.selection.admit(b); err != nil {
		return err
	}
	return s.selection.accept(b, r)
}

// DeliverPiece matches a line that is too long to hold.
func (s *lineScan) DeliverPiece(piece *corpus.Block, last bool) error {
	if err := s.selection.admit(piece); err != nil {
		return err
	}
	if s.longLine == nil {
		s.longLine, s.longStart = s.searcher.matcher.NewLongLine(), piece.Offset
	}
	s.longLine.Write(piece.Data)
	if !last {
		return nil
	}
	matched := s.longLine.Selected()
	s.longLine = nil
	return s.selection.acceptLongLine(s.longStart, piece, matched)
}

func (s *lineScan) firstLine(b *corpus.Block) int64 { return b.Line() }

func (s *lineScan) findMatches(w *batcher) {
	if rules := s.searcher.rules; rules.Needs.Patterns || rules.Replacement != nil {
		s.findPatternMatches(w)
		return
	}
	// Adjacent lines are searched together, which is quicker.
	b := &w.batch
	for lines := b.Lines; len(lines) > 0; {
		n, known := countAdjacent(lines), len(b.Matches)
		start := lines[0].Start
		b.Matches = s.searcher.matcher.AppendMatches(b.Matches, b.Data[start:after(b.Data, lines[n-1])])
		for i := known; i < len(b.Matches); i++ {
			b.Matches[i].Start += start
			b.Matches[i].End += start
		}
		lines = lines[n:]
	}
}

// findPatternMatches also finds the pattern and the replacement of each match.
func (s *lineScan) findPatternMatches(w *batcher) {
	m, template := s.searcher.matcher, s.searcher.rules.Replacement
	for _, line := range w.batch.Lines {
		text := w.batch.Data[line.Start:after(w.batch.Data, line)]
		w.found = m.AppendPatternMatches(w.found[:0], text)
		for _, found := range w.found {
			w.addMatch(matcher.Span{Start: line.Start + found.Start, End: line.Start + found.End}, found.Pattern)
			if template != nil {
				w.addReplacement(m.Expand(w.replaced, template, text, found))
			}
		}
	}
}
