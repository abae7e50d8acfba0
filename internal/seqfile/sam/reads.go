// Package sam reads SAM and BAM, and gives their reads as samtools fasta does:
// primary records that have a sequence, in the orientation in which they were
// sequenced, with /1 and /2 after the names of a pair.
//
// Only the name, flags and sequence of a record are decoded, which is why no general
// library is used: those build every field of every record, on one thread.
package sam

import (
	"bytes"
	"errors"
	"slices"

	"github.com/glush/glush/internal/pages"
	"github.com/glush/glush/internal/seqfile"
)

// Flags of a record.
const (
	paired        = 0x1
	reversed      = 0x10
	firstOfPair   = 0x40
	secondOfPair  = 0x80
	secondary     = 0x100
	supplementary = 0x800
)

func isPrimary(flags uint16) bool { return flags&(secondary|supplementary) == 0 }

// codes has the letter for each of BAM's four-bit codes, whose bits are A, C, G and T.
// So the complement of a code is its bits in reverse.
const (
	codes       = "=ACMGRSVTWYHKDBN"
	complements = "=TGKCYSBAWRDMHVN"
)

var errEquals = errors.New("has '=' for the bases that equal the reference, and so cannot be searched without it")

// reads collects the reads of a block.
type reads struct {
	text   []byte // names and letters; it never moves while a block is decoded
	pieces []seqfile.Piece
	err    error
}

// reset makes room for so many bytes of names and letters.
func (r *reads) reset(room int) {
	if cap(r.text) < room {
		r.text = pages.Make(room + room/8)
	}
	r.text, r.pieces = r.text[:0], r.pieces[:0]
}

// add appends a read, and returns its letters for the caller to fill in.
func (r *reads) add(name []byte, flags uint16, length int) []byte {
	start := len(r.text)
	r.text = append(r.text, name...)
	switch flags & (paired | firstOfPair | secondOfPair) {
	case paired | firstOfPair:
		r.text = append(r.text, "/1"...)
	case paired | secondOfPair:
		r.text = append(r.text, "/2"...)
	}
	middle := len(r.text)
	r.text = r.text[:middle+length]
	r.pieces = append(r.pieces, seqfile.Piece{})
	piece := &r.pieces[len(r.pieces)-1] // Filled in place, it is not copied.
	piece.Header, piece.Letters, piece.Last = r.text[start:middle], r.text[middle:], true
	return piece.Letters
}

// A pairing puts the first read of a pair before the second where the two are
// neighbours, as samtools does. Sorting by position can have them the other way round.
type pairing struct {
	held *seqfile.Piece // a read that ended the last block, whose mate may begin the next
}

// order arranges the reads of the next block. Unless that is the last, it may hold one back.
func (p *pairing) order(pieces []seqfile.Piece, last bool) []seqfile.Piece {
	if p.held != nil {
		pieces, p.held = slices.Insert(pieces, 0, *p.held), nil
	}
	for i := 0; i < len(pieces); i++ {
		first := &pieces[i]
		switch {
		case i+1 < len(pieces) && !mayBeMates(first.Header, pieces[i+1].Header):
		case i+1 < len(pieces) && areMates(first.Header, pieces[i+1].Header):
			i++
		case i+1 < len(pieces) && areMates(pieces[i+1].Header, first.Header):
			pieces[i], pieces[i+1] = pieces[i+1], pieces[i]
			i++
		case i+1 == len(pieces) && !last && (bytes.HasSuffix(first.Header, []byte("/1")) || bytes.HasSuffix(first.Header, []byte("/2"))):
			p.held = &seqfile.Piece{Header: bytes.Clone(first.Header), Letters: bytes.Clone(first.Letters), Last: true}
			return pieces[:i]
		}
	}
	return pieces
}

// mayBeMates is a quick test of the last characters before the /1, in which neighbours mostly differ.
func mayBeMates(a, b []byte) bool {
	const tail = len("1234/1")
	return len(a) < tail || len(b) < tail || [4]byte(a[len(a)-tail:]) == [4]byte(b[len(b)-tail:])
}

// areMates reports whether the names are NAME/1 and NAME/2.
func areMates(first, second []byte) bool {
	n := len(first) - 1
	return n > 0 && len(second) == n+1 && first[n-1] == '/' && first[n] == '1' && second[n] == '2' && bytes.Equal(first[:n], second[:n])
}
