// Package fai reads stretches of a FASTA file through the index that samtools faidx makes.
//
// An index outlives changes to its file. So it is used only if the records that are wanted,
// and the last, begin and end where it says.
package fai

import (
	"bytes"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/glush/glush/internal/seqfile"
	"github.com/glush/glush/internal/simd/dnatext"
)

type index []*record

// A record is a line of the index.
type record struct {
	file                   io.ReaderAt
	name                   string
	length, offset         int64
	lineLetters, lineBytes int64
}

// NewIndex returns the index in text, if that fits the file.
func NewIndex(file io.ReaderAt, text string, isWanted func(name string) bool) (_ seqfile.Index, ok bool) {
	var x index
	for line := range strings.Lines(text) {
		r := &record{file: file}
		if !r.parse(line) || len(x) > 0 && r.offset < x[len(x)-1].offset || isWanted(r.name) && !r.fits(false) {
			return nil, false
		}
		x = append(x, r)
	}
	return x, len(x) > 0 && x[len(x)-1].fits(true)
}

func (r *record) parse(line string) (ok bool) {
	fields := strings.Fields(line)
	numbers := [...]*int64{&r.length, &r.offset, &r.lineLetters, &r.lineBytes}
	if len(fields) != 1+len(numbers) {
		return false
	}
	r.name = fields[0]
	for i, number := range numbers {
		n, err := strconv.ParseUint(fields[1+i], 10, 48)
		if err != nil {
			return false
		}
		*number = int64(n)
	}
	const mostSpaces = 2 // CR and LF
	return r.length == 0 || 0 < r.lineLetters && r.lineLetters <= r.lineBytes && r.lineBytes <= r.lineLetters+mostSpaces
}

// place returns where in the file a letter is.
func (r *record) place(letter int64) int64 {
	return r.offset + letter/r.lineLetters*r.lineBytes + letter%r.lineLetters
}

// fits reports whether the record's header ends just before its offset, and its last letter
// is followed by another header or, if it is the last record, by nothing.
func (r *record) fits(isLast bool) bool {
	const look = 4 << 10
	before, ended := bytes.CutSuffix(r.peek(max(r.offset-look, 0), min(r.offset, look)), []byte("\n"))
	header, isHeader := bytes.CutPrefix(before[bytes.LastIndexByte(before, '\n')+1:], []byte(">"))
	if words := bytes.Fields(header); !ended || !isHeader || len(words) == 0 || string(words[0]) != r.name {
		return false
	}
	end := r.offset
	if r.length > 0 {
		end = r.place(r.length-1) + 1
	}
	tail := r.peek(end-1, look)
	if len(tail) == 0 || r.length > 0 && tail[0] <= ' ' {
		return false
	}
	after := bytes.TrimSpace(tail[1:])
	if len(after) == 0 {
		return len(tail) < look
	}
	return !isLast && after[0] == '>'
}

// peek returns as many of n bytes as can be read. Reading the file as a stream will tell of a fault.
func (r *record) peek(offset, n int64) []byte {
	data := make([]byte, n)
	read, _ := r.file.ReadAt(data, offset)
	return data[:read]
}

func (x index) Names() (names []string) {
	for _, r := range x {
		names = append(names, r.name)
	}
	return names
}

func (x index) Open(n int, _ iter.Seq2[int64, int64]) (seqfile.Record, error) { return x[n], nil }

func (r *record) Len() int64 { return r.length }

func (r *record) Place(from, to int64) (first, end int64) {
	if from == to {
		return r.offset, r.offset
	}
	return r.place(from), r.place(to-1) + 1
}

func (r *record) AppendLetters(dst, stored []byte, from, to int64) ([]byte, error) {
	dst = slices.Grow(dst, len(stored))
	written, read, _ := dnatext.Letters(dst[len(dst):][:len(stored)], stored, '\n')
	if read < len(stored) || int64(written) != to-from {
		return dst, fmt.Errorf("FASTA record %.80q has other characters than letters, or other lines than its .fai index says; if the index is old, delete it", r.name)
	}
	return dst[:len(dst)+written], nil
}
