package grep

import (
	"bytes"
	"io"
	"math"
	"slices"
	"sort"

	"github.com/glush/glush/corpus"
	"github.com/glush/glush/internal/simd"
	"github.com/glush/glush/matcher"
)

// A wholeFile is an input held for --multiline, with its matches if they are printed.
type wholeFile struct {
	data    []byte
	matches []matcher.Found
}

// scanWhole searches the file as one block. The lines that a match touches are one
// selected line, which takes in those of further matches that start on them.
func (f *file) scanWhole(src *corpus.Source) error {
	defer func() { f.whole = wholeFile{} }()
	data, readErr := f.readWhole(src)
	if _, limit := readErr.(*limitError); limit {
		return readErr
	}
	b := corpus.Block{Data: data, NUL: int64(bytes.IndexByte(data, 0))}
	b.Binary = f.cutter.FindBinary && b.NUL >= 0
	r := result{invalidUTF8: f.checkUTF8.Load() && !simd.ValidUTF8(data)}
	f.whole.data = data

	covered := 0 // the lines before this offset are in r.spans
	add := func(start, end int) {
		if start >= covered {
			lineStart := covered + bytes.LastIndexByte(data[covered:start], f.terminator) + 1
			r.spans = append(r.spans, matcher.Span{Start: lineStart})
		}
		if last := max(end-1, start); last >= covered {
			r.spans[len(r.spans)-1].End = f.lineEnd(data, last)
			covered = r.spans[len(r.spans)-1].End + 1
		}
	}
	// An empty match after the last terminator is on no line.
	onALine := func(start int) bool { return start < len(data) || len(f.body(data)) == len(data) && start > 0 }
	if f.mode == printLines {
		f.whole.matches = slices.DeleteFunc(f.multiline.AppendMatches(nil, data), func(m matcher.Found) bool { return !onALine(m.Start) })
		for _, m := range f.whole.matches {
			add(m.Start, m.End)
		}
	} else {
		for start, end := range f.multiline.All(data) {
			if onALine(start) {
				add(start, end)
			}
			if f.mode != countLines && !f.invert {
				break
			}
		}
	}
	f.selectSpans(&b, &r)
	if err := f.Deliver(&b, &r); err != nil {
		return err
	}
	return readErr
}

func (f *file) readWhole(src *corpus.Source) ([]byte, error) {
	defer src.Close()
	limit := min(int64(f.maxLine), math.MaxInt-bytes.MinRead-1)
	tooLong := &limitError{"with --multiline the whole input is held, and it", f.maxLine}
	_, start, size, _ := src.Plain()
	if size-start > limit {
		return nil, tooLong
	}
	buffer := bytes.NewBuffer(make([]byte, 0, size-start+bytes.MinRead))
	n, err := buffer.ReadFrom(io.LimitReader(src, limit+1))
	if n > limit {
		return nil, tooLong
	}
	return buffer.Bytes(), err
}

// appendMatches appends the matches in data[from:to], cut to fit and relative to from.
func (w *wholeFile) appendMatches(dst []matcher.Found, from, to int) []matcher.Found {
	first := sort.Search(len(w.matches), func(i int) bool { return w.matches[i].End > from || w.matches[i].Start >= from })
	for _, m := range w.matches[first:] {
		if m.Start >= to && to < len(w.data) {
			break
		}
		dst = append(dst, matcher.Found{Start: max(m.Start, from) - from, End: min(m.End, to) - from, Pattern: m.Pattern})
	}
	return dst
}

// has reports whether m is a whole match, rather than a cut one.
func (w *wholeFile) has(m matcher.Found) bool {
	i := sort.Search(len(w.matches), func(i int) bool { return w.matches[i].Start >= m.Start })
	return i < len(w.matches) && w.matches[i] == m
}
