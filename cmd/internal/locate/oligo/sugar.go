package oligo

import "strings"

// A small r, m, d or f before a base names its sugar: rG is the G of RNA. But r,
// m and d are IUPAC codes too, and primers are often printed with just those in
// lower case, as in GTGyCAGCmGCC. The oligo as a whole has to tell.
type sugarVerdict int

const (
	noSugars      sugarVerdict = iota // small letters are codes
	mayMarkSugars                     // they are read as codes, but nothing proves it
	marksSugars
)

// isSugarMark reports whether s begins with what may be a sugar and its base.
func isSugarMark(s string) bool {
	return len(s) > 1 && strings.IndexByte("rmdf", s[0]) >= 0 && strings.IndexByte("ACGTUIN", s[1]) >= 0
}

// sugars judges the marks that a first scan has met.
func (s *scanner) sugars() sugarVerdict {
	if len(s.marks) == 0 {
		return noSugars
	}
	run, longest := 0, 0 // of marked bases in a row
	for i, at := range s.marks {
		if i == 0 || strings.TrimFunc(s.text[s.marks[i-1]+2:at], isJoint) != "" {
			run = 0
		}
		run++
		longest = max(longest, run)
		if s.text[at] == 'f' || s.text[at+1] == 'U' && !s.smallCodes {
			return marksSugars
		}
	}
	overhang := run >= 2 && s.marks[len(s.marks)-1]+2 == s.end // as in dTdT
	switch {
	case longest >= 3 || overhang:
		return marksSugars
	case s.smallCodes && !s.vendor:
		return noSugars
	case s.vendor && !s.smallCodes:
		return marksSugars
	case s.smallBases && !s.vendor:
		return noSugars
	}
	return mayMarkSugars
}
