package factor

import (
	"math"
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/glush/glush/internal/nfa"
)

const (
	// LeastWord is the length below which a string proposes too much, among those of many patterns.
	LeastWord = 3
	// GoodWord is the length of a string so rare that no other need be looked for.
	GoodWord = 5
	// LongestWord is the length beyond which a string is no rarer, for a search.
	LongestWord = 12
	// wordsCost is about what a search for many strings costs, in cycles per byte.
	wordsCost = 1
)

// Words is Best for a search that can look only for strings, in any ASCII case, as one for
// very many must. The Factors have no List, and serve to step back from a word. They are nil
// if some tree has no words.
func Words(trees []*syntax.Regexp, o Options) (words []string, f *Factors) {
	x := wordFinders.Get().(*wordFinder)
	defer wordFinders.Put(x)
	x.extractor = *newExtractor(o)
	words = make([]string, 0, len(trees))
	var before lead
	var widest stretch
	for _, tree := range trees {
		if word := x.longestString(tree); len(word) >= GoodWord {
			rest := x.measureOnce(tree) // what lies before the word is some of the rest
			rest.max -= len(word)
			rest.chars = min(rest.chars, rest.max)
			words = append(words, word)
			widest = widest.or(rest)
			continue
		}
		var w wording
		x.arena = x.arena[:0]
		if w, before = x.wordingOfItems(tree, len(trees) == 1); math.IsInf(w.cost, 1) {
			return nil, nil
		}
		words = append(words, spellOut(w.best)...)
		widest = widest.or(w.before)
	}
	if len(trees) > 1 || before == nil {
		before = lead{}.then(widest)
	}
	return words, &Factors{Cost: wordsCost, Lead: before.whole().max, lead: before, bytes: o.Bytes}
}

// spellOut returns the strings of a wordSet, without those that start with another.
func spellOut(set wordSet) (words []string) {
	for _, w := range set {
		words = appendSpellings(words, w)
	}
	slices.Sort(words)
	kept := words[:0]
	for _, word := range words {
		if len(kept) == 0 || !strings.HasPrefix(word, kept[len(kept)-1]) {
			kept = append(kept, word)
		}
	}
	return kept
}

// WordsOfMember is Words for one of many patterns, each of which has its own engine. It
// returns nothing if the words are not worth looking for.
func WordsOfMember(tree *syntax.Regexp, o nfa.Options) (words []string, f *Factors) {
	words, f = Words([]*syntax.Regexp{tree}, Options{Options: o})
	if f == nil || len(words) == 0 || slices.ContainsFunc(words, func(word string) bool { return len(word) < LeastWord }) {
		return nil, nil
	}
	return words, f
}

// LongestSpelled returns the length of the longest string that Spell finds in tree, as if the text were ASCII.
func LongestSpelled(tree *syntax.Regexp, raw bool) (size int) {
	keepLongest := func(p Part) { size = max(size, int(p.size)) }
	s := speller{raw: raw, ascii: true}
	s.spell(tree, keepLongest)
	s.endString(keepLongest)
	return size
}

// longestString returns the start of the longest string of a tree that is only strings and
// dots, as most in a long list are. There is nothing better to find there. For any other tree it returns "".
func (x *extractor) longestString(tree *syntax.Regexp) string {
	if !isStringOrDot(tree) && (tree.Op != syntax.OpConcat || slices.ContainsFunc(tree.Sub, isOther)) {
		return ""
	}
	var longest Part
	keepLongest := func(p Part) {
		if p.size > longest.size && longest.size < LongestWord {
			longest = p
		}
	}
	s := speller{raw: x.Bytes, ascii: x.ascii}
	s.spell(tree, keepLongest)
	s.endString(keepLongest)
	return string(longest.bytes[:min(longest.size, LongestWord)])
}

func isStringOrDot(re *syntax.Regexp) bool {
	return re.Op == syntax.OpLiteral || re.Op == syntax.OpAnyChar || re.Op == syntax.OpAnyCharNotNL
}

func isOther(re *syntax.Regexp) bool { return !isStringOrDot(re) }
