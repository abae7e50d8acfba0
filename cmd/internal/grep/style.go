package grep

import "os"

// A style is the layout of the output, worked out from the options.
type style struct {
	terminator byte
	colors     palette
	fieldEnd   [2]string // by role: what follows a name or number
	separator  []byte    // the line between groups, if any

	linesBefore, linesAfter int64
	hasContext              bool // even of 0 lines, which still separates groups

	numbered    bool // lines are printed with their numbers
	columns     bool
	wholeLines  bool // a line is a head and then its bytes, so its matches are not needed
	simpleHeads bool // and a head is no more than a name and a line number, uncoloured
	verbatim    bool // and has no line number
	bareMatches bool // only the matches of selected lines are printed, after at most a name
}

func newStyle(o *options, terminal bool) style {
	s := style{terminator: '\n'}
	if o.patterns.Options.NullData {
		s.terminator = 0
	}
	colored := !o.json && o.color.enabled(terminal)
	if colored {
		s.colors = newPalette(os.Getenv("GREP_COLORS"), o.invert)
	}
	for why, mark := range []string{selectedLine: ":", contextLine: "-"} {
		s.fieldEnd[why] = string(s.colors.separator.paint(nil, mark))
	}

	before, after := o.before, o.after
	if before == unset {
		before = o.bothSides
	}
	if after == unset {
		after = o.bothSides
	}
	s.hasContext = before != unset || after != unset
	s.linesBefore, s.linesAfter = max(before, 0), max(after, 0)
	if s.hasContext && o.groupSeparator != nil && !o.json {
		s.separator = append(s.colors.separator.paint(nil, *o.groupSeparator), '\n')
	}

	s.columns = o.column || o.vimgrep
	s.numbered = o.lineNumber || s.columns || o.json
	plain := !colored && !s.columns && !o.json && o.replacement == nil && !o.patterns.Options.Multiline
	s.wholeLines = plain && !o.onlyMatching
	s.bareMatches = plain && o.onlyMatching && !s.numbered && !o.byteOffset && !o.alignTabs && !o.invert && !s.hasContext
	s.simpleHeads = s.wholeLines && !o.byteOffset && !o.alignTabs
	s.verbatim = s.simpleHeads && !s.numbered
	return s
}
