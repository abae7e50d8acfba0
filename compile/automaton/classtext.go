package automaton

import (
	"fmt"
	"maps"
	"regexp/syntax"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// String returns a regular expression in Go syntax for one character of c,
// such as a, [a-z], [^\n] or \pL.
func (c Class) String() string { return c.expression(true) }

// expression is String. Files pass named = false and get plain ranges, because
// the meaning of \pL changes with the version of Unicode.
func (c Class) expression(named bool) string {
	switch {
	case c.isSingle():
		return escape(c.bound(0), `\.+*?()|[]{}^$`)
	case c.empty():
		return `[^\s\S]`
	case c == everything:
		return `[\s\S]`
	}
	in, out := c.members(named), everything.minus(c).members(named)
	switch {
	case len(out)+1 < len(in):
		return "[^" + out + "]"
	case isName(in):
		return in
	}
	return "[" + in + "]"
}

func isName(members string) bool {
	if !strings.HasPrefix(members, `\p`) && !strings.HasPrefix(members, `\P`) {
		return false
	}
	return len(members) == 3 || members[2] == '{' && strings.IndexByte(members, '}') == len(members)-1
}

// members spells c as it stands between brackets.
func (c Class) members(named bool) string {
	var s strings.Builder
	for named && c.boundCount() > 16 {
		best, rest := "", c
		for _, n := range namedClasses() {
			if !c.Contains(n.class.bound(0)) || !n.class.minus(c).empty() {
				continue
			}
			if r := c.minus(n.class); r.boundCount()+4 < rest.boundCount() {
				best, rest = n.name, r
			}
		}
		if best == "" {
			break
		}
		s.WriteString(best)
		c = rest
	}
	const special = `\[]^-`
	for lo, hi := range c.All() {
		s.WriteString(escape(lo, special))
		if hi > lo+1 {
			s.WriteByte('-')
		}
		if hi > lo {
			s.WriteString(escape(hi, special))
		}
	}
	return s.String()
}

type namedClass struct {
	name  string
	class Class
}

// namedClasses lists Unicode's categories and scripts, and their complements.
var namedClasses = sync.OnceValue(func() (all []namedClass) {
	for _, tables := range []map[string]*unicode.RangeTable{unicode.Categories, unicode.Scripts} {
		for _, name := range slices.Sorted(maps.Keys(tables)) {
			if len(name) > 1 {
				name = "{" + name + "}"
			}
			if c, ok := parseClass(`\p` + name); ok && !c.empty() {
				all = append(all, namedClass{`\p` + name, c}, namedClass{`\P` + name, everything.minus(c)})
			}
		}
	}
	return all
})

// visible reports whether r can be seen when it stands alone.
func visible(r rune) bool {
	return r != ' ' && r != utf8.RuneError && unicode.IsPrint(r) && !unicode.IsMark(r)
}

// escape spells r for a regular expression in which the characters of special have a meaning.
func escape(r rune, special string) string {
	switch {
	case strings.ContainsRune(special, r):
		return `\` + string(r)
	case visible(r):
		return string(r)
	}
	return codePoint(r)
}

func codePoint(r rune) string {
	if i := strings.IndexRune("\t\n\r", r); i >= 0 {
		return `\` + "tnr"[i:i+1]
	}
	if r < 0x100 {
		return fmt.Sprintf(`\x%02X`, r)
	}
	return fmt.Sprintf(`\x{%X}`, r)
}

// label spells c as one field of a file or a table: a visible character as
// itself, anything else as an expression without spaces.
func (c Class) label(named bool) string {
	if !c.isSingle() {
		return c.expression(named)
	}
	if r := c.bound(0); r == 'ε' || !visible(r) {
		return codePoint(r)
	}
	return string(c.bound(0))
}

// caption spells c for the eye, cut short if it is long.
func (c Class) caption() string {
	const most = 32
	text := []rune(c.label(true))
	if len(text) <= most {
		return string(text)
	}
	head := string(text[:most-12])
	if i := strings.LastIndexByte(head, '\\'); i > 0 && i > len(head)-10 {
		head = head[:i]
	}
	return fmt.Sprintf("%s…](%d)", head, c.Len())
}

// parseClass reads an expression that matches exactly one character.
func parseClass(text string) (Class, bool) {
	re, err := syntax.Parse(text, syntax.Perl)
	if err != nil {
		return Class{}, false
	}
	switch re.Op {
	case syntax.OpLiteral:
		return literalClass(re, 0), len(re.Rune) == 1
	case syntax.OpNoMatch, syntax.OpCharClass, syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return leafClass(re), true
	}
	return Class{}, false
}

// literalClass returns what the i'th character of a literal matches.
func literalClass(re *syntax.Regexp, i int) Class {
	r := re.Rune[i]
	pairs := []rune{r, r}
	if re.Flags&syntax.FoldCase != 0 {
		for f := unicode.SimpleFold(r); f != r; f = unicode.SimpleFold(f) {
			pairs = append(pairs, f, f)
		}
	}
	return Ranges(pairs...)
}

func leafClass(re *syntax.Regexp) Class {
	switch re.Op {
	case syntax.OpAnyChar:
		return everything
	case syntax.OpAnyCharNotNL:
		return everything.minus(single('\n'))
	case syntax.OpCharClass:
		return Ranges(re.Rune...)
	}
	return Class{}
}
