package searcher

import (
	"regexp/syntax"

	"github.com/glush/glush/cmd/internal/pattern"
	"github.com/glush/glush/compile"
	"github.com/glush/glush/matcher"
)

// manyBreaks stands for a number of line breaks that is large, or has no bound.
const manyBreaks = 100

// A reach says how much text the matches of a multiline search depend on.
type reach struct {
	// local is set if whether a span matches depends only on it, and on the character on
	// each side. Lookaround can see any number of lines.
	local bool
	// breaks is the most line breaks in a match. It is manyBreaks too if the start of the
	// input is more than the start of a line, as it is to \A.
	breaks int
}

func reachOf(spec *pattern.Spec) reach {
	// The default here is Go's dialect, which refuses all that is not local.
	dialects := map[matcher.Dialect]compile.Dialect{matcher.Basic: compile.Basic, matcher.Extended: compile.Extended, matcher.Fixed: compile.Fixed}
	opts := compile.Options{Dialect: dialects[spec.Options.Dialect], Bytes: spec.Options.Bytes, Multiline: true}
	r := reach{local: true}
	if spec.Terminator() != '\n' {
		r.breaks = manyBreaks
	}
	for _, p := range spec.Query.Any {
		tree, err := compile.Parse(p, opts)
		if err != nil {
			return reach{breaks: manyBreaks}
		}
		r.breaks = max(r.breaks, mostBreaks(tree))
	}
	return r
}

// mostBreaks recurses only as deep as the parser lets a tree be.
func mostBreaks(node *syntax.Regexp) (n int) {
	for _, sub := range node.Sub {
		if node.Op == syntax.OpAlternate {
			n = max(n, mostBreaks(sub))
		} else {
			n += mostBreaks(sub)
		}
	}
	switch node.Op {
	case syntax.OpBeginText:
		n = manyBreaks
	case syntax.OpAnyChar:
		n = 1
	case syntax.OpLiteral:
		for _, r := range node.Rune {
			if r == '\n' {
				n++
			}
		}
	case syntax.OpCharClass:
		for i := 0; i < len(node.Rune); i += 2 {
			if node.Rune[i] <= '\n' && '\n' <= node.Rune[i+1] {
				n = 1
			}
		}
	case syntax.OpStar, syntax.OpPlus:
		n *= manyBreaks
	case syntax.OpRepeat:
		if node.Max < 0 {
			n *= manyBreaks
		} else {
			n *= node.Max
		}
	}
	return min(n, manyBreaks)
}
