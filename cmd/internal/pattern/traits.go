package pattern

import (
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/glush/glush/compile"
	"github.com/glush/glush/matcher"
)

// The methods here say what the patterns can do, as with certain control characters. There
// may be a million patterns, so each is parsed only if its spelling leaves a doubt.

// anyPattern reports whether test holds for a pattern of any term.
func (s *Spec) anyPattern(test func(pattern string) bool) bool {
	q := s.Query
	return slices.ContainsFunc(q.Any, test) || slices.ContainsFunc(q.All, test) || slices.ContainsFunc(q.None, test)
}

// anyNode reports whether test holds for any node in the tree of a pattern. A pattern
// that does not parse has none.
func (s *Spec) anyNode(pattern string, test func(*syntax.Regexp) bool) bool {
	dialects := map[matcher.Dialect]compile.Dialect{
		matcher.Perl: compile.Perl, matcher.Basic: compile.Basic, matcher.Extended: compile.Extended, matcher.Fixed: compile.Fixed,
	}
	o := compile.Options{Dialect: dialects[s.Options.Dialect], Bytes: s.Options.Bytes, LargeCounts: true, Backreferences: true}
	tree, err := compile.Parse(pattern, o)
	if err != nil {
		return false
	}
	for pending := []*syntax.Regexp{tree}; len(pending) > 0; {
		node := pending[len(pending)-1]
		if test(node) {
			return true
		}
		pending = append(pending[:len(pending)-1], node.Sub...)
	}
	return false
}

// hasAny reports whether a pattern has any of some operators.
func (s *Spec) hasAny(pattern, operators string) bool {
	return s.Options.Dialect != matcher.Fixed && strings.ContainsAny(pattern, operators)
}

// overlaps reports whether a literal or a class has a character from lo to hi.
func overlaps(node *syntax.Regexp, lo, hi rune) bool {
	switch node.Op {
	case syntax.OpLiteral:
		return slices.ContainsFunc(node.Rune, func(r rune) bool { return lo <= r && r <= hi })
	case syntax.OpCharClass:
		for ends := range slices.Chunk(node.Rune, 2) {
			if ends[0] <= hi && lo <= ends[1] {
				return true
			}
		}
	}
	return false
}

// CanMatch reports whether a match might hold a control character, such as NUL.
func (s *Spec) CanMatch(c byte) bool {
	reads := func(node *syntax.Regexp) bool {
		return node.Op == syntax.OpAnyChar || node.Op == syntax.OpAnyCharNotNL && c != '\n' || overlaps(node, rune(c), rune(c))
	}
	return s.anyPattern(func(pattern string) bool {
		return strings.IndexByte(pattern, c) >= 0 || s.hasAny(pattern, `.[\`) && s.anyNode(pattern, reads)
	})
}

// MayLookAround reports whether a pattern is spelled as if it had lookahead or lookbehind.
func (s *Spec) MayLookAround() bool {
	return s.Options.Dialect == matcher.Perl && s.anyPattern(func(pattern string) bool {
		opens := func(opening string) bool { return strings.Contains(pattern, opening) }
		return opens("(?") && slices.ContainsFunc([]string{"(?=", "(?!", "(?<=", "(?<!"}, opens)
	})
}

// IsLocal reports that whether a span matches depends only on it, and on the character on each
// side. Lookaround can see any number of lines.
func (s *Spec) IsLocal() bool {
	// The default here is Go's dialect, which refuses all that is not local.
	dialects := map[matcher.Dialect]compile.Dialect{matcher.Basic: compile.Basic, matcher.Extended: compile.Extended, matcher.Fixed: compile.Fixed}
	opts := compile.Options{Dialect: dialects[s.Options.Dialect], Bytes: s.Options.Bytes, Multiline: true}
	return !s.anyPattern(func(pattern string) bool {
		_, err := compile.Parse(pattern, opts)
		return err != nil
	})
}

// NamesNUL reports whether a pattern asks for NUL itself, and not just for a class
// that holds it.
func (s *Spec) NamesNUL() bool {
	isNUL := func(node *syntax.Regexp) bool { return node.Op == syntax.OpLiteral && overlaps(node, 0, 0) }
	return s.anyPattern(func(pattern string) bool {
		return strings.IndexByte(pattern, 0) >= 0 || strings.ContainsAny(pattern, "0@") && s.hasAny(pattern, `\`) && s.anyNode(pattern, isNUL)
	})
}

// namesCR reports whether a pattern asks for CR: by itself, as \r, or in a class with
// nothing printable, such as [[:cntrl:]]. The classes \s and [^a] do not name it.
func (s *Spec) namesCR() bool {
	isCR := func(node *syntax.Regexp) bool {
		return overlaps(node, '\r', '\r') && (node.Op == syntax.OpLiteral || !overlaps(node, ' ', '~'))
	}
	return s.anyPattern(func(pattern string) bool {
		escaped := s.Options.Dialect == matcher.Perl && strings.Contains(strings.ReplaceAll(pattern, `\\`, ""), `\r`)
		inClass := s.hasAny(pattern, "[") && s.hasAny(pattern, `^:\`)
		byCode := s.hasAny(pattern, `\`) && s.hasAny(pattern, "xpP01c")
		return escaped || strings.Contains(pattern, "\r") || (inClass || byCode) && s.anyNode(pattern, isCR)
	})
}

// CRIsLineEnd reports whether the CR of a CRLF belongs to the end of the line, so that
// no part of a pattern may match it.
func (s *Spec) CRIsLineEnd() bool { return s.Options.CRLF && !s.Options.Bytes && !s.namesCR() }
