// Package fai reads stretches of a FASTA file through the index that samtools faidx makes.
//
// An index outlives changes to its file, and leaves out a record whose name has come before. So it is used
// only if the file has, between the end of each record and the start of the next, nothing but the header that it says.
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
	// Each check is a read. Of very many records, those that are not wanted are checked only if there is room for another before them.
	const many, usualHeader = 20_000, 1 << 10
	checksAll := strings.Count(text, "\n") <= many
	var x index
	previous, previousIsWanted := &record{file: file}, false
	for line := range strings.Lines(text) {
		r := &record{file: file}
		if !r.parse(line) || r.offset <= previous.end() {
			return nil, false
		}
		wanted := !checksAll && isWanted(r.name)
		if (checksAll || wanted || previousIsWanted || r.offset-previous.end() > usualHeader) && !r.follows(previous) {
			return nil, false
		}
		x, previous, previousIsWanted = append(x, r), r, wanted
	}
	const look = 4 << 10
	rest, ok := previous.after(look)
	return x, ok && len(x) > 0 && len(rest) < look && len(bytes.TrimSpace(rest)) == 0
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

// end returns the place after the record's last letter.
func (r *record) end() int64 {
	if r.length == 0 {
		return r.offset
	}
	return r.place(r.length-1) + 1
}

// after returns as many of the n bytes after the record as can be read, and reports whether it ends
// with a letter. Reading the file as a stream will tell of a fault.
func (r *record) after(n int64) (_ []byte, ok bool) {
	lastLetter := min(r.length, 1)
	data := make([]byte, lastLetter+n)
	read, _ := r.file.ReadAt(data, r.end()-lastLetter)
	if lastLetter > 0 && data[0] <= ' ' {
		return nil, false
	}
	return data[lastLetter:read], true
}

// follows reports whether the file has only line breaks and the header of r between another record and r.
func (r *record) follows(previous *record) bool {
	const longestHeader = 1 << 20
	size := r.offset - previous.end()
	between, ok := previous.after(min(size, longestHeader))
	header, isHeader := bytes.CutPrefix(bytes.TrimLeft(between, " \t\r\n"), []byte(">"))
	if !ok || int64(len(between)) != size || !isHeader || bytes.IndexByte(header, '\n') != len(header)-1 {
		return false
	}
	words := bytes.Fields(header)
	return len(words) > 0 && string(words[0]) == r.name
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
