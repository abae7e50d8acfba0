package seqfile

import (
	"bytes"
	"strings"
)

// A Format is a kind of sequence file.
type Format uint8

const (
	Undecided Format = iota // more of the input is needed
	Other                   // FASTA, FASTQ, or nothing that is known
	GenBank
	EMBL
	TwoBit
	SAM
	BAM
)

// MagicSize is how many bytes tell a binary format.
const MagicSize = 4

// Binary returns the format that a magic number at the start of head stands for, or Other.
func Binary(head []byte) Format {
	switch string(head[:min(len(head), MagicSize)]) {
	case "BAM\x01":
		return BAM
	case "\x43\x27\x41\x1a", "\x1a\x41\x27\x43":
		return TwoBit
	}
	return Other
}

const (
	headSize      = 64 << 10 // how far Detect looks
	maxTitleLines = 20       // above the first record of GenBank or EMBL, as in a release file
)

// Detect tells the format from the first bytes of an input, and needs as few as it
// can. all says that no more will come.
func Detect(head []byte, all bool) Format {
	if len(head) >= headSize {
		head, all = head[:headSize], true
	}
	if format := Binary(head); format != Other {
		return format
	}
	for number, titles := 0, 0; titles <= maxTitleLines; number++ {
		end := bytes.IndexAny(head, "\r\n")
		complete := end >= 0 || all
		if end < 0 {
			end = len(head)
		}
		line := string(head[:end])
		text := strings.TrimLeft(line, " \t")
		switch {
		case strings.HasPrefix(text, ">"):
			return Other
		case !complete:
			return Undecided
		case number == 0 && (isSAMHeader(line) || isAlignment(line)):
			return SAM
		case strings.HasPrefix(text, "@"):
			return Other
		case IsLocus(line):
			return GenBank
		case strings.HasPrefix(line, "ID   "):
			return EMBL
		case end == len(head):
			return Other
		case text != "":
			titles++
		}
		head = head[end+1:]
	}
	return Other
}

// IsLocus reports whether a line opens a record of GenBank.
func IsLocus(line string) bool {
	rest, ok := strings.CutPrefix(line, "LOCUS")
	spaced := strings.HasPrefix(rest, "  ") || strings.HasPrefix(rest, "\t")
	return ok && (spaced || strings.HasPrefix(rest, " ") && (strings.Contains(rest, " bp") || strings.Contains(rest, " aa")))
}

// isSAMHeader knows such lines as "@SQ\tSN:chr1".
func isSAMHeader(line string) bool {
	kind, fields, _ := strings.Cut(line, "\t")
	switch kind {
	case "@HD", "@SQ", "@RG", "@PG":
		return len(fields) > 2 && fields[2] == ':'
	}
	return strings.HasPrefix(line, "@CO\t")
}

// isAlignment knows a line of SAM, as samtools view prints it without a header, by
// its flag, position, quality and CIGAR.
func isAlignment(line string) bool {
	fields := strings.SplitN(line, "\t", 7)
	isNumber := func(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }
	return len(fields) >= 6 && isNumber(fields[1]) && isNumber(fields[3]) && isNumber(fields[4]) &&
		(fields[5] == "*" || strings.ContainsAny(fields[5], "MS=X") && strings.Trim(fields[5], "0123456789MIDNSHP=X") == "")
}
