package query

import (
	"bytes"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/glush/glush/corpus/fastx"
	"github.com/glush/glush/matcher/motif"
)

// A Format is a way to print hits.
type Format uint8

const (
	Table  Format = iota // seqkit locate's
	BED                  // BED6
	GFF                  // GFF3
	JSON                 // JSON Lines
	Counts               // hits per motif, by AppendCounts
)

// unnamed stands in for the ID of a record that has none.
const unnamed = "unnamed"

// Header returns the text that comes before all rows.
func (q *Query) Header() string {
	const columns = "seqID\tpatternName\tpattern\tstrand\tstart\tend\tmatched"
	switch {
	case q.Format == Table && q.ShowDistance:
		return columns + "\tdistance\n"
	case q.Format == Table:
		return columns + "\n"
	case q.Format == GFF:
		return "##gff-version 3\n"
	case q.Format == Counts:
		return "patternName\tpattern\tcount\n"
	}
	return ""
}

// AppendCounts appends a row for each motif, given its number of hits.
func (q *Query) AppendCounts(dst []byte, counts []int64) []byte {
	for i, m := range q.Motifs {
		dst = appendField(appendField(dst, m.Name), m.Pattern)
		dst = append(strconv.AppendInt(dst, counts[i], 10), '\n')
	}
	return dst
}

// A row is a hit in the terms of its record.
type row struct {
	id         []byte // escaped for the format
	motif      *Motif
	start, end int64 // counted from 0; end is not included
	strand     byte
	hit        motif.Hit
	text       []byte // of the batch
}

// AppendRows appends a line for each of hits, which are those of b.
func (w *Worker) AppendRows(dst []byte, b *fastx.Batch, hits []Hit) []byte {
	r, part := row{text: b.Text}, -1
	for _, h := range hits {
		p := &b.Parts[h.Part]
		if h.Part != part {
			part, r.id = h.Part, w.appendID(r.id[:0], p.ID())
		}
		r.motif, r.hit, r.strand = &w.Motifs[h.Motif], h.Hit, " +-"[h.Strand]
		r.start, r.end = p.Position(h.Start), p.Position(h.End)
		switch w.Format {
		case Table:
			dst = w.appendTable(dst, &r)
		case BED:
			dst = appendBED(dst, &r)
		case GFF:
			dst = w.appendGFF(dst, &r)
		case JSON:
			dst = w.appendJSON(dst, &r)
		}
	}
	return dst
}

func (w *Worker) appendID(dst, id []byte) []byte {
	switch {
	case w.Format == JSON && len(id) > 0:
		return appendJSONText(dst, string(id))
	case w.Format == GFF && len(id) > 0:
		return appendEscaped(dst, string(id), func(c byte) bool {
			return !('a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' || strings.IndexByte(".:^*$@!+_?-|", c) >= 0)
		})
	case len(id) > 0:
		return append(dst, id...)
	}
	return append(dst, unnamed...)
}

func appendField(dst []byte, s string) []byte { return append(append(dst, s...), '\t') }
func appendNumber(dst []byte, n int64) []byte { return append(strconv.AppendInt(dst, n, 10), '\t') }

func (w *Worker) appendTable(dst []byte, r *row) []byte {
	dst = append(append(dst, r.id...), '\t')
	dst = append(appendField(appendField(dst, r.motif.Name), r.motif.Pattern), r.strand, '\t')
	dst = motif.AppendMatched(appendNumber(appendNumber(dst, r.start+1), r.end), r.text, r.hit)
	if w.ShowDistance {
		dst = strconv.AppendInt(append(dst, '\t'), int64(r.hit.Distance), 10)
	}
	return append(dst, '\n')
}

func appendBED(dst []byte, r *row) []byte {
	dst = appendNumber(appendNumber(append(append(dst, r.id...), '\t'), r.start), r.end)
	return append(appendNumber(appendField(dst, r.motif.Name), int64(r.hit.Distance)), r.strand, '\n')
}

func (w *Worker) appendGFF(dst []byte, r *row) []byte {
	kind, strand := "nucleotide_motif", r.strand
	if w.Options.Protein {
		kind, strand = "polypeptide_motif", '.'
	}
	dst = appendField(append(append(dst, r.id...), "\tglush\t"...), kind)
	dst = appendNumber(appendNumber(dst, r.start+1), r.end)
	if w.ShowDistance {
		dst = appendNumber(dst, int64(r.hit.Distance))
	} else {
		dst = appendField(dst, ".")
	}
	reserved := func(c byte) bool { return c < ' ' || c == 0x7f || strings.IndexByte("%;=&,", c) >= 0 }
	dst = appendEscaped(append(append(dst, strand), "\t.\tName="...), r.motif.Name, reserved)
	dst = appendEscaped(append(dst, ";pattern="...), r.motif.Pattern, reserved)
	dst = motif.AppendMatched(append(dst, ";matched="...), r.text, r.hit)
	if w.ShowDistance {
		dst = strconv.AppendInt(append(dst, ";distance="...), int64(r.hit.Distance), 10)
		w.cigar = w.searcher.AppendCIGAR(w.cigar[:0], r.text, r.hit)
		dst = appendPlainCIGAR(append(dst, ";cigar="...), w.cigar)
	}
	return append(dst, '\n')
}

// appendPlainCIGAR writes M for both '=' and 'X', since GFF reserves '='.
func appendPlainCIGAR(dst, cigar []byte) []byte {
	aligned := int64(0)
	for len(cigar) > 0 {
		digits := bytes.IndexAny(cigar, "=XID")
		element := cigar[:digits+1]
		cigar = cigar[digits+1:]
		gap := element[digits] == 'I' || element[digits] == 'D'
		if !gap {
			n, _ := strconv.ParseInt(string(element[:digits]), 10, 64)
			aligned += n
		}
		if aligned > 0 && (gap || len(cigar) == 0) {
			dst, aligned = append(strconv.AppendInt(dst, aligned, 10), 'M'), 0
		}
		if gap {
			dst = append(dst, element...)
		}
	}
	return dst
}

// appendEscaped writes the bytes that GFF reserves as %XX.
func appendEscaped(dst []byte, s string, reserved func(byte) bool) []byte {
	for i := range len(s) {
		if c := s[i]; reserved(c) {
			dst = append(dst, '%', hexDigits[c>>4], hexDigits[c&15])
		} else {
			dst = append(dst, c)
		}
	}
	return dst
}

const hexDigits = "0123456789ABCDEF"

func (w *Worker) appendJSON(dst []byte, r *row) []byte {
	dst = append(append(dst, `{"seqID":"`...), r.id...)
	dst = appendJSONText(append(dst, `","patternName":"`...), r.motif.Name)
	dst = appendJSONText(append(dst, `","pattern":"`...), r.motif.Pattern)
	dst = append(append(dst, `","strand":"`...), r.strand)
	dst = strconv.AppendInt(append(dst, `","start":`...), r.start+1, 10)
	dst = strconv.AppendInt(append(dst, `,"end":`...), r.end, 10)
	dst = append(motif.AppendMatched(append(dst, `,"matched":"`...), r.text, r.hit), '"')
	if w.ShowDistance {
		dst = strconv.AppendInt(append(dst, `,"distance":`...), int64(r.hit.Distance), 10)
		dst = append(w.searcher.AppendCIGAR(append(dst, `,"cigar":"`...), r.text, r.hit), '"')
	}
	return append(dst, "}\n"...)
}

// appendJSONText appends the inside of a JSON string. Bytes that are not UTF-8 become U+FFFD.
func appendJSONText(dst []byte, s string) []byte {
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case r < ' ':
			dst = append(dst, '\\', 'u', '0', '0', hexDigits[r>>4], hexDigits[r&15])
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return dst
}
