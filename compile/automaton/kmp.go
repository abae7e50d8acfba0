package automaton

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
