package store

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"
)

// literalPrefix returns what precedes the first special character of a glob. Every
// key that the glob matches begins with it, and so does the glob itself.
func literalPrefix(glob string, escapes bool) string {
	special := "*?["
	if escapes {
		special += `\`
	}
	if i := strings.IndexAny(glob, special); i >= 0 {
		return glob[:i]
	}
	return glob
}

// wildcards translates the parts of a glob that stand for many characters. The longer
// of two that begin alike comes first.
var wildcards = [...]struct{ glob, expr string }{
	{"**/", "(?:.*/)?"},
	{"**", ".*"},
	{"*", "[^/]*"},
	{"?", "[^/]"},
}

// compileGlob returns an expression for the keys that a glob matches.
func compileGlob(glob string, escapes bool) (*regexp.Regexp, error) {
	if !utf8.ValidString(glob) {
		return nil, errors.New("the glob is not UTF-8, as the names of objects are")
	}
	p := globParser{rest: glob, escapes: escapes}
	var expr strings.Builder
	for p.rest != "" {
		part, err := p.part()
		if err != nil {
			return nil, err
		}
		expr.WriteString(part)
	}
	return regexp.Compile(`(?s)^` + expr.String() + `$`)
}

type globParser struct {
	rest    string
	escapes bool
}

// accept passes over text, if that comes next.
func (p *globParser) accept(text string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, text)
	return found
}

// part translates a wildcard, a class or a character.
func (p *globParser) part() (string, error) {
	for _, w := range wildcards {
		if p.accept(w.glob) {
			return w.expr, nil
		}
	}
	if p.accept("[") {
		return p.class()
	}
	return regexp.QuoteMeta(string(p.character())), nil
}

// character reads one character, and the backslash that quotes it.
func (p *globParser) character() rune {
	if p.escapes && len(p.rest) > 1 {
		p.accept(`\`)
	}
	c, size := utf8.DecodeRuneInString(p.rest)
	p.rest = p.rest[size:]
	return c
}

// namedClass matches a class of POSIX, such as [:digit:], at the start of a text.
var namedClass = regexp.MustCompile(`^\[:[a-z]+:\]`)

// class translates what follows a '['. As in a shell, a ']' that comes first is a
// member, and a negated class does not match a slash.
func (p *globParser) class() (string, error) {
	expr := "["
	if p.accept("!") || p.accept("^") {
		expr = "[^/"
	}
	for first := true; first || !p.accept("]"); first = false {
		if p.rest == "" {
			return "", errors.New("the glob has a [ with no ]; write [[] for a plain bracket")
		}
		if name := namedClass.FindString(p.rest); name != "" {
			p.accept(name)
			expr += name
			continue
		}
		low := p.character()
		high := low
		if !strings.HasPrefix(p.rest, "-]") && p.accept("-") {
			high = p.character()
		}
		if high < low {
			return "", fmt.Errorf("the glob has the backward range %c-%c", low, high)
		}
		expr += fmt.Sprintf(`\x{%x}-\x{%x}`, low, high)
	}
	return expr + "]", nil
}
