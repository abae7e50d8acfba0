package query

import (
	"errors"
	"fmt"
	"slices"

	"github.com/glush/glush/cmd/internal/locate/sheet"
	"github.com/glush/glush/corpus/fastx"
	"github.com/glush/glush/matcher/motif"
	"github.com/glush/glush/matcher/pwm"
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

	// If PAM is set, the motifs are guides.
	PAM       string
	FivePrime bool

	// If there are Matrices, Motifs has their names and consensus sequences.
	Matrices []pwm.Matrix
	Scoring  pwm.Options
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
	set      finder
	matrices *pwm.Set // the same, if it has matrices
}

// Compile prepares the search. Its errors are worded for the command line.
func (spec Spec) Compile() (*Query, error) {
	set, err := spec.newFinder()
	if err != nil {
		origin := ""
		if fault, ok := errors.AsType[*motif.Error](err); ok && spec.Motifs[fault.Index].File != "" {
			origin = fmt.Sprintf("%s: %v", spec.Motifs[fault.Index].File, spec.Motifs[fault.Index].Place)
		}
		return nil, explain(err, origin, spec.Options)
	}
	q := &Query{Spec: spec, set: set}
	if f, ok := set.(matrixFinder); ok {
		q.matrices = f.Set
	}
	return q, nil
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
	if q.matrices != nil {
		opts.BlockSize = q.matrixBlockSize()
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
	searcher                searcher
	ungapper                ungapper
	scores                  []pwm.Score // of the hits of the last batch, if they are those of matrices
	matched, cigar, letters []byte
}

// NewWorker returns a Worker with its own working memory.
func (q *Query) NewWorker() *Worker { return &Worker{Query: q, searcher: q.set.newSearcher()} }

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
	var scores []pwm.Score
	if s, ok := w.searcher.(*pwm.Searcher); ok && w.Format != Counts {
		scores = s.Scores()
	}
	w.scores = w.scores[:0]
	part, once := 0, w.Options.Syntax == motif.Letters && w.Circular
	for i := range found {
		h := &found[i]
		if h.Start >= b.Parts[part].To { // Hits are in order, and many may share a part.
			part = max(b.Owner(h.Start), part)
		}
		p := &b.Parts[part]
		if h.Start < p.From || h.Start >= p.To {
			continue
		}
		// A motif does not go round a circle more than once.
		if once && p.Last && int64(h.End-h.Start) > p.Position(p.To) {
			continue
		}
		dst = dst[:len(dst)+1]
		dst[len(dst)-1].Hit, dst[len(dst)-1].Part = *h, part
		if scores != nil {
			w.scores = append(w.scores, scores[i])
		}
	}
	return dst
}
