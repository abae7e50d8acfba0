// Package seqfile is what package fastx and the readers of its other formats agree
// on. The readers are in the packages below this one.
//
// A format is read in blocks, each in three steps. Read takes the block from the
// input, and does no more than find where it may end. Decode turns it into letters,
// which is most of the work, on any thread. Pieces hands them over, in the order of
// the input, and so can deal with what spans two blocks.
package seqfile

import (
	"fmt"
	"iter"
)

// A Reader makes the blocks for one input.
type Reader interface {
	NewBlock() Block
}

// A Block is a buffer for a stretch of input. It is used again and again.
type Block interface {
	// Read takes the next stretch, and returns its size in bytes. Calls do not
	// overlap. After a fault in the input, last is true and Pieces has the error.
	Read() (size int, last bool)
	// Decode may run beside any step of another block.
	Decode()
	// Pieces returns what precedes the first fault, if any, valid until the next
	// Read. Calls do not overlap, and come in the order of those of Read.
	Pieces() ([]Piece, error)
}

// A File is an input whose bytes can be claimed in order, and fetched side by side.
type File interface {
	// ReadLater claims the next len(p) bytes, and returns what fills p with them, on
	// any thread. It returns nil, and claims nothing, if they must be read now.
	ReadLater(p []byte) (load func() error)
}

// A Piece is a record, or as much of one as lies in a block. Only the last piece of a
// block may leave its record open, and the first of the next then goes on with it.
type Piece struct {
	Header  []byte // begins with the record's ID, if the piece has letters or is Last
	Letters []byte
	Raw     []byte // the input as it stands, if the format is a text of whole records
	Last    bool   // the record ends here

	Circular, Protein bool // the record says so; known once the piece has letters

	Region int32 // which one it is, if regions are read in place of records
}

// A LineError is a fault in a text.
type LineError struct {
	Line int64 // counted from 1
	Err  error
}

func (e *LineError) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }
func (e *LineError) Unwrap() error { return e.Err }

// An Index gives any stretch of the records of a file, without reading the rest.
type Index interface {
	// Names returns those of the records, in the order in which they are stored.
	Names() []string
	// Open returns the nth record, of which only letters within the wanted stretches [from, to)
	// will be asked for. Calls may overlap.
	Open(n int, wanted iter.Seq2[int64, int64]) (Record, error)
}

// A Record is one of an Index. It is safe for concurrent use.
type Record interface {
	Len() int64
	// Place returns the bytes [first, end) of the file that hold the letters [from, to).
	Place(from, to int64) (first, end int64)
	// AppendLetters appends the letters [from, to). stored is what the file has of their Place.
	AppendLetters(dst, stored []byte, from, to int64) ([]byte, error)
}
