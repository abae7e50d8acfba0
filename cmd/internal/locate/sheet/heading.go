package sheet

import (
	"slices"
	"strings"
	"unicode"

	"github.com/glush/glush/matcher/motif"
)

// A role is what a heading says of its column.
type role uint8

const (
	unknown   role = iota
	aside          // Notes, Tm, PAM sequence: neither motifs nor names
	names          // Primer name, Sample_ID
	sequences      // Sequence, Barcode: motifs
	reagents       // Primer, sgRNA: motifs, or their names
	subjects       // Gene, Enzyme: what a motif is for, which may serve as its name
)

// vocabulary has the words of each role. A heading has the first role for which it has a word.
var vocabulary = [...]string{
	aside: " pam note comment remark description tm gc mw od length len size scale purification price date" +
		" start end stop strand score pool concentration ",
	names:     " name id identifier label accession ",
	sequences: " sequence seq motif pattern regex regexp site peptide barcode bc index umi tag consensus bases dna rna ",
	reagents: " primer probe oligo oligonucleotide adapter adaptor guide spacer protospacer epitope" +
		" grna sgrna crrna sirna shrna mirna mrna cdna gdna ssdna dsdna ",
	subjects: " gene sample enzyme target symbol locus assay protein ",
}

// sides are the words that tell apart the columns of a pair.
const (
	forwards = " forward fwd fw for fp left sense top up upstream "
	reverses = " reverse rev rv rp right antisense bottom down downstream "
	sides    = forwards + reverses + "probe "
)

// sideOf returns the primer that a heading names, or motif.Both.
func sideOf(heading string) motif.Strand {
	words := wordsOf(heading)
	switch forward, reverse := hasWord(forwards+"f ", words), hasWord(reverses+"r ", words); {
	case forward == reverse || hasWord(" probe ", words):
		return motif.Both
	case forward:
		return motif.Forward
	}
	return motif.Reverse
}

// derived are the words of a column that follows from another, and so is no motif in its own right.
const derived = " complement comp rc revcomp amplicon product context "

func hasWord(list string, words []string) bool {
	return slices.ContainsFunc(words, func(w string) bool {
		return strings.Contains(list, " "+w+" ") || len(w) > 3 && strings.Contains(list, " "+strings.TrimSuffix(w, "s")+" ")
	})
}

// wordsOf returns the words of a heading in lower case: barcode and sequence for BarcodeSequence2.
func wordsOf(heading string) []string {
	var spaced []rune
	for _, r := range strings.ReplaceAll(strings.ReplaceAll(heading, "RNA", "rna"), "DNA", "dna") {
		if unicode.IsUpper(r) && len(spaced) > 0 && unicode.IsLower(spaced[len(spaced)-1]) {
			spaced = append(spaced, ' ')
		}
		spaced = append(spaced, r)
	}
	return strings.FieldsFunc(strings.ToLower(string(spaced)), func(r rune) bool { return !unicode.IsLetter(r) })
}

func roleOf(heading string) role {
	words := wordsOf(heading)
	for r, list := range vocabulary {
		if hasWord(list, words) {
			return role(r)
		}
	}
	if hasWord(sides, words) {
		return reagents
	}
	return unknown
}

func (r role) mayHoldMotifs() bool { return r == sequences || r == reagents }

// isHeadingPhrase reports whether a text is made of the words of headings alone.
func isHeadingPhrase(text string) bool {
	if len(text) > 40 {
		return false
	}
	words := wordsOf(text)
	return len(words) > 0 && !slices.ContainsFunc(words, func(w string) bool { return roleOf(w) == unknown })
}

// areOneSet reports whether headings name columns that belong together: Forward
// and Reverse, or those that differ only in a letter or a number, as index and index2 do.
func areOneSet(headings []string) bool {
	allSides, stems := true, map[string]bool{}
	for _, heading := range headings {
		words := wordsOf(heading)
		if hasWord(derived, words) {
			return false
		}
		allSides = allSides && (hasWord(sides, words) || hasWord(" f r ", words))
		stems[strings.Join(slices.DeleteFunc(words, func(w string) bool { return len(w) == 1 }), " ")] = true
	}
	return allSides || len(stems) == 1
}
