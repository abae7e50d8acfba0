package sheet

import (
	"fmt"
	"strings"
)

// isPrositeData knows prosite.dat, and entries taken from it.
func isPrositeData(text string) bool {
	return (strings.HasPrefix(text, "ID   ") || strings.Contains(text, "\nID   ")) && strings.Contains(text, "\nPA   ")
}

// readPrositeData takes the pattern of each entry from its PA lines, and names it by its ID.
func (l *List) readPrositeData(text string, opts *Options) error {
	var name, pattern string
	var place Place // of the entry; line 0 between entries
	number := 0
	for line := range strings.Lines(text) {
		number++
		code, value, _ := strings.Cut(trim(line), "   ")
		switch {
		case code == "ID" && place.Line == 0:
			name, _, _ = strings.Cut(value, ";")
			place, pattern = Place{Line: number}, ""
		case code == "ID":
			return fmt.Errorf("%v: the entry %.40q does not end with //", place, name)
		case code == "PA" && place.Line == 0:
			return fmt.Errorf("line %d: a pattern stands outside any entry", number)
		case code == "PA":
			pattern += trim(value)
		case code == "//" && place.Line > 0:
			if c := opts.newCell(pattern); pattern == "" {
				l.warnf(place, "%.40q is a profile, not a pattern, and is left out", name)
			} else if err := l.add(name, &c, place, opts); err != nil {
				return err
			}
			place.Line = 0
		}
	}
	if place.Line > 0 {
		return fmt.Errorf("%v: the entry %.40q is truncated: it does not end with //", place, name)
	}
	l.Taken = append(l.Taken, fmt.Sprintf("%d from PROSITE entries", len(l.Motifs)))
	return nil
}
