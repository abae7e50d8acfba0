// Package randseq makes random sequences for tests, and has the plain definitions
// that searches of sequences are held against.
package randseq

import (
	"math/rand/v2"
	"slices"
	"strings"
)

// A Source makes random choices.
type Source struct{ *rand.Rand }

// New returns the Source for a seed.
func New(seed int) Source { return Source{rand.New(rand.NewPCG(uint64(seed), 16))} }

// OneIn is true once in n times.
func (s Source) OneIn(n int) bool { return s.IntN(n) == 0 }

// Of returns one of choices.
func (s Source) Of(choices ...string) string { return choices[s.IntN(len(choices))] }

// Letters returns n letters drawn from those given.
func (s Source) Letters(from string, n int) string {
	letters := make([]byte, n)
	for i := range letters {
		letters[i] = from[s.IntN(len(from))]
	}
	return string(letters)
}

// Planted returns at least n letters: noise, and instances of the IUPAC words on either
// strand, some with a letter changed, added or lost.
func (s Source) Planted(noise string, n int, words ...string) string {
	var text []byte
	for len(text) < n {
		text = append(text, s.Letters(noise, s.IntN(30))...)
		var instance []byte
		for _, code := range []byte(s.Of(words...)) {
			instance = append(instance, s.Letters(basesOf[code], 1)...)
		}
		for range s.IntN(3) {
			i := s.IntN(len(instance) + 1)
			instance = slices.Replace(instance, i, min(i+min(s.IntN(4), 1), len(instance)), []byte(s.Letters("ACGT", min(s.IntN(4), 1)))...)
		}
		text = append(text, s.Of(string(instance), Reverse(string(instance)))...)
	}
	return string(text)
}

// FASTA returns a record, wrapped at a random width.
func (s Source) FASTA(name, letters string) string {
	record := ">" + name + "\n"
	for line := range slices.Chunk([]byte(letters), 1+s.IntN(100)) {
		record += string(line) + "\n"
	}
	return record
}

var basesOf = map[byte]string{'A': "A", 'C': "C", 'G': "G", 'T': "T", 'R': "AG", 'Y': "CT", 'V': "ACG", 'N': "ACGT"}

// Matches reports whether a letter of a text, which is a base in either case or N, is one that a code stands for.
func Matches(code, letter byte) bool {
	return code == 'N' || strings.IndexByte(basesOf[code], letter&^0x20) >= 0
}

// Mismatches counts the letters of text that word, which is as long, does not stand for.
func Mismatches(word, text string) (n int) {
	for i := range len(word) {
		if !Matches(word[i], text[i]) {
			n++
		}
	}
	return n
}

// Reverse returns the other strand of bases and N.
func Reverse(letters string) string {
	const from, to = "ACGTNacgtn", "TGCANtgcan"
	other := make([]byte, len(letters))
	for i := range len(letters) {
		other[len(other)-1-i] = to[strings.IndexByte(from, letters[i])]
	}
	return string(other)
}
