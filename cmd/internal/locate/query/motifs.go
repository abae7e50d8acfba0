package query

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/cmd/internal/locate/sheet"
	"github.com/glush/glush/matcher/motif"
)

// maxMotifFile keeps a genome, given to -f by mistake, from filling the memory.
const maxMotifFile = 1 << 30

// An Opener opens a file by the name that the user gave.
type Opener = func(name string) (io.ReadCloser, error)

// warnf prints a doubt about the motifs, which are read before any output.
func (f *Flags) warnf(format string, args ...any) {
	fmt.Fprintf(f.cmd.ErrOrStderr(), "glush: "+format+"\n", args...)
}

// readMotifs adds the motifs of -p, and then those of -f, to spec.
func (f *Flags) readMotifs(spec *Spec, open Opener) error {
	opts := sheet.Options{Syntax: spec.Options.Syntax, Protein: spec.Options.Protein, MotifColumns: f.motifColumns, NameColumn: f.nameColumn}
	for _, list := range f.patterns {
		texts := []string{list}
		if opts.Syntax == motif.Letters {
			texts = splitList(list)
		}
		for _, text := range texts {
			pattern, doubt, err := sheet.Pattern(text, opts)
			if err != nil {
				return explain(err, "", spec.Options)
			}
			if doubt != "" {
				f.warnf("warning: motif %.80q: %s", text, doubt)
			}
			spec.Motifs = append(spec.Motifs, Motif{Name: pattern, Pattern: pattern})
		}
	}
	for _, name := range f.files {
		if err := f.readFile(spec, name, open, opts); err != nil {
			return err
		}
	}
	if opts.Syntax == motif.Regexp {
		if i := slices.IndexFunc(spec.Motifs, hasCutMark); i >= 0 {
			f.warnf("warning: motif %.80q: with -r, ^ is the start of the record; for a cut mark, drop -r", spec.Motifs[i].Pattern)
		}
	}
	return nil
}

// splitList cuts the value of -p at its commas, but not at that of (C,T).
func splitList(list string) (texts []string) {
	depth, start := 0, 0
	for i, c := range []byte(list) {
		switch {
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case c == ',' && depth <= 0:
			texts, start = append(texts, list[start:i]), i+1
		}
	}
	return append(texts, list[start:])
}

// hasCutMark knows G^AATTC, which as an expression can never match.
func hasCutMark(m Motif) bool {
	before, _, found := strings.Cut(m.Pattern, "^")
	return found && before != "" && strings.Trim(before, "ACGTacgt") == ""
}

func (f *Flags) readFile(spec *Spec, name string, open Opener, opts sheet.Options) error {
	content, err := ReadAll(name, open)
	if err != nil {
		return err
	}
	list, err := sheet.Read(content, opts)
	if fault, ok := errors.AsType[*sheet.Error](err); ok {
		return explain(fault.Err, fmt.Sprintf("%s: %v", name, fault.Place), spec.Options)
	} else if err != nil {
		return cli.FileError(name, err)
	}
	for _, warning := range list.Warnings {
		f.warnf("%s: %s", name, warning)
	}
	for _, taken := range list.Taken {
		f.taken = append(f.taken, name+": "+taken)
	}
	spec.Motifs = slices.Grow(spec.Motifs, len(list.Motifs))
	for _, m := range list.Motifs {
		spec.Motifs = append(spec.Motifs, Motif{m.Name, m.Pattern, name, m.Place})
	}
	return nil
}

// Files returns the names of the files that Spec reads.
func (f *Flags) Files() []string { return slices.Concat(f.files, f.matrices.files) }

// Taken says, for each table that Spec has read, which columns gave how many motifs.
func (f *Flags) Taken() []string { return f.taken }

// ReadAll returns the content of a file of motifs. Its errors name the file.
func ReadAll(name string, open Opener) (string, error) {
	r, err := open(name)
	if err != nil {
		return "", cli.FileError(name, err)
	}
	defer r.Close()
	var content strings.Builder
	if n, err := io.Copy(&content, io.LimitReader(r, maxMotifFile)); err != nil {
		return "", cli.FileError(name, err)
	} else if n == maxMotifFile {
		return "", cli.FileError(name, errors.New("a file of motifs must be under 1 GiB"))
	}
	return content.String(), nil
}
