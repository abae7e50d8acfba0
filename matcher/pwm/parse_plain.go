package pwm

import (
	"slices"
	"strconv"
	"strings"
)

// A grid is the lines of one matrix.
type grid struct {
	first line // its header, if it has one
	name  string
	homer bool
	rows  []line
}

// An orientation says what a row of a grid stands for.
type orientation uint8

const (
	unclear orientation = iota
	rowPerBase
	rowPerPosition
)

func parsePlain(lines []line) (matrices []Matrix, err error) {
	var grids []grid
	for _, l := range lines {
		name, isHeader := strings.CutPrefix(l.text, ">")
		if isHeader || grids == nil {
			grids = append(grids, grid{first: l})
		}
		g := &grids[len(grids)-1]
		// HOMER's header has a consensus, a name and a threshold.
		switch cells := strings.Split(name, "\t"); {
		case !isHeader:
			g.rows = append(g.rows, l)
		case len(cells) >= 3 && isNumber(strings.TrimSpace(cells[2])):
			g.name, g.homer = cells[1], true
		default:
			g.name = name
		}
	}
	seen := map[orientation]bool{}
	for _, g := range grids {
		seen[g.orientation()] = true
	}
	for _, g := range grids {
		way := g.orientation()
		switch {
		case way != unclear:
		case seen[rowPerBase] == seen[rowPerPosition]:
			return nil, g.first.errorf("a matrix of four by four could have a row for each base or for each position; label its rows or its columns A, C, G and T")
		case seen[rowPerBase]:
			way = rowPerBase
		}
		read := g.readPositions
		if way == rowPerBase {
			read = g.readBases
		}
		counts, err := read()
		if err == nil {
			matrices, err = appendChecked(matrices, Matrix{g.name, counts}, g.first)
		}
		if err != nil {
			return nil, err
		}
	}
	return matrices, nil
}

// columnLabels reports whether the first row is such as "A C G T" or "Pos A C G T".
func (g *grid) columnLabels() (order, bool) {
	if len(g.rows) == 0 || len(g.rows[0].fields) > 5 {
		return alphabetical, false
	}
	fields := g.rows[0].fields
	if o, ok := orderOf(fields[max(len(fields)-4, 0):]); ok {
		return o, true
	}
	return alphabetical, false
}

func (l line) isLabelled() bool { return len(l.fields[0]) == 1 && baseOf[l.fields[0][0]%128] != noBase }

func (g *grid) orientation() orientation {
	_, labelled := g.columnLabels()
	switch {
	case labelled || g.homer || len(g.rows) == 0:
		return rowPerPosition
	case slices.ContainsFunc(g.rows, line.isLabelled) || len(g.rows[0].fields) != 4:
		return rowPerBase
	case len(g.rows) != 4:
		return rowPerPosition
	}
	return unclear
}

func (g *grid) readPositions() (counts [][4]float64, err error) {
	rows := g.rows
	o, labelled := g.columnLabels()
	if labelled {
		rows = rows[1:]
	}
	for i, row := range rows {
		fields := row.fields
		if n, err := strconv.Atoi(fields[0]); labelled && len(fields) == 5 && err == nil && (n == i || n == i+1) {
			fields = fields[1:] // the number of the position
		}
		position, err := row.position(fields, o)
		if err != nil {
			return nil, err
		}
		counts = append(counts, position)
	}
	return counts, nil
}

func (g *grid) readBases() (counts [][4]float64, err error) {
	var labels []string
	var rows [][]float64
	for _, row := range g.rows {
		fields := row.fields
		if row.isLabelled() {
			labels, fields = append(labels, fields[0]), fields[1:]
		}
		numbers, err := row.numbers(fields)
		if err != nil {
			return nil, err
		}
		if rows = append(rows, numbers); len(numbers) != len(rows[0]) {
			return nil, row.errorf("the row has %d numbers, but the first has %d", len(numbers), len(rows[0]))
		}
	}
	o, labelled := orderOf(labels)
	switch {
	case len(rows) != 4:
		return nil, g.first.errorf("a matrix needs four rows or four columns, for A, C, G and T; this one has %d rows of %d", len(rows), len(rows[0]))
	case labels == nil:
		o = alphabetical
	case !labelled:
		return nil, g.first.errorf("the rows are not labelled A, C, G and T")
	}
	counts = make([][4]float64, len(rows[0]))
	for i, row := range rows {
		for position, count := range row {
			counts[position][o[i]] = count
		}
	}
	return counts, nil
}
