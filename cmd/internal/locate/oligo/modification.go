package oligo

import (
	"fmt"
	"slices"
	"strings"
)

// labels are dyes, quenchers and end groups, in lower case and without punctuation.
// They hold no base. Some are spelt in IUPAC letters, such as TAMRA and MGB.
const labels = " fam 6fam 56fam hex vic tet joe rox ned pet aby jun tamra tam cy3 cy35 cy5 cy55 cy7 fitc flc fluorescein texasred txred yakimayellow" +
	" bhq bhq1 bhq2 bhq3 bbq mgb nfq mgbnfq mgbeq qsy zen tao ibfq ibrq iabkfq iabrq dabcyl eclipse" +
	" p po4 phos pho phosphate oh nh2 amino amine amc6 thiol app rapp bio biotin biotinteg btn btnteg dig "

const longestLabel = 16 // bytes, with punctuation

func isLabel(name string) bool {
	key := plainName(name)
	return key != "" && strings.Contains(labels, " "+key+" ")
}

// plainName drops case and punctuation.
func plainName(name string) string {
	return strings.Map(func(r rune) rune {
		if isJoint(r) || r == '_' || r == '.' {
			return -1
		}
		return r
	}, strings.ToLower(name))
}

// Modifications that stand in the place of a base without naming it at their end.
var analogues = []struct{ name, letter string }{
	{"dsp", "N"}, {"5nitind", "N"}, {"2ampr", "A"}, {"6dipr", "A"}, {"fluort", "T"}, {"ammc6t", "T"},
}

// modificationBase returns the base, if any, of a modification as IDT writes it
// between slashes: 5, 3 or i for its place, and then its name. /5Phos/ has no
// base, and /iMe-dC/ has a C. One that is not known is taken to have none at an
// end; inside the oligo it is an error, since it may take up a position.
func modificationBase(code string) (string, error) {
	place, name := code[0], code[1:]
	if !strings.ContainsRune("53i", rune(place)) {
		place, name = 'i', code
	}
	key := plainName(name)
	if i := slices.IndexFunc(analogues, func(a struct{ name, letter string }) bool { return a.name == key }); i >= 0 {
		return analogues[i].letter, nil
	}
	if isLabel(name) || strings.HasPrefix(key, "inv") { // An inverted base does not pair.
		return "", nil
	}
	if sugar, base := name[:max(len(name)-1, 0)], name[max(len(name)-1, 0):]; base != "" && strings.Contains("ACGTUI", base) {
		for _, ending := range [...]string{"d", "r", "deoxy", "2F"} {
			if strings.HasSuffix(sugar, ending) {
				return base, nil
			}
		}
	}
	if place == 'i' {
		return "", fmt.Errorf("it is not known how many bases /%s/ stands for; write them, or N for each, in its place", code)
	}
	return "", nil
}

// isModification tells the inside of /5Phos/ from the bases between two slashes in GA/TC/TG.
func isModification(code string) bool {
	plain := !strings.ContainsFunc(code, func(r rune) bool { return !isLetter(r) && !strings.ContainsRune("0123456789-_ .", r) })
	return plain && len(code) > 1 && (strings.ContainsRune("53i", rune(code[0])) || isLabel(code))
}
