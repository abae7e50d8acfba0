package input

import (
	"bytes"
	"math"

	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/internal/simd/bytescan"
)

// deliver hands over the lines that end in k, in order.
func (s *scan[R]) deliver(k *rawChunk[R]) error {
	if s.isLent && len(s.seam) > 0 && (!k.read.Mapped || k.read.Skipped > 0) {
		if err := s.guarded(s.seam, func() error { s.copySeam(nil); return nil }); err != nil {
			return err
		}
	}
	if k.read.Mapped {
		return s.guarded(k.read.Data, func() error { return s.deliverChunk(k) })
	}
	return s.deliverChunk(k)
}

func (s *scan[R]) deliverChunk(k *rawChunk[R]) error {
	if k.read.Skipped > 0 && !s.nulEndsLine() {
		if err := s.breakSeam(k, k.offset-k.read.Skipped); err != nil {
			return err
		}
	}
	from := 0
	if k.nul >= 0 && !s.binary.Load() {
		if k.offset > 0 || k.nul >= BinaryHead {
			from = bytes.LastIndexByte(k.read.Data[:k.nul], s.Terminator) + 1
		}
		if from > 0 {
			s.search(k, 0, from, false)
			if err := s.deliverPart(k, 0, from); err != nil {
				return err
			}
		}
		s.firstNUL = k.offset + int64(k.nul)
		s.binary.Store(true)
	}
	if !k.searched {
		s.search(k, from, len(k.read.Data), true)
	}
	if err := s.deliverPart(k, from, len(k.read.Data)); err != nil {
		return err
	}
	switch {
	case k.read.Err != nil:
		return k.read.Err
	case k.read.Last:
		return errEnd
	}
	return nil
}

// deliverPart delivers k.read.Data[from:to], which holds k.block: the end of the seam,
// the block, and the start of the next seam.
func (s *scan[R]) deliverPart(k *rawChunk[R], from, to int) error {
	start := int(k.block.Offset - k.offset)
	end := start + len(k.block.Data)
	terminated := start > from && k.read.Data[start-1] == s.Terminator
	if err := s.extendSeam(k, from, start, terminated || k.read.Last); err != nil {
		return err
	}
	if start < end {
		k.block.Binary, k.block.NUL = s.binary.Load(), s.firstNUL
		if err := s.handler.Deliver(&k.block, &k.result); err != nil {
			return err
		}
	}
	return s.extendSeam(k, end, to, false)
}

// extendSeam adds k.read.Data[from:to] to the unfinished line, and delivers the line if
// this completes it.
func (s *scan[R]) extendSeam(k *rawChunk[R], from, to int, complete bool) error {
	piece := k.read.Data[from:to]
	if len(piece) == 0 && (!complete || len(s.seam) == 0 && !s.overlong) {
		return nil
	}
	length := len(piece)
	if length > 0 && piece[length-1] == s.Terminator {
		length--
	}
	offset := k.offset + int64(from)
	if s.overlong || length > s.longestLine()-len(s.seam) || s.outgrowsWithNUL(piece) {
		if err := s.breakSeam(k, offset); err != nil {
			return err
		}
		s.overlong = !complete
		return s.handler.DeliverPiece(s.seamBlock(k, piece, offset), complete)
	}

	if k.read.Mapped && (s.isLent || len(s.seam) == 0) && len(s.seam)+len(piece) <= longestLent && mechanism.LentSeams.Use() {
		s.seam, s.isLent = k.read.Stretch.Slice(from-len(s.seam), to), true
	} else {
		s.copySeam(piece)
	}
	if !complete {
		return nil
	}
	b := s.seamBlock(k, s.seam, k.offset+int64(to-len(s.seam)))
	s.seam = s.seam[:0]
	s.handler.Search(b, &s.result)
	return s.handler.Deliver(b, &s.result)
}

// copySeam adds a piece to the unfinished line, and leaves all of that in s.seamRoom.
func (s *scan[R]) copySeam(piece []byte) {
	need := len(s.seam) + len(piece)
	outgrown := need > cap(s.seamRoom)
	if outgrown {
		s.seamRoom = make([]byte, 0, s.roomFor(need))
	}
	if outgrown || s.isLent || len(s.seam) == 0 {
		s.seam = append(s.seamRoom, s.seam...)
	}
	s.seam, s.isLent = append(s.seam, piece...), false
}

// outgrowsWithNUL reports whether a piece takes the unfinished line past MaxLineWithNUL.
func (s *scan[R]) outgrowsWithNUL(piece []byte) bool {
	limit := s.MaxLineWithNUL
	if limit == 0 || len(s.seam)+len(piece) <= limit {
		return false
	}
	// A seam that is past the limit already has been looked at.
	return bytescan.HasNUL(piece) || len(s.seam) <= limit && bytescan.HasNUL(s.seam)
}

// breakSeam gives up holding the unfinished line. What there is of it ends at an
// offset, and becomes its first piece.
func (s *scan[R]) breakSeam(k *rawChunk[R], end int64) error {
	held := s.seam
	s.seam, s.seamRoom, s.overlong = nil, nil, true
	if len(held) == 0 {
		return nil
	}
	return s.handler.DeliverPiece(s.seamBlock(k, held, end-int64(len(held))), false)
}

// seamBlock returns the block for all or part of a line that reaches into k.
func (s *scan[R]) seamBlock(k *rawChunk[R], data []byte, offset int64) *Block {
	s.block = Block{Data: data, Offset: offset, Binary: s.binary.Load(), NUL: s.firstNUL}
	if s.Number {
		// A line that is complete began at or before the mark.
		s.block.tally, s.block.mark, s.block.skip = &s.tally, &k.mark, s.skippedLines(k)
	}
	return &s.block
}

// roomFor returns the capacity for a seam that has come to need some bytes. It
// grows in large steps: room that is never written takes no memory, but outgrown
// copies do.
func (c *Cutter[R]) roomFor(need int) int {
	const growth = 8
	longest := c.longestLine()
	switch {
	case longest == math.MaxInt:
		return need + min(need, math.MaxInt-need)
	case need < longest/growth/2:
		return growth * need
	}
	return longest + 1 // with the terminator
}
