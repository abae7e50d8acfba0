package sheet

import "strings"

// A class is a set of ASCII characters. Classes are joined with |.
type class uint8

const (
	upperCase class = 1 << iota
	lowerCase
	digits
	plainBases
	anyBase    // N
	iupacCodes // with the bases and N
	foreign    // letters that no notation for oligos has outside brackets and labels
	underscore

	alphabet = upperCase | lowerCase
)

var classes = func() (table [256]class) {
	add := func(c class, members string) {
		for _, b := range []byte(members) {
			table[b] |= c
		}
	}
	eitherCase := func(s string) string { return s + strings.ToLower(s) }
	add(upperCase, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	add(lowerCase, "abcdefghijklmnopqrstuvwxyz")
	add(digits, "0123456789")
	add(plainBases, eitherCase("ACGTU"))
	add(anyBase, eitherCase("N"))
	add(iupacCodes, eitherCase("ACGTURYSWKMBDHVN"))
	add(foreign, eitherCase("EJLOPQXZ"))
	add(underscore, "_")
	return table
}()

func countOf(s string, c class) (n int) {
	for i := range len(s) {
		if classes[s[i]]&c != 0 {
			n++
		}
	}
	return n
}

func isAll(s string, c class) bool { return countOf(s, c) == len(s) }

// consistsOf is isAll for any characters.
func consistsOf(s, characters string) bool { return strings.Trim(s, characters) == "" }
