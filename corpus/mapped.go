package corpus

import (
	"errors"

	"github.com/glush/glush/corpus/internal/mapping"
	"github.com/glush/glush/internal/simd"
)

// This file has the part of a scan that works on chunks which are mapped and not read.

// leastMapped is the number of chunks from which a file repays its mapping.
const leastMapped = 64

var errChanged = errors.New("file changed during the search")

// workMapped is work on a mapped chunk. It reports false if the chunk has to be read after
// all: its NULs are to be replaced, or the file has lost it, and only a read can tell why.
func (s *scan[R]) workMapped(k *rawChunk[R]) (done bool) {
	if s.binary.Load() || !k.read.Map() {
		return false
	}
	data := k.read.Data
	intact := mapping.Guard(data, func() {
		// The first pass waits for memory, and a search has work to do meanwhile. So NULs
		// are sought afterwards, unless they would make the count of lines wrong.
		if s.FindBinary && s.Number && simd.HasNUL(data) {
			return
		}
		s.countAndSearch(k)
		done = !s.FindBinary || s.Number || !simd.HasNUL(data)
	})
	return done && intact
}

// deliverMapped is deliverChunk for a mapped chunk.
func (s *scan[R]) deliverMapped(k *rawChunk[R]) (err error) {
	switch {
	case mapping.Guard(k.read.Data, func() { err = s.deliverChunk(k) }):
		return err
	case s.in.HasShrunk():
		return ErrShrank
	}
	return errChanged
}
