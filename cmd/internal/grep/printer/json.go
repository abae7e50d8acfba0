package printer

import (
	"encoding/base64"
	"fmt"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/glush/glush/cmd/internal/grep/searcher"
)

// The messages are those of ripgrep's --json, with "pattern" added to a submatch.
// They are appended by hand because there can be millions.

func (f *File) appendJSONBegin(dst []byte) []byte {
	return fmt.Appendf(dst, `{"type":"begin","data":{"path":%s}}`+"\n", f.name)
}

func (p *page) jsonLines(b *searcher.Batch) {
	p.count(b)
	p.eachLine(b, (*page).jsonLine)
}

func (p *page) jsonLine(l line) {
	if l.place.role == searcher.Selected {
		p.buf = append(p.buf, `{"type":"match","data":{"path":`...)
	} else {
		p.buf = append(p.buf, `{"type":"context","data":{"path":`...)
	}
	p.buf = append(p.buf, p.file.name...)
	p.buf = appendJSONData(append(p.buf, `,"lines":`...), l.text)
	p.buf = strconv.AppendInt(append(p.buf, `,"line_number":`...), l.place.number, 10)
	p.buf = strconv.AppendInt(append(p.buf, `,"absolute_offset":`...), l.place.offset, 10)
	p.buf = append(p.buf, `,"submatches":[`...)
	for i, m := range l.matches {
		if i > 0 {
			p.put([]byte{','})
		}
		out := appendJSONData(append(p.buf, `{"match":`...), l.text[m.Start:m.End])
		if len(l.replacements) > 0 {
			out = appendJSONData(append(out, `,"replacement":`...), l.replacements[i])
		}
		out = strconv.AppendInt(append(out, `,"start":`...), int64(m.Start), 10)
		out = strconv.AppendInt(append(out, `,"end":`...), int64(m.End), 10)
		out = strconv.AppendInt(append(out, `,"pattern":`...), int64(l.patterns[i]), 10)
		p.buf = append(out, '}')
	}
	p.put([]byte("]}}\n"))
}

// endJSON completes the totals of the input, and returns its last message, if it has any.
func (f *File) endJSON(outcome *searcher.Outcome) []byte {
	const ripgrepHead = 64 << 10
	f.stats.Elapsed = time.Since(f.started)
	nul := "null"
	if outcome.Binary {
		nul = strconv.FormatInt(outcome.NUL, 10)
		if outcome.NUL < ripgrepHead {
			f.stats.Searched = outcome.NUL // Ripgrep too searches on, but counts no further.
		}
	}
	if !f.begun {
		return nil
	}
	return fmt.Appendf(nil, `{"type":"end","data":{"path":%s,"binary_offset":%s,"stats":%s}}`+"\n", f.name, nul, jsonStats(&f.stats))
}

// JSONSummary returns the message that ends a run.
func JSONSummary(total *Stats, elapsed time.Duration) []byte {
	return fmt.Appendf(nil, `{"type":"summary","data":{"elapsed_total":%s,"stats":%s}}`+"\n", jsonDuration(elapsed), jsonStats(total))
}

func jsonStats(s *Stats) string {
	return fmt.Sprintf(`{"elapsed":%s,"searches":%d,"searches_with_match":%d,"bytes_searched":%d,"bytes_printed":%d,"matched_lines":%d,"matches":%d}`,
		jsonDuration(s.Elapsed), s.Files, s.MatchingFiles, s.Searched, s.Printed, s.Selected, s.Matches)
}

func jsonDuration(d time.Duration) string {
	return fmt.Sprintf(`{"secs":%d,"nanos":%d,"human":"%.6fs"}`, d/time.Second, d%time.Second, d.Seconds())
}

// appendJSONData appends data as text if it is UTF-8, and otherwise in base64.
func appendJSONData(dst, data []byte) []byte {
	if !utf8.Valid(data) {
		return append(base64.StdEncoding.AppendEncode(append(dst, `{"bytes":"`...), data), `"}`...)
	}
	const hex = "0123456789abcdef"
	dst = append(dst, `{"text":"`...)
	start := 0
	for i, c := range data {
		if c >= ' ' && c != '"' && c != '\\' {
			continue
		}
		dst, start = append(append(dst, data[start:i]...), '\\'), i+1
		switch c {
		case '"', '\\':
			dst = append(dst, c)
		case '\n':
			dst = append(dst, 'n')
		case '\r':
			dst = append(dst, 'r')
		case '\t':
			dst = append(dst, 't')
		default:
			dst = append(dst, 'u', '0', '0', hex[c>>4], hex[c&15])
		}
	}
	return append(append(dst, data[start:]...), `"}`...)
}
