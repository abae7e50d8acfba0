package query

import (
	"bytes"
	"iter"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/glush/glush/cmd/internal/locate/sheet"
	"github.com/glush/glush/corpus/fastx"
	"github.com/glush/glush/matcher/motif"
	"github.com/glush/glush/matcher/pwm"
)

// A Format is a way to print hits.
type Format uint8

const (
	Table     Format = iota // seqkit locate's
	BED                     // BED6
	GFF                     // GFF3
	JSON                    // JSON Lines
	Counts                  // hits per motif, by AppendCounts
	PerRecord               // a row for each record, with a count for each motif
)

// Unnamed stands in for the ID of a record that has none.
const Unnamed = "unnamed"

// Header returns the text that comes before all rows.
func (q *Query) Header() string {
	columns := "seqID\tpatternName\tpattern\tstrand\tstart\tend\tmatched"
	switch {
	case q.Format == GFF:
		return "##gff-version 3\n"
	case q.Format == Counts:
		columns = q.countsHeader()
	case q.Format == PerRecord:
		columns = q.perRecordHeader()
	case q.Format != Table:
		return ""
	case q.ShowDistance:
		columns += "\tdistance"
	case q.matrices != nil:
		columns += "\tscore\tpvalue"
	}
	if q.Format == Table && q.Enzymes != nil {
		columns += "\tcut"
	}
	if q.Format == Table && q.regions != nil {
		columns += "\tregion"
	}
	if q.ShowFile {
		columns = "file\t" + columns
	}
	return columns + "\n"
}

func (q *Query) appendFileColumn(dst []byte, file string) []byte {
	if !q.ShowFile {
		return dst
	}
	return appendField(dst, sheet.OneLine(file))
}

// A row is a hit in the terms of its record.
type row struct {
	*report
	part    *fastx.Part
	id      []byte // escaped for the format
	lead    []byte // the columns of a table or of BED up to that
	region  []byte // its name, if regions are searched
	origin  int64  // where that begins
	length  int64  // of the record, or the most that there can be while it goes on
	longest int    // of the hits whose letters are held

	hit        *Hit
	motif      *Motif
	start, end int64 // counted from 0; end is not included
	strand     byte
	pwm.Score
}

// addRows adds to a report a line for each of hits, which w has just found.
func (w *Worker) addRows(to *report, hits []Hit) {
	dst, part := to.rows, int32(-1)
	for i := 0; i < len(hits) && to.err == nil; i++ {
		h := &hits[i]
		if h.Part != part {
			part, dst = h.Part, w.beginRows(dst, to, &to.batch.Parts[h.Part])
		}
		if dst = w.appendRow(dst, h); len(dst) > mostHeld {
			dst = w.row.flush(dst)
		}
	}
	to.rows = dst
}

// beginRows prepares w.row for the hits of a part, and appends what precedes them.
func (w *Worker) beginRows(dst []byte, to *report, p *fastx.Part) []byte {
	r := &w.row
	r.report, r.part, r.longest = to, p, mostHeld
	r.id, r.length = w.appendID(r.id[:0], p.ID()), math.MaxInt64
	r.lead = append(append(w.appendFileColumn(r.lead[:0], r.File), r.id...), '\t')
	if w.regions != nil {
		region := &w.regions.List[p.Region]
		r.region, r.origin = appendRegionName(r.region[:0], region), region.Start
	} else if p.Last {
		r.length = p.Position(p.To)
	}
	if w.Format == GFF && w.landmark {
		dst, w.landmark = appendLandmark(dst, r), false
	}
	return dst
}

// appendRow appends the line for a hit of the part that beginRows was given.
func (w *Worker) appendRow(dst []byte, h *Hit) []byte {
	r := &w.row
	r.motif, r.hit, r.strand = &w.Motifs[h.Motif], h, " +-"[h.Strand]
	r.start, r.end = r.origin+r.part.Position(h.Start), r.origin+r.part.Position(h.End)
	if w.matrices != nil {
		r.Score = w.scores[h.index]
	}
	switch w.Format {
	case BED:
		return w.appendBED(dst, r)
	case GFF:
		return w.appendGFF(dst, r)
	case JSON:
		return w.appendJSON(dst, r)
	}
	return w.appendTable(dst, r)
}

// flush hands over dst, which is the rows of the report, and returns it empty.
func (r *row) flush(dst []byte) []byte {
	r.rows = dst
	r.handOverEarly()
	return r.rows
}

// appendMatched appends the letters of the hit, or if those are too many writes them out after dst.
func (r *row) appendMatched(dst []byte) []byte {
	if h := r.hit; h.End-h.Start <= r.longest {
		// A copy of the whole hit would go by way of the stack twice, and stall.
		return motif.AppendMatched(dst, r.batch.Text, motif.Hit{Start: h.Start, End: h.End, Strand: h.Strand})
	}
	if dst = r.flush(dst); r.err == nil {
		r.err = motif.WriteMatched(r.Rows, r.batch.Text, r.hit.Hit)
	}
	return dst
}

// appendLandmark declares a record to be a circle, which lets features of GFF3 end beyond it.
func appendLandmark(dst []byte, r *row) []byte {
	dst = appendNumber(append(append(dst, r.id...), "\tglush\tregion\t1\t"...), r.length)
	return append(append(append(dst, ".\t.\t.\tID="...), r.id...), ";Is_circular=true\n"...)
}

func (q *Query) appendID(dst, id []byte) []byte {
	switch {
	case q.Format == JSON && len(id) > 0:
		return AppendJSONText(dst, string(id))
	case q.Format == GFF && len(id) > 0:
		return appendEscaped(dst, string(id), func(c byte) bool {
			return !('a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' || strings.IndexByte(".:^*$@!+_?-|", c) >= 0)
		})
	case len(id) > 0:
		return append(dst, id...)
	}
	return append(dst, Unnamed...)
}

func appendField(dst []byte, s string) []byte { return append(append(dst, s...), '\t') }

func (w *Worker) appendTable(dst []byte, r *row) []byte {
	dst = append(append(append(dst, r.lead...), w.labels[r.hit.Motif]...), r.strand, '\t')
	dst = r.appendMatched(appendNumber(appendNumber(dst, r.start+1), r.end))
	if w.ShowDistance {
		dst = strconv.AppendInt(append(dst, '\t'), int64(r.hit.Distance), 10)
	}
	if w.matrices != nil {
		dst = appendPValue(append(appendScore(append(dst, '\t'), r.Bits), '\t'), r.PValue)
	}
	if w.Enzymes != nil {
		dst = appendList(append(dst, '\t'), w.cuts(r))
	}
	if w.regions != nil {
		dst = append(append(dst, '\t'), r.region...)
	}
	return append(dst, '\n')
}

// Laps cuts a stretch of a circle of that length at the origin, since BED knows no circles.
func Laps(start, end, length int64) iter.Seq2[int64, int64] {
	return func(yield func(start, end int64) bool) {
		for end > 0 && yield(start, min(end, length)) {
			start, end = 0, end-length
		}
	}
}

// MaxBEDScore is the highest score that BED allows.
const MaxBEDScore = 1000

func (w *Worker) appendBED(dst []byte, r *row) []byte {
	score := float64(r.hit.Distance)
	if w.matrices != nil {
		score = math.Round(-100 * math.Log10(r.PValue)) // as in JASPAR's tracks
	}
	for start, end := range Laps(r.start, r.end, r.length) {
		dst = appendField(appendNumber(appendNumber(append(dst, r.lead...), start), end), r.motif.Name)
		dst = append(appendNumber(dst, int64(min(score, MaxBEDScore))), w.featureStrand(r), '\n')
	}
	return dst
}

// featureStrand returns the strand for BED and GFF, in which a protein has none.
func (w *Worker) featureStrand(r *row) byte {
	if w.Options.Protein {
		return '.'
	}
	return r.strand
}

func (w *Worker) appendGFF(dst []byte, r *row) []byte {
	kind := "nucleotide_motif"
	if w.Options.Protein {
		kind = "polypeptide_motif"
	}
	dst = appendField(append(append(dst, r.id...), "\tglush\t"...), kind)
	dst = appendNumber(appendNumber(dst, r.start+1), r.end)
	switch {
	case w.matrices != nil:
		dst = append(appendScore(dst, r.Bits), '\t')
	case w.ShowDistance:
		dst = appendNumber(dst, int64(r.hit.Distance))
	default:
		dst = appendField(dst, ".")
	}
	reserved := func(c byte) bool { return c < ' ' || c == 0x7f || strings.IndexByte("%;=&,", c) >= 0 }
	dst = appendEscaped(append(append(dst, w.featureStrand(r)), "\t.\tName="...), r.motif.Name, reserved)
	dst = appendEscaped(append(dst, ";pattern="...), r.motif.Pattern, reserved)
	dst = r.appendMatched(append(dst, ";matched="...))
	if w.ShowDistance {
		dst = strconv.AppendInt(append(dst, ";distance="...), int64(r.hit.Distance), 10)
		w.cigar = w.appendCIGAR(w.cigar[:0], r)
		dst = appendPlainCIGAR(append(dst, ";cigar="...), w.cigar)
	}
	if w.matrices != nil {
		dst = appendPValue(append(dst, ";pvalue="...), r.PValue)
	}
	if w.Enzymes != nil {
		dst = appendList(append(dst, ";cut="...), w.cuts(r))
	}
	if w.regions != nil {
		dst = appendEscaped(append(dst, ";region="...), string(r.region), reserved)
	}
	if w.ShowFile {
		dst = appendEscaped(append(dst, ";file="...), r.File, reserved)
	}
	return append(dst, '\n')
}

// appendCIGAR aligns the motif with the letters of a hit. Gaps that were skipped are no part of that.
func (w *Worker) appendCIGAR(dst []byte, r *row) []byte {
	return w.stream.(motif.Aligner).AppendCIGAR(dst, w.searched, w.found[r.hit.index]) // Matrices have no distance to show.
}

// appendPlainCIGAR writes M for both '=' and 'X', since GFF reserves '='.
func appendPlainCIGAR(dst, cigar []byte) []byte {
	aligned := int64(0)
	for len(cigar) > 0 {
		digits := bytes.IndexAny(cigar, "=XIDS")
		element := cigar[:digits+1]
		cigar = cigar[digits+1:]
		gap := element[digits] != '=' && element[digits] != 'X'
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
	dst = append(dst, '{')
	if w.ShowFile {
		dst = append(AppendJSONText(append(dst, `"file":"`...), r.File), `",`...)
	}
	dst = append(append(dst, `"seqID":"`...), r.id...)
	dst = AppendJSONText(append(dst, `","patternName":"`...), r.motif.Name)
	dst = AppendJSONText(append(dst, `","pattern":"`...), r.motif.Pattern)
	dst = append(append(dst, `","strand":"`...), r.strand)
	dst = strconv.AppendInt(append(dst, `","start":`...), r.start+1, 10)
	dst = strconv.AppendInt(append(dst, `,"end":`...), r.end, 10)
	dst = append(r.appendMatched(append(dst, `,"matched":"`...)), '"')
	if w.ShowDistance {
		dst = strconv.AppendInt(append(dst, `,"distance":`...), int64(r.hit.Distance), 10)
		dst = append(w.appendCIGAR(append(dst, `,"cigar":"`...), r), '"')
	}
	if w.matrices != nil {
		dst = appendPValue(append(appendScore(append(dst, `,"score":`...), r.Bits), `,"pvalue":`...), r.PValue)
	}
	if w.Enzymes != nil {
		dst = appendJSONList(append(dst, `,"cut":`...), w.cuts(r))
	}
	if w.regions != nil {
		dst = append(AppendJSONText(append(dst, `,"region":"`...), string(r.region)), '"')
	}
	return append(dst, "}\n"...)
}

// AppendJSONText appends the inside of a JSON string. Bytes that are not UTF-8 become U+FFFD.
func AppendJSONText(dst []byte, s string) []byte {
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
