package sam

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/glush/glush/internal/seqfile"
)

// A line of SAM has eleven fields, and then any tags.
const (
	nameField     = 0
	flagsField    = 1
	sequenceField = 9
	qualityField  = 10
	fieldCount    = 11
)

type textReader struct {
	framer  seqfile.Framer
	pairing pairing
	lines   int64 // in the blocks that have been handed over
}

// NewSAMReader reads SAM, with or without a header, in blocks of about size bytes.
func NewSAMReader(r io.Reader, size int) seqfile.Reader {
	return &textReader{framer: seqfile.Framer{R: r, Size: size, Whole: wholeLines}}
}

func wholeLines(data []byte, seen int) int { return seqfile.WholeLines(data, seen, '\n') }

func (r *textReader) NewBlock() seqfile.Block { return &textBlock{reader: r} }

type textBlock struct {
	reads
	reader *textReader
	data   []byte
	last   bool
	lines  int64 // that were decoded
	fault  error // in the line after those
}

func (b *textBlock) Read() (size int, last bool) {
	b.data, b.err = b.reader.framer.Next(b.data)
	if b.last = b.err != nil; b.err == io.EOF {
		b.err = nil
	}
	return len(b.data), b.last
}

func (b *textBlock) Decode() {
	b.reset(len(b.data)) // The tabs of a line leave room for a /1.
	b.lines, b.fault = 0, nil
	for line := range bytes.Lines(b.data) {
		if b.fault = b.decode(line); b.fault != nil {
			return
		}
		b.lines++
	}
}

var errTruncatedSAM = errors.New("the SAM file is truncated: its last line has no end")

func (b *textBlock) decode(line []byte) error {
	ended := line[len(line)-1] == '\n'
	for len(line) > 0 && line[len(line)-1] <= ' ' && (ended || line[len(line)-1] != '\t') {
		line = line[:len(line)-1]
	}
	if bytes.IndexByte(line, '\r') >= 0 {
		return errors.New("SAM has lines that end in CR alone")
	}
	if len(line) == 0 || line[0] == '@' && ended {
		return nil
	}
	var fields [fieldCount][]byte
	count, more := 0, true
	for ; more && count < fieldCount; count++ {
		fields[count], line, more = bytes.Cut(line, []byte{'\t'})
	}
	name, sequence, quality := fields[nameField], fields[sequenceField], fields[qualityField]
	fits := len(quality) == len(sequence) || string(quality) == "*"
	flags, err := strconv.ParseUint(string(fields[flagsField]), 10, 16)
	switch {
	case !ended && (count < fieldCount || more || !fits):
		// Without its newline a line is known to be whole only if it ends with its qualities.
		return errTruncatedSAM
	case count < fieldCount:
		return fmt.Errorf("SAM record %.80q has %d fields, not %d", name, count, fieldCount)
	case err != nil:
		return fmt.Errorf("SAM record %.80q has %.20q for its flags", name, fields[flagsField])
	case !fits:
		return fmt.Errorf("SAM record %.80q has %d quality characters for %d letters", name, len(quality), len(sequence))
	case !isPrimary(uint16(flags)) || string(sequence) == "*":
		return nil
	}
	letters := b.add(name, uint16(flags), len(sequence))
	if flags&reversed == 0 {
		for i, c := range sequence {
			letters[i] = forwardLetters[c]
		}
	} else {
		for i, c := range sequence {
			letters[len(letters)-1-i] = reverseLetters[c]
		}
	}
	if bytes.IndexByte(letters, 0) < 0 {
		return nil
	}
	b.pieces = b.pieces[:len(b.pieces)-1]
	if bytes.IndexByte(sequence, '=') >= 0 {
		return fmt.Errorf("SAM record %.80q %w", name, errEquals)
	}
	return fmt.Errorf("SAM record %.80q has something other than letters in its sequence", name)
}

// forwardLetters has for each byte the letter that BAM would keep of it, and
// reverseLetters its complement: upper case, T for U, and N for what is no code.
// A byte that cannot stand in a sequence has 0.
var forwardLetters, reverseLetters = func() (forward, reverse [256]byte) {
	forward['.'], reverse['.'] = 'N', 'N'
	for c := byte('A'); c <= 'Z'; c++ {
		code := strings.IndexByte(codes, c)
		if c == 'U' {
			code = strings.IndexByte(codes, 'T')
		} else if code < 0 {
			code = strings.IndexByte(codes, 'N')
		}
		forward[c], forward[c|0x20] = codes[code], codes[code]
		reverse[c], reverse[c|0x20] = complements[code], complements[code]
	}
	return forward, reverse
}()

func (b *textBlock) Pieces() ([]seqfile.Piece, error) {
	r := b.reader
	r.lines += b.lines
	if b.fault != nil {
		b.last, b.err = true, &seqfile.LineError{Line: r.lines + 1, Err: b.fault}
	}
	b.pieces = r.pairing.order(b.pieces, b.last)
	return b.pieces, b.err
}
