package automaton

import "slices"

// KMP returns the Knuth-Morris-Pratt automaton of word, the minimal complete
// automaton for the texts that end with word. State p stands for its first p letters.
func KMP(word string, opts Options) (*Automaton, error) { return kmp(word, opts, false) }

// Containing returns [KMP]'s automaton with its last state made absorbing, the
// minimal complete automaton for the texts that contain word.
func Containing(word string, opts Options) (*Automaton, error) { return kmp(word, opts, true) }

func kmp(word string, opts Options, absorbing bool) (*Automaton, error) {
	opts = opts.withDefaults()
	used := Letters(word)
	if outside := used.minus(opts.Alphabet); !outside.empty() {
		return nil, outsideAlphabet(outside.bound(0))
	}
	var t table
	distinct := used.runes()
	for _, r := range distinct {
		t.letters = append(t.letters, single(r))
	}
	if rest := opts.Alphabet.minus(used); !rest.empty() {
		t.letters = append(t.letters, rest)
	}
	var codes []int32
	for _, r := range word {
		x, _ := slices.BinarySearch(distinct, r)
		codes = append(codes, int32(x))
	}
	last := len(codes)
	if err := opts.check(last+1, int(min(3*int64(last+1)*int64(len(t.letters)), 1<<30+1))); err != nil {
		return nil, err
	}
	t.next, t.final = KMPTable(codes, len(t.letters)), make([]bool, last+1)
	t.final[last] = true
	if absorbing {
		for x := range t.letters {
			t.row(int32(last))[x] = int32(last)
		}
	}
	return t.automaton(opts), nil
}

// KMPTable returns the Knuth-Morris-Pratt automaton of word, whose letters are
// numbers below letters, as a flat table: state p goes to table[p*letters+x] on x.
//
// State p, from 0 to len(word), says that word[:p] is the longest prefix of word
// that ends the input so far. The last state has transitions like any other, so
// overlapping occurrences are found.
func KMPTable(word []int32, letters int) []int32 {
	table := make([]int32, (len(word)+1)*letters)
	border := 0 // the state reached on word[1:p], which p imitates on a mismatch
	for p := range len(word) + 1 {
		row := table[p*letters : (p+1)*letters]
		copy(row, table[border*letters:])
		if p < len(word) {
			border = int(row[word[p]])
			row[word[p]] = int32(p + 1)
		}
	}
	return table
}
