package archive

import (
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
)

// The signatures that begin the parts of a zip file.
const (
	memberSignature     = "PK\x03\x04"
	descriptorSignature = "PK\x07\x08"
	directorySignature  = "PK\x01\x02"
)

const (
	memberHeaderSize = 30
	descriptorSize   = 16 // a signature, a checksum and two sizes, unless those have 64 bits
	zip64ExtraID     = 1
)

var errZipHeader = errors.New("corrupt zip archive: a header is invalid, so a member may be missed")

// streamedZipMembers reads a zip file from front to back, as far as its directory.
func streamedZipMembers(src io.Reader, yield func(Member) bool) {
	in := bufio.NewReaderSize(src, 64<<10)
	err := readZipStream(in, yield)
	if err == io.EOF || err == io.ErrUnexpectedEOF {
		err = errZipTruncated
	}
	if err != nil {
		yield(Member{Err: err})
	}
}

func readZipStream(in *bufio.Reader, yield func(Member) bool) error {
	lost := false
	for {
		signature, err := in.Peek(len(memberSignature))
		switch {
		case err != nil:
			return err
		case string(signature) == directorySignature:
			return nil
		case string(signature) != memberSignature:
			if !lost && !yield(Member{Err: errZipHeader}) {
				return nil
			}
			lost = true
			in.Discard(1)
			continue
		}
		lost = false
		header, err := readMemberHeader(in)
		if err != nil {
			return err
		}
		stored := &watchedReader{r: &storedReader{in: in, header: header}, truncated: errZipTruncated}
		if !yieldZipMember(header, stored, yield) {
			return nil
		}
		if stored.err != nil {
			return nil // It has been reported with the member.
		}
		if _, err := io.Copy(io.Discard, stored); err != nil {
			return err
		}
	}
}

func readMemberHeader(in io.Reader) (*zip.FileHeader, error) {
	le := binary.LittleEndian
	var fixed [memberHeaderSize]byte
	if _, err := io.ReadFull(in, fixed[:]); err != nil {
		return nil, err
	}
	nameSize := int(le.Uint16(fixed[26:]))
	rest := make([]byte, nameSize+int(le.Uint16(fixed[28:])))
	if _, err := io.ReadFull(in, rest); err != nil {
		return nil, err
	}
	h := &zip.FileHeader{
		Name: string(rest[:nameSize]), Flags: le.Uint16(fixed[6:]), Method: le.Uint16(fixed[8:]), CRC32: le.Uint32(fixed[14:]),
		CompressedSize64: uint64(le.Uint32(fixed[18:])), UncompressedSize64: uint64(le.Uint32(fixed[22:])),
	}
	// Sizes of 64 bits are among the extra fields, which each begin with an ID and a size.
	for extra := rest[nameSize:]; len(extra) >= 4+16; extra = extra[min(4+int(le.Uint16(extra[2:])), len(extra)):] {
		if le.Uint16(extra) == zip64ExtraID && h.CompressedSize64 == math.MaxUint32 {
			h.UncompressedSize64, h.CompressedSize64 = le.Uint64(extra[4:]), le.Uint64(extra[12:])
		}
	}
	return h, nil
}

// A storedReader gives the stored bytes of the member whose header has just been read.
// If that lacks their size, they end at the first descriptor that states how many they are.
type storedReader struct {
	in     *bufio.Reader
	header *zip.FileHeader
	read   uint64
	ended  bool
}

func (s *storedReader) Read(p []byte) (int, error) {
	available, err := s.available(len(p))
	if available == 0 {
		return 0, err
	}
	n, err := s.in.Read(p[:min(available, uint64(len(p)))])
	s.read += uint64(n)
	if err == io.EOF {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// available returns how many bytes surely come next, or else why none do. It need not
// look further than wanted.
func (s *storedReader) available(wanted int) (uint64, error) {
	if s.header.Flags&flagDescriptor == 0 {
		return s.header.CompressedSize64 - s.read, io.EOF
	}
	if s.ended {
		return 0, io.EOF
	}
	// Even a descriptor with long sizes has this much after its start.
	const lookahead = descriptorSize + len(memberSignature)
	ahead, err := s.in.Peek(max(min(s.in.Buffered(), wanted), lookahead))
	if err == io.EOF {
		return uint64(len(ahead)), io.ErrUnexpectedEOF
	} else if err != nil {
		return uint64(len(ahead)), err
	}
	if !bytes.HasPrefix(ahead, []byte(descriptorSignature)) || binary.LittleEndian.Uint32(ahead[8:]) != uint32(s.read) {
		if i := bytes.Index(ahead[1:], []byte(descriptorSignature)); i >= 0 {
			return uint64(1 + i), nil
		}
		return uint64(len(ahead) - len(descriptorSignature) + 1), nil
	}
	s.header.CRC32, s.ended = binary.LittleEndian.Uint32(ahead[4:]), true
	if next := string(ahead[descriptorSize:lookahead]); next != memberSignature && next != directorySignature {
		s.in.Discard(8) // The sizes have 64 bits.
	}
	s.in.Discard(descriptorSize)
	return 0, io.EOF
}
