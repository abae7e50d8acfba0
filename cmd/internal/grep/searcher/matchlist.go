package searcher

// A matchList holds the matches of one block. Dozens are in flight, and may be dense, so
// a match takes no pointer, and only eight bytes unless it has details.
type matchList struct {
	base     int64 // the offset of the block
	spans    []blockSpan
	details  []matchDetail // up to the last match that has any
	replaced []byte        // all the replacements
}

type blockSpan struct{ start, end int32 }

type matchDetail struct {
	pattern  int
	from, to int // the place of the replacement
}

// reset leaves the replacements to the matches that have been taken, which may outlive their block.
func (l *matchList) reset(base int64) {
	*l = matchList{base: base, spans: l.spans[:0], details: l.details[:0]}
}

func (l *matchList) len() int { return len(l.spans) }

func (l *matchList) add(m streamMatch) {
	if m.pattern != 0 || len(m.replacement) > 0 {
		l.details = append(l.details, make([]matchDetail, len(l.spans)-len(l.details))...)
		l.details = append(l.details, matchDetail{m.pattern, len(l.replaced), len(l.replaced) + len(m.replacement)})
		l.replaced = append(l.replaced, m.replacement...)
	}
	l.spans = append(l.spans, blockSpan{int32(m.start - l.base), int32(m.end - l.base)})
}

func (l *matchList) at(i int) streamMatch {
	m := streamMatch{start: l.base + int64(l.spans[i].start), end: l.base + int64(l.spans[i].end)}
	if i < len(l.details) {
		d := l.details[i]
		m.pattern, m.replacement = d.pattern, l.replaced[d.from:d.to]
	}
	return m
}
