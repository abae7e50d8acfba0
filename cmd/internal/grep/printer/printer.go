// Package printer formats what a searcher finds. It never looks at a pattern.
//
// A Printer holds the settings of a run. A File is the searcher.Sink of one input, and
// its pages (page.go) take lines in one of the formats: text.go, with the short cuts
// of plain.go and the cuts of excerpt.go; filter.go; or json.go.
package printer

import (
	"unicode/utf8"

	"github.com/glush/glush/cmd/internal/grep/searcher"
	"github.com/glush/glush/internal/mechanism"
)

// A Report says what is printed for an input.
type Report uint8

const (
	Lines         Report = iota // the selected lines
	Counts                      // their number
	MatchingFiles               // its name, if it has one
	OtherFiles                  // its name, if it has none
	Nothing
	MatchCounts // the number of matches, if there are any
)

// Options say what to print, and how.
type Options struct {
	Report       Report
	JSON         bool
	Vimgrep      bool // a line is printed once for each match
	OnlyMatching bool
	Which        bool // a line is printed once for each pattern that matches it, after that one's name

	// What precedes a line, after any name.
	LineNumbers, Columns, ByteOffsets bool
	AlignTabs                         bool
	NullAfterName                     bool
	EscapeNames                       bool // so that a line end or a colour in one shows on a terminal

	Heading    bool // the name stands above the lines of an input, not before each
	Trim       bool // leave out white space at the start of a line
	MaxColumns int  // the most characters to show of a line; 0 for no limit

	OmitNUL bool // lines with one are left out, and Stats.Omitted is set

	// These two are as in GNU grep.
	OmitInvalidUTF8 bool // such lines are left out, and Stats.Omitted is set
	PaintCR         bool // a CR at the end of a match is coloured with it, though a terminal then erases the line

	Colors         *Palette // nil for none
	GroupSeparator *string  // the line that stands for a gap; nil for none

	// What the searcher is set to do.
	Terminator byte
	Multiline  bool
	Replacing  bool
	Groups     bool
	Passthru   bool
}

// A Printer makes the Files of a run. It is safe for concurrent use.
type Printer struct {
	opts      Options
	colors    Palette
	fieldEnd  [2]string // by role: what follows a name or a number
	separator []byte    // between groups

	format   func(*page, *searcher.Batch)
	needs    searcher.Needs
	verbatim bool // lines are printed as they are, after any name
	filters  bool // an input whose name is not shown gets filterLines in place of format
}

// New returns a Printer.
func New(opts Options) *Printer {
	opts.Columns = opts.Columns || opts.Vimgrep
	opts.LineNumbers = opts.LineNumbers || opts.Columns || opts.JSON
	opts.Heading = opts.Heading && opts.Report == Lines && !opts.Vimgrep && !opts.JSON
	mayOmit := opts.Report == Lines && !opts.JSON && !opts.Passthru
	opts.OmitNUL, opts.OmitInvalidUTF8 = opts.OmitNUL && mayOmit, opts.OmitInvalidUTF8 && mayOmit
	if opts.JSON {
		opts.Colors, opts.GroupSeparator = nil, nil
	}
	p := &Printer{opts: opts}
	if opts.Colors != nil {
		p.colors = *opts.Colors
	}
	p.fieldEnd[searcher.Selected] = string(p.colors.separator.paint(nil, ":"))
	p.fieldEnd[searcher.Context] = string(p.colors.separator.paint(nil, "-"))
	if opts.Groups && opts.GroupSeparator != nil {
		p.separator = append(p.colors.separator.paint(nil, *opts.GroupSeparator), '\n')
	}
	p.chooseFormat()
	if opts.Which {
		p.askForNames()
	}
	return p
}

// chooseFormat picks the quickest way to print what the options ask for.
func (p *Printer) chooseFormat() {
	o := &p.opts
	marksMatches := o.Colors != nil || o.Columns || o.MaxColumns > 0
	laidOut := o.ByteOffsets || o.AlignTabs || o.Trim
	decorated := marksMatches || o.Replacing
	plain := !decorated && !o.Multiline && !laidOut
	p.needs = searcher.Needs{Numbers: o.LineNumbers, Matches: decorated || o.OnlyMatching, Excerpts: o.excerpts(), OmitsNUL: o.OmitNUL}
	switch {
	case o.Report == MatchCounts, o.JSON && o.Report == Nothing:
		p.format = (*page).count
		p.needs = searcher.Needs{Matches: true}
		if !o.JSON {
			p.needs.Excerpts = &searcher.Excerpts{EveryMatch: true}
		}
	case o.JSON:
		p.format = (*page).jsonLines
		p.needs = searcher.Needs{Numbers: true, Matches: true, Patterns: true, Joined: true}
	case o.Passthru && o.Replacing && !marksMatches && !laidOut && !o.LineNumbers && !o.OnlyMatching:
		p.format, p.filters = (*page).textLines, true
	case o.Replacing && !marksMatches && !o.Multiline && !laidOut && !o.OnlyMatching && mechanism.ReplacedLines.Use():
		p.format = (*page).replacedLines
	case plain && !o.OnlyMatching:
		p.format = (*page).plainLines
		p.verbatim = !o.LineNumbers && !o.OmitInvalidUTF8
	case !decorated && !laidOut && o.OnlyMatching && !o.LineNumbers && !o.Passthru:
		p.format = (*page).plainMatches
	default:
		p.format = (*page).textLines
	}
}

// askForNames changes the format to one that shows which patterns match a line.
func (p *Printer) askForNames() {
	switch {
	case p.opts.Report != Lines:
	case p.opts.JSON:
		p.needs.Names = searcher.AllNames
	default:
		p.needs.Names, p.needs.Excerpts = searcher.EachName, nil
		p.format, p.verbatim, p.filters = (*page).textLines, false, false
		if !p.needs.Matches && !p.opts.Trim {
			p.format = (*page).namedLines
		}
	}
}

// excerpts returns the parts of a line that are printed as text, or nil for all of it.
func (o *Options) excerpts() *searcher.Excerpts {
	const widest = 1 << 20
	switch {
	case o.OnlyMatching && o.Passthru:
		return nil
	case o.OnlyMatching:
		return &searcher.Excerpts{EveryMatch: true}
	case o.MaxColumns > 0 && o.MaxColumns <= widest:
		return &searcher.Excerpts{Margin: (o.MaxColumns + 1) * utf8.UTFMax, EveryMatch: o.Vimgrep}
	}
	return nil
}

// Goal returns what a searcher must find out for p.
func (p *Printer) Goal() searcher.Goal {
	switch o := &p.opts; {
	case o.Report == Lines, o.Report == MatchCounts, o.JSON: // JSON has totals even if it has no lines
		return searcher.FindLines
	case o.Report == Counts:
		return searcher.CountLines
	}
	return searcher.FindAny
}

// Needs returns what a searcher must tell p about lines.
func (p *Printer) Needs() searcher.Needs { return p.needs }
