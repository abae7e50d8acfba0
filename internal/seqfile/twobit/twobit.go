// Package twobit reads UCSC's 2bit format as a stream, in either byte order and
// with 32-bit or 64-bit offsets.
//
// A file has an index of names and offsets, and then the records. A record has its
// length, its runs of N, its runs of lower case, and four bases to a byte. Records
// are read in the order in which they are stored, so a pipe serves as well as a file.
// NewIndex reads parts of a file instead.
package twobit

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/glush/glush/internal/pages"
	"github.com/glush/glush/internal/seqfile"
)

const signature = 0x1a412743

type reader struct {
	in     *bufio.Reader
	file   seqfile.File // what in reads, if it is one
	size   int          // of a block, in bytes of packed bases
	order  binary.ByteOrder
	offset uint64 // of the next byte of in
	wanted []run  // the bases of a record whose runs of N and of lower case are needed

	// Buffers.
	oneWord       [wordSize]byte
	starts, sizes []byte

	index   []entry // of the records that are yet to begin
	current *record // nil between records
	done    int64   // bases of current that earlier blocks have
}

type entry struct {
	name   []byte
	offset uint64
}

type record struct {
	name           []byte
	length         int64
	unknown, lower []run
}

// NewReader reads r in blocks of about size letters.
func NewReader(r io.Reader, size int) seqfile.Reader {
	file, _ := r.(seqfile.File)
	return &reader{in: bufio.NewReader(r), file: file, size: max(size/basesPerByte, 1), wanted: []run{{0, math.MaxUint32}}}
}

// read fills p. Whatever the format calls for must be there.
func (r *reader) read(p []byte) error {
	n, err := io.ReadFull(r.in, p)
	r.offset += uint64(n)
	if err == io.EOF || err == io.ErrUnexpectedEOF {
		return errTruncated
	}
	return err
}

var errTruncated = errors.New("it is truncated")

const wordSize = 4

// appendWords reads n numbers, and appends them in little-endian order.
func (r *reader) appendWords(dst []byte, n int) ([]byte, error) {
	dst = slices.Grow(dst, wordSize*n)
	words := dst[len(dst):][:wordSize*n]
	err := r.read(words)
	if r.order == binary.BigEndian {
		for word := range slices.Chunk(words, wordSize) {
			slices.Reverse(word)
		}
	}
	return dst[:len(dst)+len(words)], err
}

func (r *reader) word() (uint32, error) {
	err := r.read(r.oneWord[:])
	return r.order.Uint32(r.oneWord[:]), err
}

func (r *reader) readIndex() error {
	var header [16]byte
	if err := r.read(header[:]); err != nil {
		return err
	}
	r.order = binary.BigEndian
	if binary.LittleEndian.Uint32(header[:]) == signature {
		r.order = binary.LittleEndian
	}
	version, count := r.order.Uint32(header[4:]), r.order.Uint32(header[8:])
	if version > 1 {
		return fmt.Errorf("its version, %d, is not known", version)
	}
	width := 4 << version // of an offset
	for range count {
		length := r.oneWord[:1]
		if err := r.read(length); err != nil {
			return err
		}
		fields := make([]byte, int(length[0])+width)
		if err := r.read(fields); err != nil {
			return err
		}
		e := entry{name: fields[:length[0]], offset: uint64(r.order.Uint32(fields[length[0]:]))}
		if version == 1 {
			e.offset = r.order.Uint64(fields[length[0]:])
		}
		r.index = append(r.index, e)
	}
	slices.SortStableFunc(r.index, func(a, b entry) int { return cmp.Compare(a.offset, b.offset) })
	return nil
}

// begin reads the next record up to its bases.
func (r *reader) begin() error {
	e := r.index[0]
	r.index, r.current, r.done = r.index[1:], &record{name: e.name}, 0
	if e.offset < r.offset {
		return errors.New("it overlaps what is stored before it")
	}
	for r.offset < e.offset {
		var unused [512]byte
		if err := r.read(unused[:min(e.offset-r.offset, uint64(len(unused)))]); err != nil {
			return err
		}
	}
	length, err := r.word()
	if err != nil {
		return err
	}
	r.current.length = int64(length)
	if r.current.unknown, err = r.readRuns(length); err != nil {
		return err
	}
	if r.current.lower, err = r.readRuns(length); err != nil {
		return err
	}
	_, err = r.word() // reserved
	return err
}

func (r *reader) NewBlock() seqfile.Block { return &block{reader: r} }

type block struct {
	reader  *reader
	packed  []byte
	loads   []func() error // of the parts of packed that are left to Decode
	stretch []stretch
	letters []byte
	pieces  []seqfile.Piece
	err     error
}

// A stretch is the bases [from, to) of a record. They begin a byte of packed.
type stretch struct {
	*record
	from, to int64
}

func (b *block) Read() (size int, last bool) {
	r := b.reader
	before := r.offset
	if b.packed == nil {
		b.packed = pages.Make(r.size)
	}
	b.packed, b.loads, b.stretch = b.packed[:0], b.loads[:0], b.stretch[:0]
	last, b.err = b.fill()
	switch {
	case b.err == nil:
	case r.current != nil:
		b.err = fmt.Errorf("2bit record %.80q: %w", r.current.name, b.err)
	default:
		b.err = fmt.Errorf("2bit file: %w", b.err)
	}
	return int(r.offset - before), last || b.err != nil
}

func (b *block) fill() (last bool, err error) {
	r := b.reader
	if r.order == nil {
		if err := r.readIndex(); err != nil {
			return true, err
		}
	}
	for len(b.packed) < r.size && len(b.stretch) < r.size {
		if r.current == nil && len(r.index) == 0 {
			return true, r.checkEnd()
		}
		if r.current == nil {
			if err := r.begin(); err != nil {
				return true, err
			}
		}
		bases := min(r.current.length-r.done, int64(r.size-len(b.packed))*basesPerByte)
		start := len(b.packed)
		b.packed = b.packed[:start+packedSize(bases)]
		if err := b.readBases(b.packed[start:]); err != nil {
			return true, err
		}
		b.stretch = append(b.stretch, stretch{r.current, r.done, r.done + bases})
		if r.done += bases; r.done == r.current.length {
			r.current = nil
		}
	}
	return false, nil
}

// readBases leaves a long read of a file to Decode, so that threads do not wait for each other.
func (b *block) readBases(p []byte) error {
	r := b.reader
	if buffered := r.in.Buffered(); r.file != nil && len(p) > buffered+r.in.Size() {
		if load := r.file.ReadLater(p[buffered:]); load != nil {
			b.loads = append(b.loads, load)
			r.offset += uint64(len(p) - buffered)
			p = p[:buffered]
		}
	}
	return r.read(p)
}

// checkEnd refuses what the index does not account for, such as a second file. Padding and a newline pass.
func (r *reader) checkEnd() error {
	for {
		switch c, err := r.in.ReadByte(); {
		case err == io.EOF:
			return nil
		case err != nil:
			return err
		case c != 0 && c != '\r' && c != '\n':
			return errors.New("something follows its last record")
		}
	}
}

func (b *block) Decode() {
	for _, load := range b.loads {
		if err := load(); err != nil {
			b.pieces, b.err = b.pieces[:0], err
			return
		}
	}
	n := basesPerByte * len(b.packed)
	if cap(b.letters) < n {
		b.letters = pages.Make(basesPerByte * b.reader.size)
	}
	b.letters = b.letters[:n]
	code().Unpack(b.letters, b.packed)
	b.pieces = b.pieces[:0]
	rest := b.letters
	for _, s := range b.stretch {
		letters := rest[:s.to-s.from]
		rest = rest[basesPerByte*packedSize(s.to-s.from):]
		s.mask(letters, s.from)
		b.pieces = append(b.pieces, seqfile.Piece{Header: s.name, Letters: letters, Last: s.to == s.length})
	}
}

func (b *block) Pieces() ([]seqfile.Piece, error) { return b.pieces, b.err }
