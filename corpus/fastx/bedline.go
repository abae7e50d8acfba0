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

// bedCells are the first four cells of a line.
type bedCells [4]string

// whiteSpace stands for the separator that is any run of it.
const whiteSpace = ' '

func (cells *bedCells) read(line string) {
	line = trimPadding(line)
	if cells.split(line); cells[1] == "" && strings.HasPrefix(line, `"`) && cells[2] == "" {
		cells.split(cells[0]) // A spreadsheet has quoted the whole line.
	}
}

func (cells *bedCells) split(line string) {
	if cells.cut(line, '\t') && strings.IndexByte(cells[0], ' ') < 0 {
		return
	}
	separators := ";,"
	if i := strings.IndexAny(line, separators); i >= 0 && line[i] == ',' {
		separators = ",;" // A name may have the other.
	}
	for _, separator := range []byte(separators) {
		if cells.cut(line, separator) && strings.IndexByte(cells[0], ' ') < 0 {
			return
		}
	}
	cells.cut(line, whiteSpace)
}

// cut takes the cells from a line, and reports whether the separator gives at least three.
func (cells *bedCells) cut(line string, separator byte) bool {
	for i := range cells {
		end := endOfCell(line, separator)
		if end < 0 {
			cells[i] = unquote(trimPadding(line))
			clear(cells[i+1:])
			return i >= 2
		}
		cells[i] = unquote(trimPadding(line[:end]))
		if separator == whiteSpace {
			line = trimPadding(line[end:])
		} else {
			line = line[end+1:]
		}
	}
	return true
}

// endOfCell returns the index of the first separator that is not within a quoted cell, or -1.
func endOfCell(line string, separator byte) int {
	quoted := 0
	if line != "" && line[0] <= '"' {
		// A quote within is doubled, which looks like the end of one quotation and the start of the next.
		for rest := strings.TrimLeft(line, " "); strings.HasPrefix(rest, `"`); {
			_, after, closed := strings.Cut(rest[1:], `"`)
			if !closed {
				break
			}
			rest, quoted = after, len(line)-len(after)
		}
	}
	var end int
	if separator == whiteSpace {
		end = strings.IndexFunc(line[quoted:], unicode.IsSpace)
	} else {
		end = strings.IndexByte(line[quoted:], separator)
	}
	if end < 0 {
		return -1
	}
	return quoted + end
}

func unquote(cell string) string {
	if len(cell) < 2 || cell[0] != '"' || cell[len(cell)-1] != '"' {
		return cell
	}
	return trimPadding(strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`))
}

func trimPadding(s string) string {
	isPlain := func(c byte) bool { return ' ' < c && c < utf8.RuneSelf }
	if s != "" && isPlain(s[0]) && isPlain(s[len(s)-1]) {
		return s
	}
	return strings.TrimFunc(s, isPadding)
}

func isPadding(r rune) bool { return r == '\uFEFF' || r == '\x1a' || unicode.IsSpace(r) }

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

// A fourthColumn is what follows the end of a region.
type fourthColumn uint8

const (
	nameColumn  fourthColumn = iota
	widthColumn              // as R's GRanges and MACS's tables have. It tells whether starts count from 1
	otherColumn
)

// fourthColumn returns what a row of headings says of it.
func (cells *bedCells) fourthColumn() fourthColumn {
	switch strings.ToLower(cells[3]) {
	case "width", "length", "size":
		return widthColumn
	case "score", "strand":
		return otherColumn
	}
	return nameColumn
}

func (cells *bedCells) parse(r *Region, fourth fourthColumn) (err error) {
	if cells[0] == "" || cells[2] == "" {
		return errors.New("a line of BED needs the name of a record, a start and an end")
	}
	if r.Record = cells[0]; fourth == nameColumn && cells[3] != "." {
		r.Name = cells[3]
	}
	if r.Start, err = parseCoordinate(cells[1]); err != nil {
		return fmt.Errorf("the start of a region of BED: %w", err)
	}
	if r.End, err = parseCoordinate(cells[2]); err != nil {
		return fmt.Errorf("the end of a region of BED: %w", err)
	}
	if fourth == widthColumn && r.Start > 0 {
		if width, err := parseCoordinate(cells[3]); err == nil && width == r.End-r.Start+1 {
			r.Start--
		}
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
	if err != nil || strings.Trim(digits, "0123456789.") != "" || mayHaveThousands || x != math.Trunc(x) {
		return 0, fmt.Errorf("%.40q is not a plain whole number from 0 up", cell)
	}
	if x >= 1<<bits {
		return 0, fmt.Errorf("%.40q is too large; it must be under 2^%d", cell, bits)
	}
	return int64(x), nil
}
