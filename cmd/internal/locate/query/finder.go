package query

import (
	"github.com/glush/glush/matcher/guide"
	"github.com/glush/glush/matcher/motif"
	"github.com/glush/glush/matcher/pwm"
)

// A finder is compiled motifs, guides or matrices. Its methods are those of motif.Set.
type finder interface {
	Overlap() int
	CanCut(window []byte) bool
	Engine() string
	newSearcher() searcher
}

type searcher interface {
	Find(text []byte) []motif.Hit
	FindCircular(text []byte) []motif.Hit
}

// An aligner is a searcher whose hits can have a distance.
type aligner interface {
	AppendCIGAR(dst, text []byte, h motif.Hit) []byte
}

type motifFinder struct{ *motif.Set }

func (f motifFinder) newSearcher() searcher { return f.NewSearcher() }

type guideFinder struct{ *guide.Set }

func (f guideFinder) newSearcher() searcher { return f.NewSearcher() }
func (guideFinder) CanCut([]byte) bool      { return true }

type matrixFinder struct{ *pwm.Set }

func (f matrixFinder) newSearcher() searcher { return f.NewSearcher() }
func (matrixFinder) CanCut([]byte) bool      { return true }

func (spec *Spec) newFinder() (finder, error) {
	if spec.Matrices != nil {
		set, err := pwm.Compile(spec.Matrices, spec.Scoring)
		return matrixFinder{set}, err
	}
	patterns := make([]string, len(spec.Motifs))
	for i, m := range spec.Motifs {
		patterns[i] = m.Pattern
	}
	o := spec.Options
	if spec.PAM != "" {
		set, err := guide.Compile(patterns, guide.Options{
			PAM: spec.PAM, FivePrime: spec.FivePrime,
			Strand: o.Strand, Distance: o.Distance, Edits: o.Edits, CaseSensitive: o.CaseSensitive, Ambiguous: o.Ambiguous,
		})
		return guideFinder{set}, err
	}
	set, err := motif.Compile(patterns, o)
	if err == nil && spec.Circular {
		err = set.CheckCircular()
	}
	return motifFinder{set}, err
}
