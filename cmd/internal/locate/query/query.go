package query

import (
	"errors"
	"fmt"
	"sync"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/cmd/internal/locate/sheet"
	"github.com/glush/glush/corpus/fastx"
	"github.com/glush/glush/matcher/enzyme"
	"github.com/glush/glush/matcher/motif"
	"github.com/glush/glush/matcher/pwm"
)

// A Spec is a search as plain data, which can be sent to another process.
type Spec struct {
	Motifs       []Motif
	Options      motif.Options
	Given        Given // what Motifs were read from
	Circular     bool  // every record is
	Linear       bool  // none is, though it says so
	SkipGaps     bool
	Regions      *RegionFile
	Within       Window
	Partial      int // if not 0, the letters that must remain of a motif that hangs over an end
	Best         bool
	Format       Format
	ShowFile     bool
	ShowDistance bool // the table has a column for it

	// If there are PAMs, the motifs are guides.
	PAMs      []string
	FivePrime bool

	// If there are Matrices, Motifs has their names and consensus sequences.
	Matrices []pwm.Matrix
	Scoring  pwm.Options

	// If there are Enzymes, Motifs has their names and sites.
	Enzymes []enzyme.Enzyme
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
	set      motif.Finder
	matrices *pwm.Set // the same, if it has matrices

	regions *fastx.Regions
	labels  []string // for a Table: the columns that name each motif

	twin           func() (*Query, error) // for the records that say they are protein
	notNucleotides error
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
	q.twin = sync.OnceValues(q.compileTwin)
	if spec.Regions != nil {
		if q.regions, err = fastx.NewRegions(spec.Regions.List); err != nil {
			return nil, cli.FileError(spec.Regions.Name, err)
		}
	}
	for i := 0; spec.Format == Table && i < len(spec.Motifs); i++ {
		q.labels = append(q.labels, spec.Motifs[i].Name+"\t"+spec.Motifs[i].Pattern+"\t")
	}
	q.matrices, _ = set.(*pwm.Set)
	return q, nil
}

// Engine describes how the search is done.
func (q *Query) Engine() string { return q.set.Engine() }

// wholeCircles reports whether circular records must be searched whole: with
// edits, expressions or spacers, the first hits of a record depend on its last letters,
// with gaps there is no telling how far its first letters reach, and GFF and cuts need its length.
func (q *Query) wholeCircles() bool {
	_, spaced := q.set.(*motif.SpacedSet)
	return q.Options.Edits || q.Options.Syntax != motif.Letters || spaced || q.SkipGaps || q.Format == GFF || q.Enzymes != nil
}

// Cutting says how records may be cut for a Scanner. Batches that follow it,
// whoever makes them and wherever they cut, give the hits of the whole records.
func (q *Query) Cutting() fastx.Options {
	opts := fastx.Options{
		Overlap: q.set.Overlap(), CanCut: q.set.CanCut,
		Circular: q.Circular, StatedCircles: !q.Linear, WholeCircles: q.wholeCircles(),
		Protein: q.Options.Protein, RefuseProtein: !q.Options.Protein,
		Regions: q.regions,
	}
	if set, ok := q.set.(forecaster); ok {
		opts.BlockSize = blockSizeFor(set)
	}
	if q.Enzymes != nil {
		opts.Overlap += enzyme.MaxReach // A cut is then within its part, unless that ends the record.
	}
	if q.SkipGaps {
		opts.Overlap, opts.CanCut = 4*opts.Overlap+gapRoom, q.canCutAlignment
	}
	if q.Within != (Window{}) {
		q.Within.adjust(&opts)
	}
	return opts
}

// A forecaster is a Finder that can tell how dense its hits will be, as pwm.Set can.
type forecaster interface {
	LettersFor(hits, most int) int
}

// blockSizeFor keeps the hits that a batch is expected to hold within bounds.
func blockSizeFor(set forecaster) int {
	const mostHits, least, most = 16 << 10, 1 << 10, 256 << 10
	return max(set.LettersFor(mostHits, most), least)
}
