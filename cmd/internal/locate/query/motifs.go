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
	cli.Warnf(f.cmd.ErrOrStderr(), format, args...)
}

// Given is motifs as the user gave them.
type Given struct {
	Patterns     []string // of -p
	Files        []File   // of -f
	MotifColumns []string
	NameColumn   string
}

// A File is a file of motifs.
type File struct{ Name, Content string }

func (g *Given) isEmpty() bool { return len(g.Patterns)+len(g.Files) == 0 }

// A reading is what Given means under some options.
type reading struct {
	motifs          []Motif
	warnings, taken []string
}

// readMotifs adds the motifs of -p, and then those of -f, to spec.
func (f *Flags) readMotifs(spec *Spec, open Opener) error {
	given := Given{Patterns: f.patterns, MotifColumns: f.motifColumns, NameColumn: f.nameColumn}
	for _, name := range f.files {
		content, err := ReadAll(name, open)
		if err != nil {
			return err
		}
		given.Files = append(given.Files, File{name, content})
	}
	spec.Given = given
	read, err := given.read(spec.Options)
	if err != nil {
		return err
	}
	for _, warning := range read.warnings {
		f.warnf("%s", warning)
	}
	spec.Motifs, f.taken = read.motifs, read.taken
	return nil
}

func (g *Given) read(o motif.Options) (*reading, error) {
	opts := sheet.Options{Syntax: o.Syntax, Protein: o.Protein, MotifColumns: g.MotifColumns, NameColumn: g.NameColumn}
	r := new(reading)
	for _, list := range g.Patterns {
		texts := []string{list}
		if opts.Syntax == motif.Letters {
			texts = splitList(list)
		}
		for _, text := range texts {
			pattern, doubt, err := sheet.Pattern(text, opts)
			if err != nil {
				return nil, explain(err, "", o)
			}
			if doubt != "" {
				r.warnings = append(r.warnings, fmt.Sprintf("warning: motif %.80q: %s", text, doubt))
			}
			r.motifs = append(r.motifs, Motif{Name: pattern, Pattern: pattern})
		}
	}
	for _, file := range g.Files {
		list, err := sheet.Read(file.Content, opts)
		if fault, ok := errors.AsType[*sheet.Error](err); ok {
			return nil, explain(fault.Err, fmt.Sprintf("%s: %v", cli.Escape(file.Name), fault.Place), o)
		} else if err != nil {
			return nil, cli.FileError(file.Name, err)
		}
		r.addList(file.Name, list)
	}
	if opts.Syntax == motif.Regexp {
		if i := slices.IndexFunc(r.motifs, hasCutMark); i >= 0 {
			r.warnings = append(r.warnings, fmt.Sprintf("warning: motif %.80q: with -r, ^ is the start of the record; for a cut mark, drop -r", r.motifs[i].Pattern))
		}
	}
	return r, nil
}

func (r *reading) addList(file string, list *sheet.List) {
	for _, warning := range list.Warnings {
		r.warnings = append(r.warnings, cli.Escape(file)+": "+warning)
	}
	for _, taken := range list.Taken {
		r.taken = append(r.taken, file+": "+taken)
	}
	r.motifs = slices.Grow(r.motifs, len(list.Motifs))
	for _, m := range list.Motifs {
		r.motifs = append(r.motifs, Motif{m.Name, m.Pattern, file, m.Place})
	}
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

// Files returns the names of the files that Spec reads.
func (f *Flags) Files() []string {
	names := slices.Concat(f.files, f.matrices.files)
	if f.places.regions != "" {
		names = append(names, f.places.regions)
	}
	if name, ok := f.matrices.backgroundFile(); ok {
		names = append(names, name)
	}
	return names
}

// Taken says, for each table that Spec has read, which columns gave how many motifs.
func (f *Flags) Taken() []string { return f.taken }

var errLongList = errors.New("a file of motifs or regions must be under 1 GiB")

// ReadAll returns the content of a file of motifs. Its errors name the file.
func ReadAll(name string, open Opener) (string, error) {
	r, err := open(name)
	if err != nil {
		return "", cli.FileError(name, err)
	}
	defer r.Close()
	var content strings.Builder
	if file, ok := r.(interface{ Progress() (done, total int64) }); ok {
		_, size := file.Progress()
		if size >= maxMotifFile {
			return "", cli.FileError(name, errLongList)
		}
		content.Grow(int(size)) // Growing step by step would touch five times as much memory.
	}
	if n, err := io.Copy(&content, io.LimitReader(r, maxMotifFile)); err != nil {
		return "", cli.FileError(name, err)
	} else if n == maxMotifFile {
		return "", cli.FileError(name, errLongList)
	}
	return content.String(), nil
}
