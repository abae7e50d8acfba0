package corpus

import (
	"bytes"
	"math"
)

// deliver hands over the lines that end in k, in order.
func (s *scan[R]) deliver(k *rawChunk[R]) error {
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
	b := &s.block
	*b = Block{Offset: k.offset + int64(from-len(s.seam)), Binary: s.binary.Load(), NUL: s.firstNUL}
	if s.Number {
		b.tally, b.mark = &s.tally, &k.mark // a line that is complete began at or before the mark
	}

	if s.overlong || length > s.longestLine()-len(s.seam) {
		if len(s.seam) > 0 {
			b.Data, s.seam = s.seam, nil
			if err := s.handler.DeliverPiece(b, false); err != nil {
				return err
			}
		}
		b.Data, b.Offset, s.overlong = piece, k.offset+int64(from), !complete
		return s.handler.DeliverPiece(b, complete)
	}

	if need := len(s.seam) + len(piece); need > cap(s.seam) {
		s.seam = append(make([]byte, 0, s.seamRoom(need)), s.seam...)
	}
	s.seam = append(s.seam, piece...)
	if !complete {
		return nil
	}
	b.Data, s.seam = s.seam, s.seam[:0]
	s.handler.Search(b, &s.result)
	return s.handler.Deliver(b, &s.result)
}

// seamRoom returns the capacity for a seam that has come to need some bytes. It
// grows in large steps: room that is never written takes no memory, but outgrown
// copies do.
func (c *Cutter[R]) seamRoom(need int) int {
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
