package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

const (
	maxColumns = 16384    // Excel's own limit
	maxCells   = 32 << 20 // of a workbook, with the empty ones before a filled one
)

// NoResult stands for a formula that was saved without its result.
const NoResult = "#FORMULA!"

// A richText is plain, or in runs that differ in font. Phonetic runs are no part of it.
type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (t *richText) String() string { return unescape(t.Plain + strings.Join(t.Runs, "")) }

// unescape decodes _x000D_ and its like, which stand for characters that XML cannot hold.
func unescape(s string) string {
	const width = len("_x000D_")
	if !strings.Contains(s, "_x") {
		return s
	}
	var out strings.Builder
	for s != "" {
		if len(s) >= width && s[:2] == "_x" && s[width-1] == '_' {
			if r, err := strconv.ParseUint(s[2:width-1], 16, 16); err == nil {
				out.WriteRune(rune(r))
				s = s[width:]
				continue
			}
		}
		out.WriteByte(s[0])
		s = s[1:]
	}
	return out.String()
}

// each decodes the elements of a name one by one, so that no part is held whole.
func each[T any](d *xml.Decoder, name string, visit func(*T) error) error {
	for empty := true; ; empty = false {
		token, err := d.Token()
		if err == io.EOF && !empty {
			return nil
		} else if err != nil {
			return err
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == name {
			var element T
			if err := d.DecodeElement(&element, &start); err != nil {
				return err
			}
			if err := visit(&element); err != nil {
				return err
			}
		}
	}
}

func (b *book) readShared(d *xml.Decoder) error {
	return each(d, "si", func(t *richText) error {
		b.shared = append(b.shared, t.String())
		return nil
	})
}

// A storedRow may leave out its number, and a cell its place: they then follow the one before.
type storedRow struct {
	Number int          `xml:"r,attr"`
	Cells  []storedCell `xml:"c"`
}

type storedCell struct {
	Place   string    `xml:"r,attr"` // such as B7
	Type    string    `xml:"t,attr"`
	Value   string    `xml:"v"`
	Inline  richText  `xml:"is"`
	Formula *struct{} `xml:"f"`
}

func (b *book) readRows(d *xml.Decoder, s *Sheet) error {
	number := 0
	return each(d, "row", func(stored *storedRow) error {
		number = max(number+1, min(stored.Number, maxCells))
		cells, err := b.cells(stored)
		if err != nil {
			return fmt.Errorf("row %d: %w", number, err)
		}
		if len(cells) > 0 {
			s.Rows = append(s.Rows, Row{number, cells})
		}
		return nil
	})
}

func (b *book) cells(row *storedRow) (cells []string, err error) {
	column := 0 // from 1
	for i := range row.Cells {
		c := &row.Cells[i]
		next := column + 1
		if c.Place != "" {
			next = columnOf(c.Place)
		}
		if next <= column || next > maxColumns {
			return nil, fmt.Errorf("cell %.20q is out of place", c.Place)
		}
		column = next
		text, err := b.text(c)
		if err != nil {
			return nil, err
		}
		if text != "" {
			cells = append(cells, make([]string, column-len(cells))...)
			cells[column-1] = text
		}
	}
	if b.room -= len(cells); b.room < 0 {
		return nil, errors.New("there are too many cells")
	}
	return cells, nil
}

// columnOf returns 28 for AB7.
func columnOf(place string) (column int) {
	for _, c := range []byte(strings.ToUpper(place)) {
		if c < 'A' || c > 'Z' || column > maxColumns {
			break
		}
		column = 26*column + int(c-'A') + 1
	}
	return column
}

func (b *book) text(c *storedCell) (string, error) {
	switch {
	case c.Type == "inlineStr":
		return c.Inline.String(), nil
	case c.Value == "" && c.Formula != nil && c.Type != "str":
		return NoResult, nil
	case c.Type != "s" || c.Value == "":
		return unescape(c.Value), nil
	}
	i, err := strconv.Atoi(strings.TrimSpace(c.Value))
	if err != nil || i < 0 || i >= len(b.shared) {
		return "", fmt.Errorf("cell %.20q names a text that is missing", c.Place)
	}
	return b.shared[i], nil
}
