package pattern

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/matcher"
)

// A Spec says which lines to select. Its exported fields are plain data, and are
// all that another process needs to compile the same matcher.
type Spec struct {
	Query   matcher.Query
	Options matcher.Options

	files []fileRange
}

// A fileRange says that Query.Any[start:end] are the lines of a file.
type fileRange struct {
	path       string
	start, end int
}

// Compile returns the matcher of lines.
func (s *Spec) Compile() (*matcher.Lines, error) {
	lines, err := matcher.CompileLines(s.Query, s.Options)
	return lines, s.locate(err)
}

// CompileMultiline returns a matcher whose matches may span lines.
func (s *Spec) CompileMultiline() (*matcher.Regexp, error) {
	if len(s.Query.All)+len(s.Query.None) > 0 {
		return nil, errors.New("--and and --not work on single lines, and cannot be used with --multiline")
	}
	re, err := matcher.CompileAny(s.Query.Any, s.Options)
	return re, s.locate(err)
}

// Terminator returns the byte that ends a line.
func (s *Spec) Terminator() byte {
	if s.Options.NullData {
		return 0
	}
	return '\n'
}

// IsASCII reports whether the patterns are written in ASCII alone.
func (s *Spec) IsASCII() bool {
	hasOther := func(pattern string) bool {
		return strings.ContainsFunc(pattern, func(r rune) bool { return r >= utf8.RuneSelf })
	}
	q := s.Query
	return !slices.ContainsFunc(q.Any, hasOther) && !slices.ContainsFunc(q.All, hasOther) && !slices.ContainsFunc(q.None, hasOther)
}

// Warnings returns what the user should hear about the patterns.
func (s *Spec) Warnings() (warnings []string) {
	if s.Options.WholeLine {
		return nil
	}
	for _, f := range s.files {
		if i := slices.Index(s.Query.Any[f.start:f.end], ""); i >= 0 && f.end-f.start > 1 {
			warnings = append(warnings, fmt.Sprintf("%s:%d: warning: an empty pattern matches everywhere; remove blank lines if that is not meant", f.path, i+1))
		}
	}
	return warnings
}

// locate adds to a pattern error its file and line, and a pointer to the fault.
func (s *Spec) locate(err error) error {
	fault, ok := errors.AsType[*matcher.PatternError](err)
	if !ok {
		return err
	}
	err = fault.Err
	for _, f := range s.files {
		if f.start <= fault.Index && fault.Index < f.end {
			err = fmt.Errorf("%s:%d: %w", f.path, fault.Index-f.start+1, err)
			if !s.Options.Bytes && !utf8.ValidString(fault.Pattern) {
				err = fmt.Errorf("%w; save the file as UTF-8, or use --encoding if the input is in the same encoding", err)
			}
		}
	}
	if fault.Offset < 0 || fault.Offset > len(fault.Pattern) {
		return err
	}
	return fmt.Errorf("%w\n%s", err, cli.PointAt(fault.Pattern, fault.Offset))
}
