package set

import (
	"slices"
	"sync/atomic"
)

// A sieve spares most verifications on short texts. A member's one factor may be in
// nearly every text, as "Mozilla" is in user agents; but a match needs a word of each
// of its parts, and one more pass finds those for all members. It is immutable.
type sieve struct {
	dictionary *dictionary // its owners are clauses: one for each part with words
	first      []int32     // the clauses of member i are from first[i] up to first[i+1]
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
	v := &sieve{first: make([]int32, len(s.members)+1)}
	var b dictionaryBuilder
	isShort := func(word string) bool { return len(word) < leastWord }
	for i, m := range s.members {
		clause := v.first[i]
		if m.factors != nil {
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

// sift notes the clauses that a short text satisfies. It returns the sieve, or nil if it has not run.
func (w *Search) sift(text []byte) *sieve {
	awaiting := len(w.touched) - len(w.matched)
	if len(text) > shortText || awaiting < leastSieved || w.satisfied() {
		return nil
	}
	v := w.set.sieveFor(awaiting)
	if v == nil || v.dictionary == nil {
		return nil
	}
	if w.clauses == nil {
		w.clauses = make([]uint64, v.first[len(v.first)-1]/64+1)
	}
	clear(w.clauses)
	v.dictionary.words.EachByAutomaton(text, func(_, word int) bool {
		for _, clause := range v.dictionary.owners[word] {
			w.clauses[clause/64] |= 1 << (clause % 64)
		}
		return true
	})
	return v
}

// passes reports whether all of a member's clauses are among those satisfied.
func (v *sieve) passes(member int32, satisfied []uint64) bool {
	for clause := v.first[member]; clause < v.first[member+1]; clause++ {
		if satisfied[clause/64]>>(clause%64)&1 == 0 {
			return false
		}
	}
	return true
}
