package query

import (
	"bytes"

	"github.com/glush/glush/matcher/motif"
)

// With --skip-gaps a batch is searched without its gaps, and the hits are then put
// back in the columns of the alignment. The reader knows nothing of this: it is only
// told not to cut a record where the gaps leave too few letters around the cut.

// gapRoom is how many columns a piece has beyond a cut, in addition to four for each letter that it needs.
const gapRoom = 4096

func isGap(c byte) bool { return c == '-' || c == '.' }

// appendUngapped appends the letters of text.
func appendUngapped(dst, text []byte) []byte {
	for _, c := range text {
		if !isGap(c) {
			dst = append(dst, c)
		}
	}
	return dst
}

// canCutAlignment is the set's CanCut for a window with gaps.
func (q *Query) canCutAlignment(window []byte) bool {
	needed := q.set.Overlap()
	before, after := appendUngapped(nil, window[:len(window)/2]), appendUngapped(nil, window[len(window)/2:])
	if len(before) < max(needed, 1) || len(after) < max(needed, 1) {
		return false
	}
	return q.set.CanCut(append(before[len(before)-needed:], after[:needed]...))
}

// An ungapper searches texts with gaps.
type ungapper struct {
	letters []byte
	columns []int32 // for each of letters, its place in the text, which is under 2 GiB
}

// find returns the hits that search has in the letters of text, as places in text.
func (u *ungapper) find(search func([]byte) []motif.Hit, text []byte) []motif.Hit {
	u.letters, u.columns = u.letters[:0], u.columns[:0]
	for i, c := range text {
		if !isGap(c) {
			u.letters, u.columns = append(u.letters, c), append(u.columns, int32(i))
		}
	}
	hits := search(u.letters)
	for i := range hits {
		h := &hits[i]
		h.Start, h.End = int(u.columns[h.Start]), u.columnAfter(text, h)
	}
	return hits
}

// columnAfter returns the end of a hit in text. On a circle that may be a lap or two further on.
func (u *ungapper) columnAfter(text []byte, h *motif.Hit) int {
	inside := bytes.IndexByte(u.letters[h.Start:min(h.End, len(u.letters))], '\n')
	if inside < 0 {
		return int(u.columns[h.End-1]) + 1
	}
	first, end := bytes.LastIndexByte(u.letters[:h.Start], '\n')+1, h.Start+inside
	width := int(u.columns[end]) - (bytes.LastIndexByte(text[:u.columns[h.Start]], '\n') + 1)
	laps, last := (h.End-1-first)/(end-first), (h.End-1-first)%(end-first)
	return laps*width + int(u.columns[first+last]) + 1
}
