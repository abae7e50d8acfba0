package grep

import (
	"errors"
	"os"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/cmd/internal/grep/searcher"
	"github.com/glush/glush/corpus/walk"
)

// advise prints a warning or a hint, unless the user wants none.
func (s *search) advise(format string, args ...any) {
	if !s.opts.noMessages {
		s.console.Warnf(format, args...)
	}
}

// adviseOnStdin spots the slip in "glush grep --not x file", which would wait for input.
func (s *search) adviseOnStdin() {
	q := s.spec.Query
	if len(q.Any) != 1 || len(q.All)+len(q.None) == 0 {
		return
	}
	if info, err := os.Stat(q.Any[0]); err == nil && info.Mode().IsRegular() {
		s.advise("warning: %s is the pattern, and the input is standard input; --and and --not need a pattern before them, which may be ''", q.Any[0])
	}
}

// adviseOnNoMatch tells a person at a terminal why the pattern may have failed.
func (s *search) adviseOnNoMatch() {
	if s.opts.quiet || !s.console.StderrIsTerminal() {
		return
	}
	if hint := s.spec.Hint(); hint != "" {
		s.advise("hint: %s", hint)
	}
}

// reportOn prints the messages about a file that has been searched.
func (s *search) reportOn(f *file) {
	if f.outcome.InvalidUTF8 && s.checkUTF8.Swap(false) {
		s.advise("%s: warning: not valid UTF-8, so the pattern may miss text; name the encoding with --encoding", f.name)
	}
	if f.outcome.OnlyCR {
		s.advise("%s: warning: its lines end in CR alone, so it was searched as one line", f.name)
	}
	if f.outcome.BinaryMatch {
		s.console.Warnf("%s: binary file matches", f.name)
	}
	if f.err == nil {
		return
	}
	if f.err != walk.ErrLoop {
		s.failed = true
	}
	if _, limit := errors.AsType[*searcher.LimitError](f.err); limit || !s.opts.noMessages {
		s.console.Warnf("%v", cli.FileError(f.name, f.err))
	}
}
