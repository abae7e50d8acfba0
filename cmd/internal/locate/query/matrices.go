package query

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/cmd/internal/locate/sheet"
	"github.com/glush/glush/matcher/pwm"
)

const defaultPValue = 1e-4

// matrixFlags make the motifs weight matrices.
type matrixFlags struct {
	files                         []string
	pValue, minScore, pseudocount float64
	background                    string
}

func (m *matrixFlags) add(s *pflag.FlagSet) {
	s.StringArrayVar(&m.files, "matrix", nil, "find the matrices of `FILE`: JASPAR, MEME, TRANSFAC, HOMER, CIS-BP, or four rows or columns")
	s.Float64Var(&m.pValue, "pvalue", 0, "report windows with a p-value of at most `P` (default: HOMER's threshold, or 0.0001, or else the best windows)")
	s.Float64Var(&m.minScore, "min-score", 0, "report those that score at least `S` bits instead")
	s.StringVar(&m.background, "background", "", "score against `BASES`: auto for the input's, a sequence or MEME background file, or A,C,G,T (default: MEME's, or equal)")
	s.Float64Var(&m.pseudocount, "pseudocount", 0.1, "add `X` to each position, shared out like the background")
}

// scoring checks the flags that go with --matrix.
func (f *Flags) scoring() (o pwm.Options, err error) {
	m := &f.matrices
	o = pwm.Options{PValue: m.pValue, Pseudocount: m.pseudocount}
	switch {
	case f.set.Changed("pvalue") && !(m.pValue > 0 && m.pValue <= 1):
		return o, cli.Usagef("--pvalue must be above 0 and at most 1")
	case math.IsNaN(m.minScore) || math.IsInf(m.minScore, 0):
		return o, cli.Usagef("--min-score must be a number")
	case !(m.pseudocount >= 0) || math.IsInf(m.pseudocount, 0):
		return o, cli.Usagef("--pseudocount must be a number that is not negative")
	case f.set.Changed("min-score"):
		o.MinScore = m.minScore
	case !f.set.Changed("pvalue"):
		o.PValue, o.PerMatrix = defaultPValue, true
	}
	return o, nil
}

// readMatrices adds the matrices to spec, and for each a motif with its name and consensus.
func (f *Flags) readMatrices(spec *Spec, open Opener) (err error) {
	if spec.Scoring, err = f.scoring(); err != nil {
		return err
	}
	spec.Scoring.Strand, spec.Scoring.Workers = spec.Options.Strand, f.Workers
	for _, name := range f.matrices.files {
		content, err := ReadAll(name, open)
		if err != nil {
			return err
		}
		matrices, err := pwm.Parse(content)
		if _, empty := errors.AsType[*pwm.EmptyError](err); empty {
			f.warnf("%s: warning: %v; only the other matrices are searched for", name, err)
		} else if err != nil {
			return cli.FileError(name, err)
		}
		stem := sheet.OneLine(strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)))
		for i, m := range matrices {
			fallback := stem
			if len(matrices) > 1 {
				fallback = fmt.Sprintf("%s_%d", stem, i+1)
			}
			spec.Motifs = append(spec.Motifs, Motif{Name: cmp.Or(m.Name, fallback, m.Consensus()), Pattern: m.Consensus()})
		}
		spec.Matrices = append(spec.Matrices, matrices...)
		f.taken = append(f.taken, fmt.Sprintf("%s: %d from matrices", name, len(matrices)))
	}
	if f.set.Changed("background") {
		spec.Scoring.Background, err = f.readBackground(open, spec.Options.Strand)
	}
	return err
}

// Unreachable returns a warning about the matrices that can have no hit, or "".
func (q *Query) Unreachable() string {
	const mostNamed = 5
	var names []string
	for i := range q.Matrices {
		if q.matrices.Rate(i) == 0 {
			names = append(names, strconv.Quote(q.Motifs[i].Name))
		}
	}
	if len(names) == 0 {
		return ""
	}
	which := "the matrix " + names[0] + " is"
	if len(names) > mostNamed {
		which = fmt.Sprintf("%d matrices (%s and others) are", len(names), strings.Join(names[:mostNamed], ", "))
	} else if len(names) > 1 {
		which = "the matrices " + strings.Join(names, ", ") + " are"
	}
	if q.Scoring.PerMatrix {
		return fmt.Sprintf("warning: %s too weak ever to reach the threshold in the file; give --pvalue or --min-score", which)
	}
	if q.Scoring.PValue == 0 {
		return fmt.Sprintf("warning: %s too short or too weak ever to score %v; lower --min-score", which, q.Scoring.MinScore)
	}
	return fmt.Sprintf("warning: %s too short ever to reach a p-value of %v; raise --pvalue", which, q.Scoring.PValue)
}
