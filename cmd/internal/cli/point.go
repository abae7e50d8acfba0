package cli

import (
	"strings"
	"unicode"
)

// PointAt returns the part of pattern around offset, over a line with a caret.
func PointAt(pattern string, offset int) string {
	const reach = 36
	visible := func(s string) []rune {
		return []rune(strings.Map(func(r rune) rune {
			if unicode.IsControl(r) {
				return ' '
			}
			return r
		}, s))
	}
	before, after := visible(pattern[:offset]), visible(pattern[offset:])
	if len(before) > reach {
		before = append([]rune("..."), before[len(before)-reach:]...)
	}
	if len(after) > reach {
		after = append(after[:reach], []rune("...")...)
	}
	return "    " + string(before) + string(after) + "\n    " + strings.Repeat(" ", len(before)) + "^"
}
