package fastx

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// ParseBED reads the regions of BED, or of a format that begins like it, such as narrowPeak. It
// takes the record, start, end and name, which tabs, spaces, commas or semicolons may separate. It passes
// over comments, track and browser lines, and a first row of headings. A fault is an *Error.
func ParseBED(text string) ([]Region, error) {
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	regions, number := make([]Region, 0, strings.Count(text, "\n")+1), int64(0)
	var cells bedCells
	for line := range strings.SplitSeq(text, "\n") {
		number++
		cells.read(line)
		if cells.isComment() || len(regions) == 0 && cells.isHeading() {
			continue
		}
		regions = append(regions, Region{})
		if err := cells.parse(&regions[len(regions)-1]); err != nil {
			return nil, &Error{number, err}
		}
	}
	return regions, nil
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
