package pwm

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Parse reads the matrices of a file, whose format is known by its content:
//
//   - MEME's, whose frequencies become counts by nsites, or else by MEME's default of 20;
//   - TRANSFAC;
//   - JASPAR's and HOMER's, in which a line that begins with '>' heads each matrix;
//   - four rows or four columns of numbers, for A, C, G and T unless they are labelled.
//
// A matrix of four by four is an error unless labels, or the other matrices of the file,
// show which way it lies. One that has no name in the file is given none.
func Parse(text string) ([]Matrix, error) {
	if strings.IndexByte(text, 0) >= 0 {
		return nil, errors.New("it is not text")
	}
	var lines []line
	number := 0
	for text := range strings.SplitSeq(strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text), "\n") {
		number++
		text = strings.TrimFunc(text, isBlank)
		if fields := fieldsOf(text); len(fields) > 0 && text[0] != '#' {
			lines = append(lines, line{number, text, fields})
		}
	}
	parse := parsePlain
	if slices.ContainsFunc(lines, line.opensMEMEMatrix) || len(lines) > 0 && lines[0].fields[0] == "MEME" {
		parse = parseMEME
	} else if slices.ContainsFunc(lines, line.opensTransfacMatrix) {
		parse = parseTransfac
	}
	matrices, err := parse(lines)
	if err == nil && len(matrices) == 0 {
		err = errors.New("it holds no matrix")
	}
	return matrices, err
}

// A line is one that is neither blank nor a comment.
type line struct {
	number int
	text   string
	fields []string
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\x1a' }

// fieldsOf cuts a line at white space and at the signs that formats put around numbers.
// A comma between digits separates only where nothing else does: it may be a decimal comma.
func fieldsOf(text string) []string {
	fields := strings.FieldsFunc(strings.ReplaceAll(text, `"`, ""), func(r rune) bool { return isBlank(r) || strings.ContainsRune("[]|;:", r) })
	if len(fields) == 1 {
		return strings.FieldsFunc(fields[0], func(r rune) bool { return r == ',' })
	}
	for i := range fields {
		fields[i] = strings.Trim(fields[i], ",")
	}
	return slices.DeleteFunc(fields, func(field string) bool { return field == "" })
}

func (l line) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", l.number, fmt.Errorf(format, args...))
}

func isNumber(field string) bool {
	_, err := strconv.ParseFloat(field, 64)
	return err == nil
}

// numbers converts some fields of the line.
func (l line) numbers(fields []string) ([]float64, error) {
	numbers := make([]float64, len(fields))
	for i, field := range fields {
		var err error
		if numbers[i], err = strconv.ParseFloat(field, 64); err != nil {
			return nil, l.errorf("%.40q stands where a number should, such as 12 or 0.25", field)
		}
	}
	return numbers, nil
}

// An order has the base of each of four rows or columns.
type order [4]int

var alphabetical = order{0, 1, 2, 3}

// orderOf reports whether labels name each base once.
func orderOf(labels []string) (o order, ok bool) {
	seen := 0
	for i, label := range labels {
		if len(labels) != len(o) || len(label) != 1 || baseOf[label[0]%128] == noBase {
			return o, false
		}
		o[i] = int(baseOf[label[0]%128])
		seen |= 1 << o[i]
	}
	return o, seen == 15
}

// position converts the fields of a line that has the four numbers of one position.
func (l line) position(fields []string, o order) (counts [4]float64, err error) {
	numbers, err := l.numbers(fields)
	if err == nil && len(numbers) != len(counts) {
		err = l.errorf("a position needs 4 numbers, for A, C, G and T, not %d", len(numbers))
	}
	for i := 0; err == nil && i < len(counts); i++ {
		counts[o[i]] = numbers[i]
	}
	return counts, err
}

// appendChecked appends a matrix that begins at a line.
func appendChecked(matrices []Matrix, m Matrix, first line) ([]Matrix, error) {
	m.Name = strings.Join(strings.FieldsFunc(m.Name, func(r rune) bool { return r <= ' ' }), " ")
	if err := m.check(); err != nil {
		return nil, first.errorf("matrix %.80q: %w", m.Name, err)
	}
	return append(matrices, m), nil
}
