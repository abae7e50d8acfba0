package precheck

import (
	"regexp/syntax"
	"unicode"
	"unicode/utf8"
)

// A speller collects the strings that every match of a tree holds. Groups and
// assertions do not part them: (Safari)/\d+ starts with "Safari/".
type speller struct {
	raw     bool // runes are bytes
	atStart bool // nothing comes before current

	current, prefix word
	inner           [innerWords]word // the rarest of those after the prefix, rarest first
	rarities        [innerWords]int

	either   [mostBranches]word // a word of each branch of the first alternation that has them
	inBranch bool
}

func (s *speller) spell(re *syntax.Regexp) {
	switch re.Op {
	case syntax.OpLiteral:
		for _, r := range re.Rune {
			s.spellRune(r, re.Flags&syntax.FoldCase != 0)
		}
	case syntax.OpConcat, syntax.OpCapture:
		for _, sub := range re.Sub {
			s.spell(sub)
		}
	case syntax.OpPlus, syntax.OpRepeat:
		if re.Op == syntax.OpPlus || re.Min > 0 {
			s.spell(re.Sub[0])
		}
		s.endWord()
	case syntax.OpAlternate:
		if !s.inBranch && s.either[0].size == 0 && len(re.Sub) <= mostBranches {
			s.either = s.wordsOfBranches(re.Sub)
		}
		s.endWord()
	case syntax.OpEmptyMatch, syntax.OpBeginText, syntax.OpBeginLine, syntax.OpWordBoundary:
	default:
		s.endWord()
	}
}

// wordsOfBranches returns the rarest word of each branch, or none if one has no word of two bytes.
func (s *speller) wordsOfBranches(branches []*syntax.Regexp) (words [mostBranches]word) {
	for i, branch := range branches {
		b := speller{raw: s.raw, current: s.current, inBranch: true}
		b.spell(branch)
		if b.endWord(); b.inner[0].size < 2 {
			return [mostBranches]word{}
		}
		words[i] = b.inner[0]
	}
	return words
}

func (s *speller) spellRune(r rune, fold bool) {
	switch fold = fold && unicode.SimpleFold(r) != r; {
	case fold && (r >= utf8.RuneSelf || r|caseBit == 'k' || r|caseBit == 's'):
		s.endWord() // it has a case beyond ASCII
	case fold:
		if s.atStart {
			s.endWord() // a prefix heeds case
		}
		s.current.ignoreCase()
		s.current.add(byte(r))
	case s.raw || r < utf8.RuneSelf:
		s.current.add(byte(r))
	case r == utf8.RuneError || !utf8.ValidRune(r):
		s.endWord() // any stray byte matches U+FFFD
	default:
		var encoded [utf8.UTFMax]byte
		for _, b := range utf8.AppendRune(encoded[:0], r) {
			s.current.add(b)
		}
	}
}

func (s *speller) endWord() {
	w, atStart := s.current, s.atStart
	s.current, s.atStart = word{}, false
	if w.size == 0 {
		return
	}
	rarity := w.chooseProbes()
	if atStart {
		s.prefix = w
		return
	}
	for i := range s.inner {
		if w == s.inner[i] {
			return
		}
		if rarity > s.rarities[i] {
			w, s.inner[i] = s.inner[i], w
			rarity, s.rarities[i] = s.rarities[i], rarity
		}
	}
}
