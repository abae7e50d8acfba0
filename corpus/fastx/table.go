package fastx

import (
	"bytes"
	"errors"
)

var errTable = errors.New(`a table of names and sequences is not FASTA; convert it, as with seqkit tab2fx or awk '{print ">" $1 "\n" $2}'`)

const (
	leastInTable = 6  // letters by which a cell is known for a sequence beside a name
	groupSize    = 10 // the most letters that sequence is usually printed with between spaces
)

// isTableRow tells a name and a sequence, in either order, from a line of sequence
// that is printed in groups. Groups are all sequence, and never grow along the line.
func isTableRow(line []byte, protein bool) bool {
	line, _, _ = bytes.Cut(line, []byte(" ;")) // a comment
	cells := bytes.FieldsFunc(line, func(r rune) bool { return r == ' ' || r == '\t' || r == ',' || r == ';' || r == '"' })
	longest, named := 0, false
	for _, cell := range cells {
		var c census
		c.add(cell)
		if c.other == 0 && (protein || 10*c.bases >= 9*len(cell)) {
			longest = max(longest, len(cell))
		}
		named = named || c.other > 0 || !protein && (c.residues > 0 || 2*c.codes >= len(cell))
	}
	switch {
	case len(cells) < 2 || longest < leastInTable:
		return false
	case bytes.ContainsAny(line, ",;"):
		return !protein || longest > groupSize
	case bytes.Contains(line, []byte("\t")):
		return named || len(cells[0]) != len(cells[1])
	case longest > groupSize:
		return named || len(cells[0]) < len(cells[1])
	}
	return named && !protein && len(cells) == 2
}

// isHeaderWithSequence knows ">name<TAB>sequence", which is what paste makes of FASTA.
func isHeaderWithSequence(line []byte) bool {
	tab := bytes.LastIndexByte(line, '\t')
	var c census
	c.add(line[tab+1:])
	return line[0] == '>' && tab >= 0 && c.bases >= 16 && c.other+c.spaces+c.residues == 0
}
