package grep

import (
	"encoding/base64"
	"fmt"
	"strconv"
	"time"
	"unicode/utf8"
)

// The messages are those of ripgrep's --json, with "pattern" added to a submatch.
// They are appended by hand because there can be millions.

// begin opens the messages of a file, unless that has been done.
func (f *file) begin() error {
	if !f.json || f.out.size > 0 {
		return nil
	}
	return f.out.write(fmt.Appendf(nil, `{"type":"begin","data":{"path":%s}}`+"\n", f.prefix))
}

func (p *printer) jsonLine(l line) {
	if l.why == selectedLine {
		p.found += int64(len(p.matches))
		p.buf = append(p.buf, `{"type":"match","data":{"path":`...)
	} else {
		p.buf = append(p.buf, `{"type":"context","data":{"path":`...)
	}
	p.buf = append(p.buf, p.prefix...)
	p.buf = appendJSONData(append(p.buf, `,"lines":`...), l.text)
	p.buf = strconv.AppendInt(append(p.buf, `,"line_number":`...), l.number, 10)
	p.buf = strconv.AppendInt(append(p.buf, `,"absolute_offset":`...), l.offset, 10)
	p.buf = append(p.buf, `,"submatches":[`...)
	for i, m := range p.matches {
		if i > 0 {
			p.put([]byte{','})
		}
		out := appendJSONData(append(p.buf, `{"match":`...), l.text[m.Start:m.End])
		if p.replacement != nil {
			p.replaced = p.expand(p.replaced[:0], l.text, l.offset, m)
			out = appendJSONData(append(out, `,"replacement":`...), p.replaced)
		}
		out = strconv.AppendInt(append(out, `,"start":`...), int64(m.Start), 10)
		out = strconv.AppendInt(append(out, `,"end":`...), int64(m.End), 10)
		p.buf = append(strconv.AppendInt(append(out, `,"pattern":`...), int64(m.Pattern), 10), '}')
	}
	p.put([]byte("]}}\n"))
}

func (f *file) appendEnd(dst []byte) []byte {
	nul := "null"
	if f.nul != unset {
		nul = strconv.FormatInt(f.nul, 10)
	}
	return fmt.Appendf(dst, `{"type":"end","data":{"path":%s,"binary_offset":%s,"stats":%s}}`+"\n", f.prefix, nul, jsonStats(&f.total))
}

func appendSummary(dst []byte, t *totals, elapsed time.Duration) []byte {
	return fmt.Appendf(dst, `{"type":"summary","data":{"elapsed_total":%s,"stats":%s}}`+"\n", jsonDuration(elapsed), jsonStats(t))
}

func jsonStats(t *totals) string {
	return fmt.Sprintf(`{"elapsed":%s,"searches":%d,"searches_with_match":%d,"bytes_searched":%d,"bytes_printed":%d,"matched_lines":%d,"matches":%d}`,
		jsonDuration(t.elapsed), t.files, t.matchingFiles, t.searchedBytes, t.jsonSize, t.selected, t.matches)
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
