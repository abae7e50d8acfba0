package sheet

import (
	"fmt"
	"strings"
)

// isFASTA reports whether some line begins with '>', and not within a quoted cell.
func isFASTA(text string) bool {
	if !strings.Contains(text, ">") {
		return false
	}
	quotes := 0
	for line := range strings.Lines(text) {
		if strings.HasPrefix(trim(line), ">") && quotes%2 == 0 {
			return true
		}
		quotes += strings.Count(line, `"`)
	}
	return false
}

// readFASTA names each motif by its whole header. A title may stand above the first.
func (l *List) readFASTA(text string, opts *Options) error {
	var (
		place  Place // of the last header
		name   string
		pieces []string
		number int
	)
	finish := func() error {
		if place.Line == 0 {
			return nil
		}
		if len(pieces) == 0 {
			return fmt.Errorf("%v: %.80q has no motif under it", place, name)
		}
		if lines := strings.Join(pieces, "\n"); opts.hasLineAfterComment(lines) {
			return &Error{place, commentError(lines)}
		}
		// Under a header all letters are one motif, however they are spaced.
		c := opts.newCell(strings.ReplaceAll(strings.Join(pieces, ""), " ", ""))
		return l.add(name, &c, place, opts)
	}
	l.Motifs = make([]Motif, 0, strings.Count(text, ">"))
	for line := range strings.Lines(text) {
		number++
		switch line = trim(line); {
		case line == "" || strings.IndexByte("#;!", line[0]) >= 0 || consistsOf(line, ",\t\" "):
		case line[0] == '>':
			if err := finish(); err != nil {
				return err
			}
			place, name, pieces = Place{Line: number}, line[1:], pieces[:0]
		case place.Line > 0:
			pieces = append(pieces, line)
		default:
			if c := opts.newCell(line); c.kind >= short && !opts.Protein || opts.motifWithin(&c) != "" && len(fieldsOf(line)) <= 3 {
				return fmt.Errorf("line %d: a motif stands above the first '>' header", number)
			}
		}
	}
	if err := finish(); err != nil {
		return err
	}
	l.Taken = append(l.Taken, fmt.Sprintf("%d from FASTA records", len(l.Motifs)))
	return nil
}
