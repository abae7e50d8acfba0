package split

import (
	"cmp"
	"slices"
)

// A Span is content that can be searched on its own.
type Span struct {
	Whole bool // it is all of the file, to be decoded as glush does

	Stored       int64 // where reading begins; no two spans of a file have the same
	StoredLength int64 // up to where it does for the next
	Skip, Length int64 // content to pass over, in BGZF, and then to search
	Offset       int64 // of that in the text, which has no byte-order mark

	// For FASTA, as in fastx.Options.
	Resume, Suspend bool
	ID              []byte // of the record that is resumed
	Letters         int64  // of it, before the span
}

// Plan returns the spans of a file, in order, from all its cells, in any order.
func (l Layout) Plan(cells []Cell) []Span {
	whole := []Span{{Whole: true, StoredLength: l.Size}}
	slices.SortFunc(cells, func(a, b Cell) int { return cmp.Compare(a.Start, b.Start) })
	var stored, length int64
	for _, c := range cells {
		if c.Irregular || c.Start != stored {
			return whole
		}
		stored, length = c.End, length+c.Length
	}
	if l.Format == Whole || stored != l.Size {
		return whole
	}

	spans := []Span{l.spanAt(0, 0, l.Mark)}
	var place fastaPlace
	var offset int64 // of the cell in the content
	for i := range cells {
		c := &cells[i]
		next, usable := l.spanAt(c.Start, offset, c.Cut.Begin), i > 0 && c.HasCut && offset+c.Cut.Begin < length
		if l.Format == FASTA {
			usable = place.admit(c, &next) && usable
			if !place.pass(c) {
				return whole
			}
		}
		if last := &spans[len(spans)-1]; usable && next.Offset > last.Offset {
			last.Length = offset + c.Cut.End - l.Mark - last.Offset
			last.StoredLength, last.Suspend = next.Stored-last.Stored, next.Resume
			spans = append(spans, next)
		}
		offset += c.Length
	}
	if len(spans) == 1 {
		return whole
	}
	last := &spans[len(spans)-1]
	last.Length, last.StoredLength = length-l.Mark-last.Offset, l.Size-last.Stored
	return spans
}

// spanAt returns the span that begins so far into the content of a cell.
func (l Layout) spanAt(cellStored, cellContent, begin int64) Span {
	s := Span{Stored: cellStored + begin, Offset: cellContent + begin - l.Mark}
	if l.BGZF {
		s.Stored, s.Skip = cellStored, begin
	}
	return s
}

// A fastaPlace is the state of FASTA between two segments.
type fastaPlace struct {
	inRecord bool
	id       []byte
	letters  int64
	aside    bool
}

// admit reports whether the cut of the next cell is real, and tells s its record.
func (p fastaPlace) admit(c *Cell, s *Span) bool {
	if c.Cut.InHead && p.aside {
		return false
	}
	if !c.Cut.InHead && !p.aside {
		p.add(&c.Head)
	}
	if c.Cut.InRecord {
		s.Resume, s.ID, s.Letters = true, p.id, p.letters+c.Cut.Letters
	}
	return p.inRecord
}

// pass moves to the end of a cell, and reports whether it could be followed.
func (p *fastaPlace) pass(c *Cell) bool {
	return (p.aside || p.add(&c.Head)) && (!c.LineEnds || p.add(&c.Rest))
}

func (p *fastaPlace) add(s *Segment) bool {
	// Letters above the first header may be a title or sequence; fastx decides.
	ok := !s.Irregular && (p.inRecord || s.Leading == 0)
	if s.HasHeader {
		*p = fastaPlace{inRecord: true, id: s.ID}
	}
	p.letters, p.aside = p.letters+s.Letters, s.Aside
	return ok
}
