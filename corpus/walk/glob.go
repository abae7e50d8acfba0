package walk

import (
	"strings"
	"unicode/utf8"

	"github.com/bmatcuk/doublestar/v4"
)

// A glob is a POSIX wildcard pattern, with git's "**". It is respelled for
// doublestar, which gives braces a meaning and knows no [:classes:].
type glob struct {
	pattern        string
	prefix, suffix string // of every match: most names fail on these
}

func (g glob) matches(name string) bool {
	return strings.HasSuffix(name, g.suffix) && strings.HasPrefix(name, g.prefix) && doublestar.MatchUnvalidated(g.pattern, name)
}

// compileGlob also reports whether pattern is well formed. If not, its stray
// bracket or backslash stands for itself.
func compileGlob(pattern string) (g glob, ok bool) {
	var out, literal strings.Builder
	ok, wild := true, false
	wildcard := func(spelling string) {
		if !wild {
			g.prefix, wild = literal.String(), true
		}
		literal.Reset()
		out.WriteString(spelling)
	}
	for rest := pattern; rest != ""; {
		c := rest[0]
		rest = rest[1:]
		switch c {
		case '?':
			wildcard("?")
			continue
		case '*':
			start := len(pattern) - len(rest) - 1
			several := strings.HasPrefix(rest, "*") && (start == 0 || pattern[start-1] == '/')
			switch rest = strings.TrimLeft(rest, "*"); {
			case several && rest == "":
				wildcard("**/*") // all that is inside, but not the directory itself
			case several && rest[0] == '/':
				wildcard("**/")
				rest = rest[1:]
			default:
				wildcard("*")
			}
			continue
		case '[':
			if class, after, closed := respellClass(rest); closed {
				wildcard(class)
				rest = after
				continue
			}
			ok = false
		case '\\':
			if rest == "" {
				ok = false
			} else {
				c, rest = rest[0], rest[1:]
			}
		}
		if strings.IndexByte(`\*?[]{}`, c) >= 0 {
			out.WriteByte('\\')
		}
		out.WriteByte(c)
		literal.WriteByte(c)
	}
	g.pattern, g.suffix = out.String(), literal.String()
	return g, ok
}

// namedClass returns the members of [:name:], as the ends of ranges.
func namedClass(name string) (ends string, ok bool) {
	ends, ok = map[string]string{
		"alnum": "09AZaz", "alpha": "AZaz", "blank": "  \t\t", "cntrl": "\x01\x1f\x7f\x7f",
		"digit": "09", "graph": "!~", "lower": "az", "print": " ~",
		"punct": "!/:@[`{~", "space": "\t\r  ", "upper": "AZ", "xdigit": "09AFaf",
	}[name]
	return ends, ok
}

// respellClass translates the bracket expression that follows a "[".
func respellClass(s string) (class, rest string, ok bool) {
	var out strings.Builder
	addRange := func(lo, hi rune) {
		// No class matches a slash.
		for _, r := range [][2]rune{{lo, min(hi, '/'-1)}, {max(lo, '/'+1), hi}} {
			if r[0] <= r[1] {
				out.WriteString(`\` + string(r[0]) + `-\` + string(r[1]))
			}
		}
	}
	member := func() rune {
		if len(s) > 1 && s[0] == '\\' {
			s = s[1:]
		}
		r, size := utf8.DecodeRuneInString(s)
		s = s[size:]
		return r
	}
	out.WriteByte('[')
	if s != "" && (s[0] == '!' || s[0] == '^') {
		out.WriteString(`^\/`)
		s = s[1:]
	}
	for first := true; s != ""; first = false {
		if s[0] == ']' && !first {
			return out.String() + "]", s[1:], true
		}
		if inner, named := strings.CutPrefix(s, "[:"); named {
			if name, after, _ := strings.Cut(inner, "]"); strings.HasSuffix(name, ":") {
				ends, known := namedClass(name[:len(name)-1])
				if !known {
					break
				}
				for ; ends != ""; ends = ends[2:] {
					addRange(rune(ends[0]), rune(ends[1]))
				}
				s = after
				continue
			}
		}
		lo := member()
		hi := lo
		if len(s) > 1 && s[0] == '-' && s[1] != ']' {
			s = s[1:]
			hi = max(member(), lo)
		}
		addRange(lo, hi)
	}
	return "", "", false
}
