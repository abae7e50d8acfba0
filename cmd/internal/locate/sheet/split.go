package sheet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/glush/glush/cmd/internal/locate/oligo"
	"github.com/glush/glush/matcher/motif"
)

// splitText cuts a text into cells, by the separator that brings out a motif in
// the most rows. Among equals a tab goes first, and a semicolon before a comma:
// where it is the separator, commas are not quoted.
func splitText(text string, opts *Options) *table {
	firstLine := 1
	if hint, rest, _ := strings.Cut(text, "\n"); strings.HasPrefix(strings.ToLower(strings.TrimLeft(hint, `" `)), "sep=") { // Excel's
		text, firstLine = rest, 2
	}
	var best *table
	most := -1
	for _, separator := range []byte("\t;, ") {
		if separator != ' ' && strings.IndexByte(text, separator) < 0 {
			continue
		}
		t := &table{Options: opts, separator: separator}
		t.rows = make([]row, 0, strings.Count(text, "\n")+1)
		s := splitter{Options: opts, rest: text, separator: separator, line: firstLine}
		for s.rest != "" {
			line := s.line
			t.addRow(line, s.row())
		}
		if separator == ' ' {
			t.joinNames()
		}
		score, flawless := t.score()
		if score > most {
			best, most = t, score
		}
		if flawless {
			break
		}
	}
	return best
}

// score counts the rows that hold a motif. Rows with a mere word count only
// where there is nothing better. flawless says that no other separator could do better.
func (t *table) score() (score int, flawless bool) {
	var rows [sure + 1]int // by their best cell
	for i := range t.rows {
		r, best := &t.rows[i], empty
		several := r.filled() > 1
		for _, c := range r.cells {
			switch {
			case r.comment:
			case c.faulty && !(several && t.separator == '\t'): // It may hold the real separator.
			case !several && t.separator != ' ' && t.oddGroup(c.text) != "":
			default:
				best = max(best, c.kind)
			}
		}
		rows[best]++
	}
	flawless = rows[sure] > 1 && rows[sure] >= len(t.rows)-1
	if plain := 2*rows[sure] + rows[short]; plain > 0 {
		return 1 + plain, flawless
	}
	return min(rows[word], 1), false
}

// A splitter reads rows as CSV has them, with any separator.
type splitter struct {
	*Options
	rest      string
	separator byte // ' ' stands for runs of any white space
	line      int
	cells     []string // the last row
	gaps      []bool   // by cell: it stands apart from the one before by more than a single space
}

// row reads the cells of the next line, or of several if a quoted cell spans them.
func (s *splitter) row() []string {
	s.cells, s.gaps = s.cells[:0], s.gaps[:0]
	for {
		trimmed := strings.TrimLeftFunc(s.rest, s.isPadding)
		gap := len(s.rest)-len(trimmed) > 0
		s.rest = trimmed
		text, quoted := s.quoted()
		if !quoted {
			text = s.bare()
		}
		if s.separator != ' ' || quoted || text != "" {
			s.cells, s.gaps = append(s.cells, text), append(s.gaps, gap || quoted)
		}
		if s.rest == "" {
			break
		}
		end := s.rest[0]
		if s.rest = s.rest[1:]; end == '\n' {
			break
		}
	}
	s.line++
	if s.separator == ' ' {
		if i := slices.Index(s.cells, "#"); i > 0 { // A remark follows, which is one cell.
			s.cells = append(s.cells[:i], strings.Join(s.cells[i:], " "))
		}
		return s.joinGroups(s.cells, s.gaps)
	}
	return s.cells
}

func (s *splitter) isPadding(r rune) bool {
	return r != '\n' && oligo.IsBlank(r) && (s.separator == ' ' || r != rune(s.separator))
}

func (s *splitter) endsCell(c byte) bool {
	return c == '\n' || c == s.separator || s.separator == ' ' && c == '\t'
}

// quoted reads a cell in quotation marks. A mark that nothing closes at the end
// of a cell is an ordinary character, so that it cannot swallow the rows below.
func (s *splitter) quoted() (text string, ok bool) {
	if !strings.HasPrefix(s.rest, `"`) {
		return "", false
	}
	end := 1
	for {
		n := strings.IndexByte(s.rest[end:], '"')
		if n < 0 {
			return "", false
		}
		if end += n + 1; !strings.HasPrefix(s.rest[end:], `"`) {
			break
		}
		end++
	}
	after := s.rest[end:]
	if s.separator != ' ' {
		after = strings.TrimLeftFunc(after, s.isPadding)
	}
	if after != "" && !s.endsCell(after[0]) {
		return "", false
	}
	text, s.rest = strings.ReplaceAll(s.rest[1:end-1], `""`, `"`), after
	s.line += strings.Count(text, "\n")
	return text, true
}

// bare reads a cell without quotation marks. The comma of A{2,5}, x(2,4) or (C,T) does not end it,
// and a space does not end an expression with (?x).
func (s *splitter) bare() (text string) {
	end := 0
	for ; end < len(s.rest) && !s.endsCell(s.rest[end]); end++ {
		if c := s.rest[end]; c == '{' || c == '(' || c == '[' {
			inside := s.rest[end+1:]
			if n := len(inside) - len(strings.TrimLeft(inside, "0123456789ACGTU,")); n < len(inside) && strings.IndexByte("})]", inside[n]) >= 0 {
				end += n
			}
		}
	}
	if s.separator == ' ' && s.Syntax == motif.Regexp && spacedStart.MatchString(s.rest[:end]) {
		for end < len(s.rest) && s.rest[end] != '\n' {
			end++
		}
	}
	text, s.rest = s.rest[:end], s.rest[end:]
	return text
}

// spacedStart finds what lets an expression have spaces: the flag x, or a comment that is still open.
var spacedStart = regexp.MustCompile(`\(\?[imsU]*x|\(\?#[^)]*$`)

// joinGroups puts a motif together again that is printed with single spaces in it.
func (s *splitter) joinGroups(cells []string, gaps []bool) (joined []string) {
	for start := 0; start < len(cells); {
		end := start + 1
		for end < len(cells) && !gaps[end] {
			end++
		}
		for fields := cells[start:end]; len(fields) > 0; {
			n := s.motifFields(fields)
			text := strings.Join(fields[:n], " ")
			if n > 1 && s.newCell(text).kind < short {
				n, text = 1, fields[0]
			}
			joined, fields = append(joined, text), fields[n:]
		}
		start = end
	}
	return joined
}

// motifFields returns how many of fields, at least 1, belong with the first.
func (o *Options) motifFields(fields []string) int {
	n := 1
	switch {
	case len(fields) == 1 || o.Syntax == motif.Regexp:
		return 1
	case o.Syntax == motif.Prosite: // N - {P} - [ST]
		isElement := func(s string) bool {
			return !strings.Contains(s, "-") && (strings.ContainsAny(s, "[{(") || countOf(s, alphabet) == 1)
		}
		for n+1 < len(fields) && fields[n] == "-" && isElement(fields[n-1]) && isElement(fields[n+1]) {
			n += 2
		}
		return n
	}
	isEndMark := func(s string) bool {
		return strings.ContainsAny(s, "35") && !isAll(s, digits) && consistsOf(s, "35'′’-–")
	}
	size := func(i int) int {
		if i >= len(fields) {
			return 0
		}
		return len(o.groupLetters(fields[i]))
	}
	first := 0
	if isEndMark(fields[0]) && size(1) > 0 {
		first = 1
	}
	if size(first) < 3 && size(first+1) == 3 && isAll(fields[first], plainBases) { // G AAT TC
		first++
	}
	n = first + 1
	if width := size(first); width == 3 || width == 10 && size(first+1) == 10 && size(first+2) > 0 {
		for size(n) == width {
			n++
		}
		if last := size(n); last > 0 && (last <= width || last == 4 && isAll(fields[n], plainBases)) {
			n++
		}
	}
	if n < len(fields) && size(n-1) > 0 && isEndMark(fields[n]) && (isEndMark(fields[0]) || size(n+1) == 0) {
		n++
	}
	return n
}

// joinNames mends a table whose separator is the space and whose names hold spaces
// too. It shows in that the motif is now the second cell and now the third.
func (t *table) joinNames() {
	firstMotif := func(r *row) int {
		if i := slices.IndexFunc(r.cells, func(c cell) bool { return c.kind == sure }); i >= 0 {
			return i
		}
		return slices.IndexFunc(r.cells, func(c cell) bool { return c.kind == short })
	}
	places := map[int]bool{}
	for i := range t.rows {
		if n := firstMotif(&t.rows[i]); n > 0 && !t.rows[i].comment {
			places[n] = true
		}
	}
	if len(places) < 2 {
		return
	}
	for i := range t.rows {
		r := &t.rows[i]
		n := firstMotif(r)
		if n < 2 {
			continue
		}
		var words []string
		for _, c := range r.cells[:n] {
			words = append(words, c.text)
		}
		r.cells = slices.Replace(r.cells, 0, n, cell{text: strings.Join(words, " "), kind: prose})
	}
}
