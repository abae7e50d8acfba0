package motif

import (
	"slices"
	"strconv"

	"github.com/glush/glush/matcher/motif/internal/filter"
)

// An aligner aligns a word with the end of a text, by a dynamic program that
// runs backwards within a band as wide as their known distance.
type aligner struct {
	row     []int32
	moves   []byte // by row and diagonal: the CIGAR operation that reaches a cell
	letters []byte
}

// align returns the length of the longest end of text that is within distance
// edits of word. No end may be closer. If trace is set it records the moves.
func (a *aligner) align(alphabet *alphabet, word filter.Word, text []byte, distance int, trace bool) int {
	const far = 1 << 29
	m, width := len(word), 2*distance+1
	// In row i, for the last i letters of word, cell d+1 is for the last
	// i+d-distance letters of text. A far cell stands at either end.
	row := slices.Grow(a.row[:0], width+2)[:width+2]
	a.row, a.moves = row, a.moves[:0]
	for d := range row {
		if row[d] = int32(d - 1 - distance); row[d] < 0 || d > width {
			row[d] = far
		}
	}
	for i := 1; i <= m; i++ {
		misses := &alphabet.misses[word[m-i]]
		for d := range width {
			cost, move := int32(far), byte('=')
			if j := i + d - distance; 0 <= j && j <= len(text) {
				if j > 0 {
					miss := misses[text[len(text)-j]]
					cost, move = row[d+1]+int32(miss), "=X"[miss&1]
				}
				if row[d+2]+1 < cost {
					cost, move = row[d+2]+1, 'I'
				}
				if row[d]+1 < cost {
					cost, move = row[d]+1, 'D'
				}
			}
			if row[d+1] = cost; trace {
				a.moves = append(a.moves, move)
			}
		}
	}
	d := width - 1
	for d > 0 && row[d+1] > int32(distance) {
		d--
	}
	return m + d - distance
}

// AppendCIGAR appends the alignment of a hit in text with its motif, which must
// have the syntax Letters. It runs along the motif, with SAM's operations: '='
// and 'X' for a match and a mismatch, 'I' for a letter that only the motif has,
// and 'D' for one that only the text has.
func (s *Searcher) AppendCIGAR(dst, text []byte, h Hit) []byte {
	if s.set.opts.Syntax != Letters {
		return dst
	}
	a, word := &s.aligner, s.set.motifs[h.Motif]
	a.letters = AppendMatched(a.letters[:0], text, h)
	band := 0
	if s.set.opts.Edits {
		band = h.Distance
	}
	a.align(s.set.alphabet, word, a.letters, band, true)
	run := 0
	var last byte
	for i, j := len(word), len(a.letters); ; run++ {
		var move byte
		if i > 0 {
			move = a.moves[(i-1)*(2*band+1)+j-i+band]
		} else if j > 0 {
			move = 'D'
		}
		if move != last && run > 0 {
			dst, run = append(strconv.AppendInt(dst, int64(run), 10), last), 0
		}
		if last = move; move == 0 {
			return dst
		}
		if move != 'D' {
			i--
		}
		if move != 'I' {
			j--
		}
	}
}
