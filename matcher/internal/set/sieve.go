package set

import (
	"regexp/syntax"
	"slices"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"github.com/glush/glush/compile"
)

// A sieve spares most verifications on short texts. A member's one factor may be in
// nearly every text, as "Mozilla" is in user agents; but a match needs a word of each
// of its parts, and one more pass finds those for all members. A match also needs
// each byte that the pattern spells, which catches the parts too short for a word. A sieve
// is immutable.
type sieve struct {
	dictionary *dictionary       // its owners are clauses: one for each part with words
	first      []int32           // the clauses of member i are from first[i] up to first[i+1]
	bytes      []compile.ByteSet // by member
}

const (
	// A sieve is bought after so many verifications for each member, which cost about as much.
	sievePrice = 100
	// Fewer members than this are verified in less time than the sieve's pass takes.
	leastSieved = 8
	mostClauses = 6
)

// A sieveFund counts verifications until they have paid for the sieve.
type sieveFund struct {
	earned atomic.Int64
	sieve  atomic.Pointer[sieve]
}

// sieveFor returns the sieve, or nil if it is not yet paid for. So many members await verification.
func (s *Set) sieveFor(members int) *sieve {
	if v := s.fund.sieve.Load(); v != nil {
		return v
	}
	price, earned := int64(sievePrice*len(s.members)), s.fund.earned.Add(int64(members))
	if earned >= price && earned-int64(members) < price {
		s.fund.sieve.Store(s.newSieve())
	}
	return s.fund.sieve.Load()
}

func (s *Set) newSieve() *sieve {
	v := &sieve{first: make([]int32, len(s.members)+1), bytes: make([]compile.ByteSet, len(s.members))}
	var b dictionaryBuilder
	isShort := func(word string) bool { return len(word) < 2 }
	for i, m := range s.members {
		clause := v.first[i]
		if m.pattern != nil {
			addSpelled(&v.bytes[i], m.pattern.Tree())
			lists := slices.DeleteFunc(m.pattern.WordsOfParts(), func(words []string) bool { return slices.ContainsFunc(words, isShort) })
			for _, words := range lists[:min(len(lists), mostClauses)] {
				for _, word := range words {
					b.add(word[:min(len(word), factorWord)], clause)
				}
				clause++
			}
		}
		v.first[i+1] = clause
	}
	if len(b.words) > 0 {
		v.dictionary = b.build()
	}
	return v
}

// addSpelled adds the ASCII bytes that every match of re holds, as far as is plain to see.
func addSpelled(set *compile.ByteSet, re *syntax.Regexp) {
	switch re.Op {
	case syntax.OpLiteral:
		for _, r := range re.Rune {
			if r < utf8.RuneSelf && (re.Flags&syntax.FoldCase == 0 || unicode.SimpleFold(r) == r) {
				set.Add(byte(r))
			}
		}
	case syntax.OpConcat, syntax.OpCapture, syntax.OpPlus, syntax.OpRepeat:
		for _, sub := range re.Sub {
			if re.Op != syntax.OpRepeat || re.Min > 0 {
				addSpelled(set, sub)
			}
		}
	}
}

// sift notes the clauses that a short text satisfies, and its bytes. It returns the sieve, or
// nil if it has not run.
func (w *Search) sift(text []byte) *sieve {
	awaiting := len(w.touched) - len(w.matched)
	if len(text) > shortText || awaiting < leastSieved || w.satisfied() {
		return nil
	}
	v := w.set.sieveFor(awaiting)
	if v == nil {
		return nil
	}
	var low, high uint64
	for _, b := range text {
		low |= 1 << b
		high |= 1 << (b ^ 64)
	}
	w.lacking = [2]uint64{^low, ^high}
	if v.dictionary == nil {
		return v
	}
	if w.clauses == nil {
		w.clauses = make([]uint64, v.first[len(v.first)-1]/64+1)
	}
	clear(w.clauses)
	w.eachWord(v.dictionary, text, func(_, word int) bool {
		for _, clause := range v.dictionary.owners[word] {
			w.clauses[clause/64] |= 1 << (clause % 64)
		}
		return true
	})
	return v
}

// passes reports whether the text that w has sifted has all that a member needs.
func (v *sieve) passes(member int32, w *Search) bool {
	if needs := &v.bytes[member]; needs[0]&w.lacking[0]|needs[1]&w.lacking[1] != 0 {
		return false
	}
	for clause := v.first[member]; clause < v.first[member+1]; clause++ {
		if w.clauses[clause/64]>>(clause%64)&1 == 0 {
			return false
		}
	}
	return true
}
