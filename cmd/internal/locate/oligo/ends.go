package oligo

import (
	"strings"
	"unicode/utf8"
)

// A body is the stretch of a text that lies within its end marks and labels.
type body struct {
	start, end int
	reversed   bool // it is written from 3' to 5'
}

// findBody passes over what stands around the bases in 5'-FAM-ACGT-BHQ1-3'.
func findBody(text string) body {
	rest := strings.TrimLeftFunc(text, IsBlank)
	rest, first := cutOpeningMark(rest)
	rest = cutLabels(rest, cutOpeningLabel)
	b := body{start: len(text) - len(rest)}

	rest, last := cutClosingMark(strings.TrimRightFunc(rest, IsBlank))
	if first != 0 && first == last {
		return body{start: b.start, end: len(text)} // The scanner reports the second mark.
	}
	b.end = b.start + len(cutLabels(rest, cutClosingLabel))
	b.reversed = first == '3' || last == '5'
	return b
}

func isJoint(r rune) bool { return IsBlank(r) || isDash(r) }

// cutOpeningMark removes 5'- or 3'- from the start of s, and returns its digit or 0.
// Either the prime or the dash may be missing.
func cutOpeningMark(s string) (rest string, digit byte) {
	if s == "" || s[0] != '5' && s[0] != '3' {
		return s, 0
	}
	rest = strings.TrimLeftFunc(s[1:], func(r rune) bool { return isPrime(r) || isJoint(r) })
	if strings.TrimFunc(s[1:len(s)-len(rest)], IsBlank) == "" {
		return s, 0
	}
	return rest, s[0]
}

// cutClosingMark is cutOpeningMark for the end of s.
func cutClosingMark(s string) (rest string, digit byte) {
	unprimed := strings.TrimRightFunc(s, func(r rune) bool { return isPrime(r) || IsBlank(r) })
	if !strings.HasSuffix(unprimed, "3") && !strings.HasSuffix(unprimed, "5") {
		return s, 0
	}
	last := len(unprimed) - 1
	rest = strings.TrimRightFunc(s[:last], isJoint)
	if len(unprimed) == len(s) && !strings.ContainsFunc(s[len(rest):], isDash) {
		return s, 0 // a count, as in N3
	}
	return rest, s[last]
}

// cutLabels calls cut for as long as that finds a label.
func cutLabels(s string, cut func(string) string) string {
	for {
		rest := cut(s)
		if len(rest) == len(s) {
			return s
		}
		s = rest
	}
}

// cutOpeningLabel removes a label that a dash or a space ties to the start of s.
// A label may itself hold dashes, as 6-FAM does, so the longest is taken.
func cutOpeningLabel(s string) string {
	for i := min(len(s)-1, longestLabel); i > 0; i-- {
		if r, _ := utf8.DecodeRuneInString(s[i:]); isJoint(r) && isLabel(s[:i]) {
			return strings.TrimLeftFunc(s[i:], isJoint)
		}
	}
	return s
}

func cutClosingLabel(s string) string {
	for i := max(len(s)-longestLabel, 1); i < len(s); i++ {
		if r, _ := utf8.DecodeLastRuneInString(s[:i]); isJoint(r) && isLabel(s[i:]) {
			return strings.TrimRightFunc(s[:i], isJoint)
		}
	}
	return s
}
