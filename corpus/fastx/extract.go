package fastx

import (
	"fmt"
	"slices"

	"github.com/glush/glush/internal/seqfile"
	"github.com/glush/glush/internal/spool"
)

// An extractor takes regions out of an input that must be read from end to end. It passes on
// one region at a time, and meanwhile holds the letters that later ones overlap.
type extractor struct {
	Options

	source block // of whole records, with no overlap
	batch  Batch
	parts  []Part // of batch, which are yet to be taken
	ended  bool   // source has no more
	fault  error  // of source, after parts

	// The record that is being read.
	open, complete bool
	id             []byte
	protein        bool
	length         int64 // so far
	todo           queue // its regions that are yet to be finished
	done           int64 // letters of the first, which earlier pieces have
	held           spool.Spool
	heldFrom       int64 // the place in the record of the first letter held
}

func newExtractor(source block, opts Options) *extractor {
	const inMemory = 16 << 20
	return &extractor{Options: opts, source: source, held: spool.Spool{Limit: inMemory}}
}

func (e *extractor) NewBlock() seqfile.Block { return &extractedBlock{extractor: e} }

type extractedBlock struct {
	extractor *extractor
	letters   []byte
	pieces    []seqfile.Piece
	err       error
}

func (b *extractedBlock) Decode() {}

func (b *extractedBlock) Pieces() ([]seqfile.Piece, error) { return b.pieces, b.err }

func (b *extractedBlock) Read() (size int, last bool) {
	const mostBlocks = 8 // of the source
	e := b.extractor
	b.letters, b.pieces = slices.Grow(b.letters[:0], e.BlockSize), b.pieces[:0]
	for b.err == nil && len(b.letters)+len(b.pieces) < e.BlockSize && size < mostBlocks*e.BlockSize {
		switch {
		case e.canPassOn():
			b.err = b.addPiece()
		case len(e.parts) > 0:
			b.err = e.take(&e.parts[0])
			e.parts = e.parts[1:]
		case e.ended || e.fault != nil:
			b.err = e.fault
			return size, true
		default:
			e.ended = e.source.claim()
			e.source.prepare(&e.batch)
			e.fault = e.source.fill(&e.batch)
			e.parts, size = e.batch.Parts, size+e.batch.Bytes
		}
	}
	if b.err != nil {
		b.err = fmt.Errorf("holding overlapping regions in a temporary file: %w", b.err)
	}
	return size, b.err != nil
}

// canPassOn reports whether the first region to do has letters that have been read, or will get no more.
func (e *extractor) canPassOn() bool {
	return !e.todo.isEmpty() && (e.complete || e.todo.stretches[0].start+e.done < e.length)
}

// addPiece passes on as much of the first region to do as there is.
func (b *extractedBlock) addPiece() error {
	e := b.extractor
	region := e.todo.stretches[0]
	end := min(region.end, e.length)
	from := min(region.start+e.done, end)
	to := min(from+int64(e.BlockSize-len(b.letters)), end)
	letters := b.letters[len(b.letters):][:to-from]
	if len(letters) > 0 {
		if _, err := e.held.ReadAt(letters, from-e.heldFrom); err != nil {
			return err
		}
	}
	finished := to == region.end || e.complete && to == end
	b.letters = b.letters[:len(b.letters)+len(letters)]
	b.pieces = append(b.pieces, seqfile.Piece{Header: e.id, Letters: letters, Last: finished, Protein: e.protein, Region: e.todo.indexes[0]})
	if e.done += to - from; finished {
		e.todo.pop()
		e.done = 0
	}
	return nil
}

// take holds the letters of the next part that some region needs.
func (e *extractor) take(p *Part) error {
	letters := e.batch.Text[p.From:p.To]
	if len(letters) == 0 && !p.Last {
		return nil // Its header may be unfinished.
	}
	if !e.open {
		e.id, e.protein, e.length, e.heldFrom = slices.Clone(p.ID()), p.Protein, 0, 0
		e.todo = e.Regions.queueOn(string(e.id))
		e.held.Reset()
	}
	start := e.length
	e.open, e.complete, e.length = !p.Last, p.Last, start+int64(len(letters))
	if e.complete {
		e.SawRecord(string(e.id), e.length)
	}
	needed := e.length // from here on
	if todo := e.todo.stretches; len(todo) > 1 {
		needed = min(needed, todo[0].start+e.done, todo[1].start)
	} else if len(todo) == 1 {
		needed = min(needed, todo[0].start+e.done)
	}
	if err := e.dropBefore(needed); err != nil {
		return err
	}
	_, err := e.held.Write(letters[max(needed-start, 0):])
	return err
}

// dropBefore lets go of the letters before a place, if that leaves few enough to move.
func (e *extractor) dropBefore(place int64) error {
	left := max(e.heldFrom+e.held.Len()-place, 0)
	if left > min(e.held.Len()/2, int64(e.held.Limit)) {
		return nil
	}
	kept := make([]byte, left)
	if left > 0 {
		if _, err := e.held.ReadAt(kept, place-e.heldFrom); err != nil {
			return err
		}
	}
	e.held.Reset()
	e.heldFrom = place
	_, err := e.held.Write(kept)
	return err
}
