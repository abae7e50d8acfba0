package grep

import (
	"cmp"
	"os"
	"slices"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/cmd/internal/grep/printer"
	"github.com/glush/glush/cmd/internal/grep/searcher"
	"github.com/glush/glush/cmd/internal/pattern"
)

// report resolves the flags that say what to print, as GNU grep does.
func (o *options) report() printer.Report {
	switch {
	case o.quiet:
		return printer.Nothing
	case o.list != printer.Lines:
		return o.list
	case o.count:
		return printer.Counts
	}
	return printer.Lines
}

// settle completes o.search and o.print with what the flags imply together.
func (o *options) settle(spec *pattern.Spec, terminal bool) error {
	search, print := &o.search, &o.print
	before, after := cmp.Or(o.before, o.bothSides), cmp.Or(o.after, o.bothSides)
	if before != nil {
		search.Before = *before
	}
	if after != nil {
		search.After = *after
	}
	search.Groups = before != nil || after != nil // even a context of 0 lines separates groups

	print.Report = o.report()
	if print.JSON && print.Report != printer.Lines && print.Report != printer.Nothing {
		return cli.Usagef("--json prints lines, and cannot be used with -c, -l or -L")
	}
	print.Terminator, print.Multiline = spec.Terminator(), spec.Options.Multiline
	print.Replacing, print.Groups = search.Replacement != nil, search.Groups
	if o.color.enabled(terminal) {
		print.Colors = printer.NewPalette(os.Getenv("GREP_COLORS"), search.Invert)
	}
	return nil
}

// newSearcher returns the searcher that tells p what it needs to know.
func (o *options) newSearcher(spec *pattern.Spec, p *printer.Printer) (searcher.Searcher, error) {
	config := o.search
	config.Goal, config.Needs = p.Goal(), p.Needs()
	return searcher.New(spec, config)
}

// selectsNothing reports the cases in which GNU grep opens no file.
func (o *options) selectsNothing(spec *pattern.Spec) bool {
	q := spec.Query
	switch {
	case o.search.MaxCount == 0:
		return true
	case !o.search.Invert:
		return len(q.Any) == 0
	}
	onlyEmpty := len(q.Any) > 0 && !slices.ContainsFunc(q.Any, func(p string) bool { return p != "" })
	return onlyEmpty && len(q.All)+len(q.None) == 0 && !spec.Options.Word && !spec.Options.WholeLine
}
