// Package printer formats what a searcher finds. It never looks at a pattern.
//
// A Printer holds the settings of a run. A File is the searcher.Sink of one input, and
// its pages (page.go) take lines in one of the formats: text.go, with the short cuts
// of plain.go, or json.go.
package printer

import "github.com/glush/glush/cmd/internal/grep/searcher"

// A Report says what is printed for an input.
type Report uint8

const (
	Lines         Report = iota // the selected lines
	Counts                      // their number
	MatchingFiles               // its name, if it has one
	OtherFiles                  // its name, if it has none
	Nothing
)

// Options say what to print, and how.
type Options struct {
	Report       Report
	JSON         bool
	Vimgrep      bool // a line is printed once for each match
	OnlyMatching bool

	// What precedes a line, after any name.
	LineNumbers, Columns, ByteOffsets bool
	AlignTabs                         bool
	NullAfterName                     bool

	Colors         *Palette // nil for none
	GroupSeparator *string  // the line that stands for a gap; nil for none

	// What the searcher is set to do.
	Terminator byte
	Multiline  bool
	Replacing  bool
	Groups     bool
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
}

// New returns a Printer.
func New(opts Options) *Printer {
	opts.Columns = opts.Columns || opts.Vimgrep
	opts.LineNumbers = opts.LineNumbers || opts.Columns || opts.JSON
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
	return p
}

// chooseFormat picks the quickest way to print what the options ask for.
func (p *Printer) chooseFormat() {
	o := &p.opts
	decorated := o.Colors != nil || o.Columns || o.Replacing
	plain := !decorated && !o.Multiline && !o.ByteOffsets && !o.AlignTabs
	p.needs = searcher.Needs{Numbers: o.LineNumbers, Matches: decorated || o.OnlyMatching}
	switch {
	case o.JSON:
		p.format = (*page).jsonLines
		p.needs.Matches, p.needs.Patterns = true, true
	case plain && !o.OnlyMatching:
		p.format = (*page).plainLines
		p.verbatim = !o.LineNumbers
	case plain && !o.LineNumbers:
		p.format = (*page).plainMatches
	default:
		p.format = (*page).textLines
	}
}

// Goal returns what a searcher must find out for p.
func (p *Printer) Goal() searcher.Goal {
	switch p.opts.Report {
	case Lines:
		return searcher.FindLines
	case Counts:
		return searcher.CountLines
	}
	return searcher.FindAny
}

// Needs returns what a searcher must tell p about lines.
func (p *Printer) Needs() searcher.Needs { return p.needs }

// FileSeparator returns what goes between the outputs of inputs that call Output.Separate.
func (p *Printer) FileSeparator() []byte { return p.separator }
