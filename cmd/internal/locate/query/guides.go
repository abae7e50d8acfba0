package query

import (
	"strings"

	"github.com/spf13/pflag"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/cmd/internal/locate/oligo"
)

// guideFlags make the motifs CRISPR guides.
type guideFlags struct{ pam, pam5 string }

func (g *guideFlags) add(s *pflag.FlagSet) {
	s.StringVar(&g.pam, "pam", "", "motifs are guides, followed by `PAM`, such as NGG; -m and -k spare it")
	s.StringVar(&g.pam5, "pam5", "", "the same with `PAM` before the guide, such as TTTV")
}

// readPAM completes a spec that has its motifs.
func (f *Flags) readPAM(spec *Spec) error {
	if !f.set.Changed("pam") && !f.set.Changed("pam5") {
		return nil
	}
	given := f.guides.pam + f.guides.pam5
	pam, err := oligo.Parse(given)
	if err != nil || pam.Letters == "" {
		return cli.Usagef("a PAM is a few IUPAC codes, such as NGG or TTTV, not %q", given)
	}
	spec.PAM, spec.FivePrime = pam.Letters, f.set.Changed("pam5")
	// A real guide has no N, so one that ends in NGG was written with its PAM.
	for _, m := range spec.Motifs {
		has := strings.HasSuffix
		if spec.FivePrime {
			has = strings.HasPrefix
		}
		if upper := strings.ToUpper(spec.PAM); strings.Trim(upper, "ACGTU") != "" && has(strings.ToUpper(m.Pattern), upper) {
			f.warnf("warning: the guide %.80q seems to include its PAM; give it without", m.Pattern)
			break
		}
	}
	return nil
}
