package query

import (
	"errors"
	"fmt"
	"slices"

	"github.com/glush/glush/cmd/internal/locate/sheet"
	"github.com/glush/glush/corpus/fastx"
	"github.com/glush/glush/matcher/motif"
)

// A Spec is a search as plain data, which can be sent to another process.
type Spec struct {
	Motifs       []Motif
	Options      motif.Options
	Circular     bool
	SkipGaps     bool
	Format       Format
	ShowFile     bool
	ShowDistance bool // the table has a column for it
}

// A Motif is a pattern, its name, and where it was read, if from a file.
type Motif struct {
	Name, Pattern string
	File          string
	Place         sheet.Place
}

// A Query is a compiled Spec. It is safe for concurrent use.
type Query struct {
	Spec
	set *motif.Set
}

// Compile prepares the search. Its errors are worded for the command line.
func (spec Spec) Compile() (*Query, error) {
	patterns := make([]string, len(spec.Motifs))
	for i, m := range spec.Motifs {
		patterns[i] = m.Pattern
	}
	set, err := motif.Compile(patterns, spec.Options)
	if err != nil {
		origin := ""
		if fault, ok := errors.AsType[*motif.Error](err); ok && spec.Motifs[fault.Index].File != "" {
			origin = fmt.Sprintf("%s: %v", spec.Motifs[fault.Index].File, spec.Motifs[fault.Index].Place)
		}
		return nil, explain(err, origin, spec.Options)
	}
	return &Query{spec, set}, nil
}

// Engine describes how the search is done.
func (q *Query) Engine() string { return q.set.Engine() }

// wholeCircles reports whether circular records must be searched whole: with
// edits or expressions, the first hits of a record depend on its last letters,
// and with gaps there is no telling how far its first letters reach.
func (q *Query) wholeCircles() bool {
	return q.Circular && (q.Options.Edits || q.SkipGaps || q.Options.Syntax != motif.Letters)
}

// Cutting says how records may be cut for Worker.AppendHits. Batches that follow it,
// whoever makes them and wherever they cut, give the hits of the whole records.
func (q *Query) Cutting() fastx.Options {
	opts := fastx.Options{Overlap: q.set.Overlap(), CanCut: q.set.CanCut, Circular: q.Circular, Protein: q.Options.Protein}
	if q.Options.Ambiguous {
		opts.BlockSize = 16 << 10 // In a run of N every letter starts a hit, and a batch holds its hits.
	}
	if q.SkipGaps {
		opts.Overlap, opts.CanCut = 4*opts.Overlap+gapRoom, q.canCutAlignment
	}
	if q.wholeCircles() {
		opts.Circular, opts.CanCut = false, func([]byte) bool { return false }
	}
	return opts
}

// A Hit is a hit in the text of a batch, and the index of the part that owns it.
type Hit struct {
	motif.Hit
	Part int
}

// A Worker searches and formats on one goroutine.
type Worker struct {
	*Query
	searcher       *motif.Searcher
	ungapper       ungapper
	cigar, letters []byte
}

// NewWorker returns a Worker with its own working memory.
func (q *Query) NewWorker() *Worker { return &Worker{Query: q, searcher: q.set.NewSearcher()} }

// AppendHits appends the hits that the parts of b own, in the order of output.
func (w *Worker) AppendHits(dst []Hit, b *fastx.Batch) []Hit {
	find := w.searcher.Find
	if w.wholeCircles() {
		find = w.searcher.FindCircular
	}
	var found []motif.Hit
	if w.SkipGaps && b.Gapped {
		found = w.ungapper.find(find, b.Text)
	} else {
		found = find(b.Text)
	}
	dst = slices.Grow(dst, len(found))
	for _, h := range found {
		n := b.Owner(h.Start)
		if n < 0 {
			continue
		}
		// A motif does not go round a circle more than once.
		if p := &b.Parts[n]; p.Last && w.Options.Syntax == motif.Letters && int64(h.End-h.Start) > p.Position(p.To) {
			continue
		}
		dst = append(dst, Hit{h, n})
	}
	return dst
}
