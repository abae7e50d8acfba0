package query

import (
	"errors"
	"slices"
	"strings"

	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/matcher/guide"
	"github.com/glush/glush/matcher/motif"
	"github.com/glush/glush/matcher/pwm"
)

// MostSorted is the Limit of a motif.Sorter for the hits of a batch. Tests lower it.
var MostSorted = 1 << 17

func (spec *Spec) newFinder() (motif.Finder, error) {
	if spec.Matrices != nil {
		return pwm.Compile(spec.Matrices, spec.Scoring)
	}
	patterns := make([]string, len(spec.Motifs))
	for i, m := range spec.Motifs {
		patterns[i] = m.Pattern
	}
	o := spec.Options
	if i := slices.IndexFunc(patterns, motif.HasSpacer); i >= 0 && o.Syntax == motif.Letters && !o.Protein {
		if flag := spec.flagAgainstSpacers(); flag != "" {
			return nil, &motif.Error{Index: i, Pattern: patterns[i], Offset: -1, Err: errors.New("a spacer of varying length cannot be used with " + flag)}
		}
		return motif.CompileSpaced(patterns, o)
	}
	if spec.PAMs != nil {
		return guide.Compile(patterns, guide.Options{
			PAM: strings.Join(spec.PAMs, ","), FivePrime: spec.FivePrime,
			Strand: o.Strand, Distance: o.Distance, Edits: o.Edits, CaseSensitive: o.CaseSensitive, Ambiguous: o.Ambiguous,
		})
	}
	if spec.hasBarcodes() && mechanism.Barcodes.Use() {
		if set, ok := motif.CompileBarcodes(patterns, o); ok {
			return set, nil
		}
	}
	set, err := motif.Compile(patterns, o)
	if err == nil && spec.Partial > 0 {
		return set.Partial(spec.Partial)
	}
	return set, err
}

// hasBarcodes reports whether there are many motifs, and the window leaves each of them few places.
func (spec *Spec) hasBarcodes() bool {
	const leastMotifs, mostPlaces = 32, 8
	w := spec.Within
	if w == (Window{}) || (w.From < 0) != (w.To < 0) || spec.Partial > 0 || len(spec.Motifs) < leastMotifs {
		return false
	}
	return !slices.ContainsFunc(spec.Motifs, func(m Motif) bool { return w.To-w.From+1 >= int64(len(m.Pattern)+mostPlaces) })
}

// flagAgainstSpacers names a flag of the search under which spacers have no meaning, if there is one.
func (spec *Spec) flagAgainstSpacers() string {
	switch {
	case spec.Options.Edits:
		return "-k; use -m"
	case spec.Partial > 0:
		return "--partial"
	case spec.PAMs != nil:
		return "--pam or --pam5"
	}
	return ""
}
