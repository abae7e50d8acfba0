// Package matcher is a drop-in replacement for package regexp that is far
// faster, and that can also search streams, lines and large sets of patterns.
//
//	import regexp "github.com/glush/glush/matcher"
//
// is the whole migration: every exported name of regexp is here, with the same
// signature, results and errors, and that package documents them in full. Beyond
// it are [CompileWith], [Regexp.Count], [Regexp.All], [Scanner], [Stream], [Set],
// [Lines] and [Language].
//
// Every search takes time linear in the text, finding all matches included, and
// memory that does not depend on it.
package matcher

import (
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unsafe"

	"github.com/glush/glush/compile"
)

// Regexp is a compiled regular expression. It is safe for concurrent use, except
// for [Regexp.Longest] and [Regexp.UnmarshalText].
type Regexp struct {
	expr   string
	names  []string // of the groups, from group 0
	e      *engine
	groups *groups // of each pattern, if there are several
}

// Compile parses a regular expression whose matches are leftmost-first, as in Perl.
func Compile(expr string) (*Regexp, error) { return compileOne(expr, settings{}) }

// CompilePOSIX is like [Compile], but with POSIX egrep syntax and leftmost-longest matches.
func CompilePOSIX(expr string) (*Regexp, error) {
	return compileOne(expr, settings{Options: compile.Options{Dialect: compile.POSIX}, longest: true})
}

// compileOne gives the errors of package regexp.
func compileOne(expr string, s settings) (*Regexp, error) {
	re, err := newRegexp([]string{expr}, s)
	if err != nil {
		return nil, err.(*PatternError).Err.(*compile.Error).Err
	}
	return re, nil
}

// CompileWith is like [Compile], with options. A fault in the pattern is a [*PatternError].
func CompileWith(expr string, opts Options) (*Regexp, error) { return CompileAny([]string{expr}, opts) }

// CompileAny returns the union of patterns, of which the first has priority, and
// there may be millions if they are fixed strings. Each pattern numbers its own
// groups from 1; the names are those of the first that has any at that number.
func CompileAny(exprs []string, opts Options) (*Regexp, error) {
	s, err := opts.settings()
	if err != nil {
		return nil, err
	}
	return newRegexp(slices.Clone(exprs), s)
}

func newRegexp(exprs []string, s settings) (*Regexp, error) {
	e, err := newEngine(exprs, s, 0)
	if err != nil {
		return nil, err
	}
	re := &Regexp{expr: strings.Join(exprs, "|"), e: e}
	if len(e.trees) == 1 {
		re.names = e.trees[0].CapNames()
		return re, nil
	}
	re.names, re.groups = []string{""}, &groups{settings: s, exprs: exprs}
	for _, tree := range e.trees {
		for i, name := range tree.CapNames() {
			if i == len(re.names) {
				re.names = append(re.names, name)
			} else if re.names[i] == "" {
				re.names[i] = name
			}
		}
	}
	return re, nil
}

// MustCompile is like [Compile], but panics on an error.
func MustCompile(str string) *Regexp { return must("Compile", Compile, str) }

// MustCompilePOSIX is like [CompilePOSIX], but panics on an error.
func MustCompilePOSIX(str string) *Regexp { return must("CompilePOSIX", CompilePOSIX, str) }

func must(name string, compile func(string) (*Regexp, error), expr string) *Regexp {
	re, err := compile(expr)
	if err == nil {
		return re
	}
	quoted := strconv.Quote(expr)
	if strconv.CanBackquote(expr) {
		quoted = "`" + expr + "`"
	}
	panic("regexp: " + name + "(" + quoted + "): " + err.Error())
}

// Match reports whether b contains a match of pattern.
func Match(pattern string, b []byte) (matched bool, err error) {
	re, err := Compile(pattern)
	return err == nil && re.Match(b), err
}

// MatchString reports whether s contains a match of pattern.
func MatchString(pattern string, s string) (matched bool, err error) { return Match(pattern, view(s)) }

// MatchReader reports whether the text of r contains a match of pattern.
func MatchReader(pattern string, r io.RuneReader) (matched bool, err error) {
	re, err := Compile(pattern)
	return err == nil && re.MatchReader(r), err
}

// QuoteMeta returns a pattern that matches just the text s.
func QuoteMeta(s string) string {
	const special = `\.+*?()|[]{}^$`
	if !strings.ContainsAny(s, special) {
		return s
	}
	quoted := make([]byte, 0, 2*len(s))
	for _, b := range []byte(s) {
		if strings.IndexByte(special, b) >= 0 {
			quoted = append(quoted, '\\')
		}
		quoted = append(quoted, b)
	}
	return string(quoted)
}

// String returns the source text of the pattern.
func (re *Regexp) String() string { return re.expr }

// Copy returns a Regexp on which [Regexp.Longest] can be called without changing re.
//
// Deprecated: Concurrent use needs no copies.
func (re *Regexp) Copy() *Regexp {
	copied := *re
	return &copied
}

// Longest makes later searches prefer the longest of the leftmost matches.
func (re *Regexp) Longest() {
	if re.e.longest {
		return
	}
	re.e = re.e.twin()
	if re.e.longest = true; re.groups != nil {
		re.groups = &groups{settings: re.e.settings, exprs: re.e.exprs}
	}
}

// NumSubexp returns the number of groups.
func (re *Regexp) NumSubexp() int { return max(len(re.names)-1, 0) }

// SubexpNames returns the names of the groups, from group 0. It must not be changed.
func (re *Regexp) SubexpNames() []string { return re.names }

// SubexpIndex returns the number of the first group with the given name, or -1.
func (re *Regexp) SubexpIndex(name string) int {
	if name == "" {
		return -1
	}
	return slices.Index(re.names, name)
}

// AppendText appends the source text of the pattern, which does not record
// [Options], POSIX syntax or [Regexp.Longest].
func (re *Regexp) AppendText(b []byte) ([]byte, error) { return append(b, re.expr...), nil }

// MarshalText is [Regexp.AppendText] to nil.
func (re *Regexp) MarshalText() ([]byte, error) { return re.AppendText(nil) }

// UnmarshalText sets re to what [Compile] gives for text.
func (re *Regexp) UnmarshalText(text []byte) error {
	compiled, err := Compile(string(text))
	if err == nil {
		*re = *compiled
	}
	return err
}

// view returns the bytes of s without copying them.
func view(s string) []byte {
	// The slice covers just the string, and no search writes to its text.
	return unsafe.Slice(unsafe.StringData(s), len(s))
}

// hasCase reports whether ignoring case would change what s matches.
func hasCase(s string) bool {
	return strings.ContainsFunc(s, func(r rune) bool { return unicode.SimpleFold(r) != r })
}
