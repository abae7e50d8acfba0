package sheet

import (
	"slices"
	"strings"
)

// findNames returns the column that best tells the rows apart, or -1. Among equals
// it goes by the heading, then prefers text to wells and numbers, and then the left.
func (l *layout) findNames(width int) int {
	body := slices.DeleteFunc(slices.Clone(l.body), func(r row) bool {
		return r.comment || !slices.ContainsFunc(l.motifs, func(column int) bool { return r.cell(column).kind > prose })
	})
	found, best := -1, []int{0}
	for column := range width {
		if slices.Contains(l.motifs, column) {
			continue
		}
		if merit := l.meritAsNames(body, column); slices.Compare(merit, best) > 0 && merit[0] > 0 {
			found, best = column, merit
		}
	}
	return found
}

// meritAsNames returns what counts for a column, the weightiest first. The first is 0 if it cannot serve.
func (l *layout) meritAsNames(body []row, column int) []int {
	role := roleOf(l.heading(column))
	seen := make(map[string]bool, len(body))
	var blanks, numbers, fractions, wells, motifs int
	for i := range body {
		switch c := body[i].cell(column); {
		case c.kind <= placeholder || strings.HasPrefix(c.text, "# "):
			blanks++
			continue
		case c.kind == sure:
			motifs++
		case isAll(c.text, digits):
			numbers++
		case consistsOf(c.text, "0123456789.,+-% "):
			fractions++
		case len(c.text) <= 3 && 'A' <= c.text[0] && c.text[0] <= 'P' && isAll(c.text[1:], digits):
			wells++
		}
		seen[body[i].cell(column).text] = true
	}
	filled, distinct := len(body)-blanks, len(seen)
	switch {
	case filled == 0 || role == aside:
		return []int{0}
	case role == names:
		// A row without a name is named by its motif, which tells it apart too.
		if hasWord(" name ", wordsOf(l.heading(column))) {
			return []int{distinct + blanks, 4}
		}
		return []int{distinct + blanks, 3}
	case 2*motifs > filled, fractions > 0 && numbers+fractions == filled && column > 0:
		return []int{0}
	case numbers == filled:
		return []int{distinct, 0}
	case wells == filled && column == 0 || hasWord(" well position ", wordsOf(l.heading(column))):
		return []int{distinct, 1}
	}
	return []int{distinct, 2}
}
