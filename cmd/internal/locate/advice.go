package locate

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"

	"github.com/glush/glush/cmd/internal/locate/query"
	"github.com/glush/glush/corpus/fastx"
	"github.com/glush/glush/matcher/motif"
)

// Advise adds to an error in the input what the user may have meant.
func Advise(err error) error {
	switch {
	case errors.Is(err, fastx.ErrFormat):
		return fmt.Errorf("%w; to search other text, use glush grep", err)
	case errors.Is(err, fastx.ErrProtein):
		return fmt.Errorf("%w; for amino acids, use --protein", err)
	case errors.Is(err, fastx.ErrTooLong):
		return fmt.Errorf("%w; drop --circular, bound the repeats of -r (those in a lookahead or lookbehind too), or use -m for -k", err)
	}
	return err
}

// An Advisor warns, once each, of signs that sequence is not of the kind that the
// flags say. It is safe for concurrent use.
type Advisor struct {
	Query *query.Query
	Warnf func(format string, args ...any)

	alphabet, gaps sync.Once
}

// Examine looks at the next batch of a file. *started is false until the file has
// shown what letters it has.
func (a *Advisor) Examine(name string, b *fastx.Batch, started *bool) {
	if b.Gapped && !a.Query.SkipGaps {
		a.gaps.Do(func() {
			a.Warnf("%s: warning: the sequence has alignment gaps (- or .), which no hit crosses; see --skip-gaps", name)
		})
	}
	if *started || len(b.Text) <= leastSample {
		return
	}
	*started = true
	if doubt := a.doubtAlphabet(b.Text[:min(len(b.Text), mostSample)]); doubt != "" {
		a.alphabet.Do(func() { a.Warnf("%s: warning: %s", name, doubt) })
	}
}

// So many letters tell amino acids from nucleotides.
const leastSample, mostSample = 20, 1000

func (a *Advisor) doubtAlphabet(text []byte) string {
	letters, bases, residues := 0, 0, 0
	for _, c := range text {
		switch c | 0x20 {
		case 'a', 'c', 'g', 't', 'u', 'n':
			bases++
		case 'e', 'f', 'i', 'l', 'p', 'q': // no nucleotide codes, and a third of a typical protein
			residues++
		}
		if c >= 'A' {
			letters++
		}
	}
	switch o := a.Query.Options; {
	case !o.Protein && letters >= 50 && 10*residues >= letters:
		return "the sequence looks like amino acids, but is searched as nucleotides; see --protein"
	case !o.Protein || letters < leastSample || 100*bases < 97*letters:
		return ""
	case o.Syntax == motif.Prosite:
		return "the sequence looks like nucleotides, but --prosite searches it as amino acids; it is not translated"
	}
	return "the sequence looks like nucleotides, but --protein searches it as amino acids; it is not translated"
}

// mixesCodes reports whether an expression seems to use IUPAC codes beside bases.
func mixesCodes(m query.Motif) bool {
	letters := regexp.MustCompile(`\\.`).ReplaceAllString(m.Pattern, "") // The K of \K is no code.
	return strings.ContainsAny(letters, "ACGTU") && strings.ContainsAny(letters, "RYSWKMBDHVN")
}
