package fastx

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// ParseBED reads the regions of BED, or of a format that begins like it, such as narrowPeak. It
// takes the record, start, end and name, which tabs, spaces, commas or semicolons may separate. It passes
// over comments, track and browser lines, and a first row of headings. A fault is an *Error.
// It works on up to so many goroutines.
func ParseBED(text string, workers int) ([]Region, error) {
	const leastPart = 32 << 10
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	lines := 0
	for line := range strings.Lines(text) {
		var cells bedCells
		if cells.read(line); !cells.isComment() && !cells.isHeading() {
			break
		}
		text, lines = text[len(line):], lines+1
	}

	parts := make([]bedPart, max(min(workers, len(text)/leastPart), 1))
	for i := range parts {
		size := len(text) / (len(parts) - i)
		rest, _, _ := strings.Cut(text[size:], "\n")
		size = min(size+len(rest)+1, len(text))
		parts[i].text, parts[i].linesBefore, text = text[:size], lines, text[size:]
		lines += strings.Count(parts[i].text, "\n")
	}
	// Each part fills its own stretch of one list, which has room for every line.
	room := make([]Region, lines+1)
	var parsing sync.WaitGroup
	for i := range parts[1:] {
		parsing.Go(func() { parts[i+1].parse(room) })
	}
	parts[0].parse(room)
	parsing.Wait()

	regions := parts[0].regions[:0]
	for _, part := range parts {
		if part.err != nil {
			return nil, part.err
		}
		regions = append(regions, part.regions...)
	}
	return regions, nil
}

// A bedPart is some whole lines, and what they give.
type bedPart struct {
	text        string
	linesBefore int
	regions     []Region
	err         error
}

func (p *bedPart) parse(room []Region) {
	regions, number := room[p.linesBefore:][:0], int64(p.linesBefore)
	var cells bedCells
	for line := range strings.Lines(p.text) {
		number++
		if cells.read(strings.TrimSuffix(line, "\n")); cells.isComment() {
			continue
		}
		regions = regions[:len(regions)+1]
		if err := cells.parse(&regions[len(regions)-1]); err != nil {
			p.err = &Error{number, err}
			break
		}
	}
	p.regions = regions
}

// bedCells are the first four cells of a line.
type bedCells [4]string

func (cells *bedCells) read(line string) {
	line = trimPadding(line)
	if !cells.cut(line, '\t') && !cells.cut(line, ';') && !cells.cut(line, ',') || strings.IndexByte(cells[0], ' ') >= 0 {
		*cells = bedCells{}
		copy(cells[:], strings.Fields(strings.ReplaceAll(line, `"`, "")))
	}
}

// cut takes the cells from a line, and reports whether the separator gives at least three.
func (cells *bedCells) cut(line string, separator byte) bool {
	for i := range cells {
		end := strings.IndexByte(line, separator)
		if end < 0 {
			cells[len(cells)-1] = ""
			cells[i] = trimPadding(line)
			return i >= 2
		}
		cells[i], line = trimPadding(line[:end]), line[end+1:]
	}
	return true
}

func trimPadding(s string) string {
	isPlain := func(c byte) bool { return '"' < c && c < utf8.RuneSelf }
	if s != "" && isPlain(s[0]) && isPlain(s[len(s)-1]) {
		return s
	}
	return strings.TrimFunc(s, isPadding)
}

func isPadding(r rune) bool { return r == '"' || r == '\uFEFF' || r == '\x1a' || unicode.IsSpace(r) }

func (cells *bedCells) isComment() bool {
	if cells[0] == "track" || cells[0] == "browser" {
		_, err := parseCoordinate(cells[1])
		return err != nil // or else a record has that name
	}
	return cells[0] == "" && *cells == bedCells{} || strings.HasPrefix(cells[0], "#")
}

func (cells *bedCells) isHeading() bool {
	start, end := strings.ToLower(cells[1]), strings.ToLower(cells[2])
	return strings.Contains(start, "start") && (strings.Contains(end, "end") || strings.Contains(end, "stop"))
}

func (cells *bedCells) parse(r *Region) (err error) {
	if cells[0] == "" || cells[2] == "" {
		return errors.New("a line of BED needs the name of a record, a start and an end")
	}
	if r.Record = cells[0]; cells[3] != "." {
		r.Name = cells[3]
	}
	if r.Start, err = parseCoordinate(cells[1]); err != nil {
		return fmt.Errorf("the start of a region of BED: %w", err)
	}
	if r.End, err = parseCoordinate(cells[2]); err != nil {
		return fmt.Errorf("the end of a region of BED: %w", err)
	}
	if r.End < r.Start {
		return fmt.Errorf("the region ends at %d, before its start at %d", r.End, r.Start)
	}
	return nil
}

// parseCoordinate also reads 1e+05, as R writes it, and 100.0, as pandas may.
func parseCoordinate(cell string) (int64, error) {
	const bits = 52
	if n, err := strconv.Atoi(cell); err == nil && cell[0] >= '0' && int64(n) < 1<<bits {
		return int64(n), nil
	}
	digits, _, _ := strings.Cut(strings.ToLower(cell), "e+")
	mayHaveThousands := strings.HasSuffix(cell, ".000")
	x, err := strconv.ParseFloat(cell, 64)
	if err != nil || strings.Trim(digits, "0123456789.") != "" || mayHaveThousands || x != math.Trunc(x) || x >= 1<<bits {
		return 0, fmt.Errorf("%.40q is not a plain whole number from 0 up", cell)
	}
	return int64(x), nil
}
