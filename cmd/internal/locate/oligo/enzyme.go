package oligo

import (
	"errors"
	"fmt"
	"strings"
)

// sites has the enzymes of everyday cloning. It serves only to word an error.
const sites = " AatII=GACGTC AgeI=ACCGGT AluI=AGCT ApaI=GGGCCC AscI=GGCGCGCC AvrII=CCTAGG BamHI=GGATCC BbsI=GAAGAC" +
	" BglII=AGATCT BsaI=GGTCTC BsmBI=CGTCTC ClaI=ATCGAT DpnI=GATC DpnII=GATC DraI=TTTAAA EcoRI=GAATTC EcoRV=GATATC" +
	" HaeIII=GGCC HindIII=AAGCTT HinfI=GANTC HpaII=CCGG KpnI=GGTACC MboI=GATC MluI=ACGCGT MseI=TTAA MspI=CCGG" +
	" NcoI=CCATGG NdeI=CATATG NheI=GCTAGC NlaIII=CATG NotI=GCGGCCGC PacI=TTAATTAA PstI=CTGCAG PvuII=CAGCTG" +
	" SacI=GAGCTC SalI=GTCGAC SapI=GCTCTTC SmaI=CCCGGG SpeI=ACTAGT SphI=GCATGC TaqI=TCGA XbaI=TCTAGA XhoI=CTCGAG "

// checkEnzymeName refuses the name of a restriction enzyme. With I for inosine,
// BamHI would otherwise pass for five bases.
func checkEnzymeName(text string) error {
	name := strings.TrimSuffix(strings.TrimFunc(text, IsBlank), "-HF")
	if len(name) < 4 || len(name) > 10 || !strings.ContainsRune("IViv", rune(name[len(name)-1])) {
		return nil
	}
	for entry := range strings.FieldsSeq(sites) {
		if known, site, _ := strings.Cut(entry, "="); strings.EqualFold(known, name) {
			return fmt.Errorf("it is the name of an enzyme; give its site, %s", site)
		}
	}
	// Three letters for the species, as in Bst, perhaps a strain, and a Roman numeral.
	species := 'A' <= name[0] && name[0] <= 'Z' && strings.Trim(name[1:3], "abcdefghijklmnopqrstuvwxyz") == ""
	if species && strings.Contains(name[len(name)-2:], "I") {
		return errors.New("it looks like the name of an enzyme; give its site, such as GAATTC for EcoRI")
	}
	return nil
}
