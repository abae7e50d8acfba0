package twobit

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/glush/glush/internal/seqfile"
)

// NewIndex reads the index of a file, which the records are then fetched from as they are asked for.
func NewIndex(file io.ReaderAt) (seqfile.Index, error) {
	r := &reader{in: bufio.NewReader(io.NewSectionReader(file, 0, math.MaxInt64))}
	if err := r.readIndex(); err != nil {
		return nil, fmt.Errorf("2bit file: %w", err)
	}
	return &fileIndex{file: file, order: r.order, entries: r.index}, nil
}

type fileIndex struct {
	file    io.ReaderAt
	order   binary.ByteOrder
	entries []entry
	readers sync.Pool // of *reader, for what precedes the bases of a record
}

func (x *fileIndex) Names() []string {
	names := make([]string, len(x.entries))
	for i, e := range x.entries {
		names[i] = string(e.name)
	}
	return names
}

func (x *fileIndex) Open(n int, wanted iter.Seq2[int64, int64]) (seqfile.Record, error) {
	const usualHeader = 512 // bytes, of a short record
	r, _ := x.readers.Get().(*reader)
	if r == nil {
		r = &reader{in: bufio.NewReaderSize(nil, usualHeader), order: x.order}
	}
	defer x.readers.Put(r)
	r.wanted = r.wanted[:0]
	for from, to := range wanted {
		r.wanted = append(r.wanted, run{uint32(min(from, math.MaxUint32)), uint32(min(to, math.MaxUint32))})
	}
	r.wanted = tidy(r.wanted)
	r.index, r.offset = x.entries[n:], min(x.entries[n].offset, math.MaxInt64/2)
	r.in.Reset(io.NewSectionReader(x.file, int64(r.offset), math.MaxInt64/2))
	if err := r.begin(); err != nil {
		return nil, fmt.Errorf("2bit record %.80q: %w", x.entries[n].name, err)
	}
	return &storedRecord{r.current, int64(r.offset)}, nil
}

type storedRecord struct {
	*record
	bases int64 // where they begin in the file
}

func (r *storedRecord) Len() int64 { return r.length }

func (r *storedRecord) Place(from, to int64) (first, end int64) {
	return r.bases + from/basesPerByte, r.bases + int64(packedSize(to))
}

func (r *storedRecord) AppendLetters(dst, packed []byte, from, to int64) ([]byte, error) {
	if first, end := r.Place(from, to); int64(len(packed)) < end-first {
		return dst, fmt.Errorf("2bit record %.80q: %w", r.name, errTruncated)
	}
	dst = slices.Grow(dst, basesPerByte*len(packed))
	unpacked := dst[len(dst):][:basesPerByte*len(packed)]
	code().Unpack(unpacked, packed)
	letters := unpacked[from%basesPerByte:][:to-from]
	r.mask(letters, from)
	return append(dst, letters...), nil
}
