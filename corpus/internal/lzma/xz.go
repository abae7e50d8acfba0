package lzma

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash"
	"hash/crc32"
	"hash/crc64"
	"io"
	"slices"
)

// XZMagic begins a stream of xz.
const XZMagic = "\xfd7zXZ\x00"

// The kinds of check that follow a block.
const (
	checkNone   = 0
	checkCRC32  = 1
	checkCRC64  = 4
	checkSHA256 = 10
)

// The flags of a block.
const (
	blockFilters           = 0x03 // how many come before LZMA2
	blockReserved          = 0x3c
	blockHasCompressedSize = 0x40
	blockHasSize           = 0x80
)

const filterLZMA2 = 0x21

// DecodeXZ writes the content of all the streams of an xz file to w. An unknown filter
// or check is errors.ErrUnsupported.
func DecodeXZ(w io.Writer, r io.Reader) error {
	d := newDecoder(r)
	return d.run(func() error {
		for d.in.skipZeros() {
			s := xzStream{decoder: d, out: w}
			if err := s.read(); err != nil {
				return err
			}
		}
		return d.in.err
	})
}

// An xzStream is a header, blocks, an index of their sizes, and a footer.
type xzStream struct {
	decoder *decoder
	out     io.Writer
	check   hash.Hash // nil for none

	// What the index must say. Only a sum of its records is kept, for there may be millions.
	blocks     uint64
	recordsSum uint32
}

func (s *xzStream) read() error {
	in := &s.decoder.in
	if !in.expect(XZMagic) {
		return in.fault(errGarbage)
	}
	flags := in.bytes(2)
	if !hasCRC(flags, in.bytes(4)) || flags[0] != 0 || in.err != nil {
		return in.fault(errHeader)
	}
	switch flags[1] {
	case checkNone:
	case checkCRC32:
		s.check = crc32.NewIEEE()
	case checkCRC64:
		s.check = crc64.New(crc64.MakeTable(crc64.ECMA))
	case checkSHA256:
		s.check = sha256.New()
	default:
		return fmt.Errorf("check %d: %w", flags[1], errors.ErrUnsupported)
	}
	for {
		headerSize := in.byte()
		if headerSize == 0 {
			return s.readIndex(flags)
		}
		if err := s.readBlock(headerSize); err != nil {
			return err
		}
	}
}

func hasCRC(data, sum []byte) bool {
	return crc32.ChecksumIEEE(data) == binary.LittleEndian.Uint32(sum)
}

// A countingWriter counts the bytes that it passes on.
type countingWriter struct {
	w io.Writer
	n uint64
}

func (c *countingWriter) Write(p []byte) (int, error) {
	c.n += uint64(len(p))
	return c.w.Write(p)
}

// readBlock reads a block, of whose header the first byte has been taken.
func (s *xzStream) readBlock(first byte) error {
	d, in := s.decoder, &s.decoder.in
	start := in.offset() - 1
	header := append([]byte{first}, in.bytes(4*int(first)-1)...)
	if !hasCRC(header, in.bytes(4)) || in.err != nil {
		return in.fault(errHeader)
	}
	content := &countingWriter{w: s.out}
	if s.check != nil {
		s.check.Reset()
		content.w = io.MultiWriter(s.check, s.out)
	}
	filters, err := s.startBlock(header[1:], content)
	if err != nil {
		return err
	}
	if err := cmp.Or(d.decodeChunks(), d.dict.flush()); err != nil {
		return err
	}
	for _, f := range slices.Backward(filters) {
		if err := f.Close(); err != nil {
			return err
		}
	}

	size, sum := in.offset()-start, s.sum()
	padding := make([]byte, -size&3)
	if !bytes.Equal(in.bytes(len(padding)+len(sum)), append(padding, sum...)) {
		return in.fault(errChecksum)
	}
	s.blocks++
	s.recordsSum = addRecord(s.recordsSum, uint64(size)+uint64(len(sum)), content.n)
	return in.err
}

// sum returns the check of the block, as the file has it.
func (s *xzStream) sum() []byte {
	if s.check == nil {
		return nil
	}
	sum := s.check.Sum(nil)
	if len(sum) < sha256.Size {
		slices.Reverse(sum) // A CRC has its lowest byte first.
	}
	return sum
}

func addRecord(sum uint32, storedSize, size uint64) uint32 {
	return crc32.Update(sum, crc32.IEEETable, binary.AppendUvarint(binary.AppendUvarint(nil, storedSize), size))
}

// startBlock sets up the filters that a block's header names, from content back to the
// dictionary, and returns them in that order.
func (s *xzStream) startBlock(header []byte, content io.Writer) (filters []io.WriteCloser, err error) {
	flags, fields := header[0], bytes.NewBuffer(header[1:])
	if flags&blockReserved != 0 {
		return nil, errHeader
	}
	// The index has the sizes too, and they are checked there.
	for _, flag := range [...]byte{blockHasCompressedSize, blockHasSize} {
		if flags&flag != 0 {
			binary.ReadUvarint(fields) // A fault shows in the next field.
		}
	}
	for {
		id, _ := binary.ReadUvarint(fields)
		size, err := fields.ReadByte()
		if err != nil || int(size) > fields.Len() {
			return nil, errHeader
		}
		properties := fields.Next(int(size))
		if len(filters) == int(flags&blockFilters) {
			if id != filterLZMA2 || size != 1 || properties[0] > 40 {
				return nil, errHeader
			}
			// The size of the dictionary is 2 or 3 times a power of two.
			dictionary := uint64(2|properties[0]&1) << (properties[0]/2 + 11)
			s.decoder.dict.start(content, uint32(min(dictionary, 1<<32-1)))
			return filters, nil
		}
		filter, err := newFilter(id, properties, content)
		if err != nil {
			return nil, err
		}
		filters, content = append(filters, filter), filter
	}
}

// An indexReader reads the index, and sums its bytes.
type indexReader struct {
	in  *input
	sum uint32
}

func (r *indexReader) ReadByte() (byte, error) {
	b := r.in.byte()
	r.sum = crc32.Update(r.sum, crc32.IEEETable, []byte{b})
	return b, r.in.err
}

// number reads a number. One that is too long comes out wrong, and so fails its check.
func (r *indexReader) number() uint64 {
	n, _ := binary.ReadUvarint(r)
	return n
}

// readIndex reads the index, whose first byte of 0 has been taken, and the footer.
func (s *xzStream) readIndex(flags []byte) error {
	in := &s.decoder.in
	start := in.offset() - 1
	index := indexReader{in: in, sum: crc32.ChecksumIEEE([]byte{0})}
	if index.number() != s.blocks {
		return in.fault(errChecksum)
	}
	var recordsSum uint32
	for range s.blocks {
		storedSize := index.number()
		recordsSum = addRecord(recordsSum, storedSize, index.number())
	}
	for range (start - in.offset()) & 3 {
		index.ReadByte() // padding
	}

	footer := binary.LittleEndian.AppendUint32(nil, uint32((in.offset()-start)/4)) // the size of the index
	footer = append(footer, flags...)
	want := binary.LittleEndian.AppendUint32(nil, index.sum)
	want = binary.LittleEndian.AppendUint32(want, crc32.ChecksumIEEE(footer))
	if recordsSum != s.recordsSum || !in.expect(string(want)+string(footer)+"YZ") {
		return in.fault(errChecksum)
	}
	return in.err
}
