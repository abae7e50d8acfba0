// Package seqtest writes sequence files in the formats of package seqfile, for tests
// and benchmarks. It shares no code with the readers.
package seqtest

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
)

// A Record is a sequence, or an alignment of a read.
type Record struct {
	Name, Letters string
	Flags         uint16 // of SAM
}

// GenBank writes the names as accessions.
func GenBank(records ...Record) string {
	var out strings.Builder
	for _, r := range records {
		fmt.Fprintf(&out, "LOCUS       locus %11d bp    DNA     linear\nACCESSION   %s\n", len(r.Letters), r.Name)
		out.WriteString("FEATURES             Location/Qualifiers\n     gene            1..>2\n                     /note=\"see\n                     ORIGIN //\"\nORIGIN\n")
		at := 1
		for line := range slices.Chunk([]byte(r.Letters), 60) {
			fmt.Fprintf(&out, "%9d %s\n", at, inTens(line))
			at += len(line)
		}
		out.WriteString("//\n")
	}
	return out.String()
}

// EMBL writes the names as accessions.
func EMBL(records ...Record) string {
	var out strings.Builder
	for _, r := range records {
		fmt.Fprintf(&out, "ID   entry; linear; DNA; %d BP.\nXX\nAC   %s;\nFT   gene   1..>2\nSQ   Sequence %[1]d BP;\n", len(r.Letters), r.Name)
		at := 0
		for line := range slices.Chunk([]byte(r.Letters), 60) {
			at += len(line)
			fmt.Fprintf(&out, "     %-65s %9d\n", inTens(line), at)
		}
		out.WriteString("//\n")
	}
	return out.String()
}

func inTens(letters []byte) string {
	var groups []string
	for group := range slices.Chunk(letters, 10) {
		groups = append(groups, string(group))
	}
	return strings.Join(groups, " ")
}

// TwoBit writes version 0, or 1, which has 64-bit offsets. What is no base becomes N.
func TwoBit(order binary.AppendByteOrder, version uint32, records ...Record) string {
	words := func(dst []byte, numbers ...uint32) []byte {
		for _, n := range numbers {
			dst = order.AppendUint32(dst, n)
		}
		return dst
	}
	runs := func(dst []byte, letters string, in func(byte) bool) []byte {
		var starts, sizes []uint32
		for i := range len(letters) {
			if !in(letters[i]) {
				continue
			}
			if i == 0 || !in(letters[i-1]) {
				starts, sizes = append(starts, uint32(i)), append(sizes, 0)
			}
			sizes[len(sizes)-1]++
		}
		return words(words(words(dst, uint32(len(starts))), starts...), sizes...)
	}
	index, indexSize := words(nil, 0x1a412743, version, uint32(len(records)), 0), 16
	for _, r := range records {
		indexSize += 1 + len(r.Name) + 4<<version
	}
	var body []byte
	for _, r := range records {
		index = append(append(index, byte(len(r.Name))), r.Name...)
		if version == 0 {
			index = words(index, uint32(indexSize+len(body)))
		} else {
			index = order.AppendUint64(index, uint64(indexSize+len(body)))
		}
		body = words(body, uint32(len(r.Letters)))
		body = runs(body, r.Letters, func(c byte) bool { return strings.IndexByte("ACGTacgt", c) < 0 })
		body = words(runs(body, r.Letters, func(c byte) bool { return c >= 'a' }), 0)
		body = pack(body, r.Letters, "TCAG", 2)
	}
	return string(index) + string(body)
}

// pack appends the index of each letter in codes, in so many bits, the first highest.
func pack(dst []byte, letters, codes string, bits int) []byte {
	for i := range len(letters) {
		if i*bits%8 == 0 {
			dst = append(dst, 0)
		}
		dst[len(dst)-1] |= byte(max(strings.IndexByte(codes, letters[i]&^0x20), 0) << (8 - bits - i*bits%8))
	}
	return dst
}

const samHeader = "@HD\tVN:1.6\n@SQ\tSN:ref\tLN:100000\n"

// SAM writes the letters as they are, whatever the flags.
func SAM(records ...Record) string {
	var out strings.Builder
	out.WriteString(samHeader)
	for _, r := range records {
		cigar, letters, quality := fmt.Sprint(len(r.Letters), "M"), r.Letters, strings.Repeat("@", len(r.Letters))
		if letters == "" {
			cigar, letters, quality = "1M", "*", "*"
		}
		fmt.Fprintf(&out, "%s\t%d\tref\t1\t0\t%s\t*\t0\t0\t%s\t%s\tNM:i:0\n", r.Name, r.Flags, cigar, letters, quality)
	}
	return out.String()
}

// BAM is like SAM. It does not compress.
func BAM(records ...Record) string {
	le := binary.LittleEndian
	out := append(le.AppendUint32([]byte("BAM\x01"), uint32(len(samHeader))), samHeader...)
	out = le.AppendUint32(append(le.AppendUint32(le.AppendUint32(out, 1), 4), "ref\x00"...), 100000)
	for _, r := range records {
		record := append(make([]byte, 8), byte(len(r.Name)+1), 0, 0, 0, 1, 0)
		record = le.AppendUint32(le.AppendUint16(record, r.Flags), uint32(len(r.Letters)))
		record = append(append(append(record, make([]byte, 12)...), r.Name...), 0)
		record = pack(le.AppendUint32(record, uint32(max(len(r.Letters), 1))<<4), r.Letters, "=ACMGRSVTWYHKDBN", 4)
		record = append(append(record, make([]byte, len(r.Letters))...), "NMC\x00"...)
		out = append(le.AppendUint32(out, uint32(len(record))), record...)
	}
	return string(out)
}
