package motif

import (
	"errors"
	"fmt"
	"regexp/syntax"
	"strings"
	"unicode"

	"github.com/glush/glush/matcher"
	"github.com/glush/glush/matcher/motif/internal/filter"
)

// pauseRoom is how far a piece looks for a pause between matches of a regular expression.
const pauseRoom = 4096

// An expression is a motif of the syntax Regexp or Prosite, rewritten so that
// it treats a newline as the end of a sequence and never matches one.
type expression struct {
	re      *matcher.Regexp
	prog    *syntax.Prog // for finding cuts
	longest int          // of its matches, or unbounded
	// anchored says that it has assertions, and so must see whole sequences.
	anchored bool
	// overlapping makes the search go on after the start of a hit, not after its end.
	overlapping bool

	// If it has a factor, a match reaches at most so far before and after that.
	hasFactor     bool
	before, after int
}

func (s *Set) addExpression(pattern string) *Error {
	e, source, flags := new(expression), pattern, syntax.Perl
	if s.opts.Syntax == Prosite {
		var err *Error
		if source, err = s.alphabet.translateProsite(pattern); err != nil {
			return err
		}
		// One that is tied to the start of the sequence has one hit at most.
		e.overlapping = source[0] != '^'
	} else if !s.opts.CaseSensitive {
		flags |= syntax.FoldCase
	}
	tree, err := syntax.Parse(source, flags)
	if err != nil && s.opts.Syntax == Regexp {
		// Package matcher knows the place of the fault, and names what is unsupported.
		_, worded := matcher.CompileWith(pattern, matcher.Options{})
		if fault, ok := errors.AsType[*matcher.PatternError](worded); ok {
			return &Error{Offset: fault.Offset, Err: fault.Err}
		}
	}
	if err == nil {
		err = s.rewrite(tree, e)
	}
	if err == nil {
		e.re, err = matcher.Compile(tree.String())
	}
	if err == nil && s.opts.Syntax == Regexp {
		e.prog, err = syntax.Compile(tree.Simplify())
	}
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return &Error{Offset: strings.Index(pattern, fault.Expr), Err: fault}
	} else if err != nil {
		return &Error{Offset: -1, Err: err}
	}

	outline := outlineOf(tree)
	e.longest = outline.longest()
	s.addFactor(e, outline)
	s.regexps = append(s.regexps, e)
	switch {
	case s.opts.Syntax == Prosite:
		s.overlap = max(s.overlap, e.longest+1)
	case e.longest == unbounded:
		s.overlap = max(s.overlap, pauseRoom)
	default:
		s.overlap = max(s.overlap, pauseRoom/4+2*e.longest)
	}
	return nil
}

// rewrite turns every leaf of tree that reads a letter into a class of
// printable ASCII, and anchors into those of lines.
func (s *Set) rewrite(tree *syntax.Regexp, e *expression) error {
	for _, sub := range tree.Sub {
		if err := s.rewrite(sub, e); err != nil {
			return err
		}
	}
	fold := tree.Flags&syntax.FoldCase != 0
	tree.Flags &= syntax.NonGreedy
	switch tree.Op {
	case syntax.OpLiteral:
		for _, r := range tree.Rune {
			if lower := r | 0x20; (lower < 'a' || lower > 'z') && !strings.ContainsRune("*-.?~", r) {
				return fmt.Errorf("%q cannot occur in a sequence", r)
			}
			ranges := []rune{r, r}
			if fold && unicode.IsLetter(r) {
				ranges = append(ranges, r^0x20, r^0x20)
			}
			tree.Sub = append(tree.Sub, &syntax.Regexp{Op: syntax.OpCharClass, Rune: s.letters(ranges)})
		}
		tree.Op, tree.Rune = syntax.OpConcat, nil
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		tree.Op, tree.Rune = syntax.OpCharClass, []rune{'!', '~'}
	case syntax.OpCharClass:
		tree.Rune = s.letters(tree.Rune)
	case syntax.OpBeginText, syntax.OpBeginLine:
		tree.Op, e.anchored = syntax.OpBeginLine, true
	case syntax.OpEndText, syntax.OpEndLine:
		tree.Op, e.anchored = syntax.OpEndLine, true
	case syntax.OpWordBoundary, syntax.OpNoWordBoundary:
		e.anchored = true
	}
	return nil
}

// letters keeps the printable ASCII of a class, and has it treat U as it treats T.
func (s *Set) letters(ranges []rune) (kept []rune) {
	class := classOf(ranges)
	negated := len(ranges) > 0 && ranges[len(ranges)-1] == unicode.MaxRune
	for c := byte('!'); c <= '~'; c++ {
		has := class.Has(c)
		if lower := c | 0x20; (lower == 't' || lower == 'u') && !s.opts.Protein && class.Has(c^1) != has {
			has = !negated // [AT] gains U, and [^T] loses it
		}
		if n := len(kept); has && n > 0 && kept[n-1] == rune(c-1) {
			kept[n-1]++
		} else if has {
			kept = append(kept, rune(c), rune(c))
		}
	}
	return kept
}

func classOf(ranges []rune) (class filter.Class) {
	for i := 0; i < len(ranges); i += 2 {
		for r := ranges[i]; r <= min(ranges[i+1], unicode.MaxASCII); r++ {
			class.Add(byte(r))
		}
	}
	return class
}

// findExpressions runs each expression around the occurrences of its factor,
// which s.spans holds, or over all the text if it has none.
func (s *Searcher) findExpressions() {
	var first, last int // the sequence that was last asked for
	for i := range s.spans {
		span := &s.spans[i]
		t := s.set.targets[span.word]
		e := s.set.regexps[t.motif]
		before, after := e.before, e.after
		if t.strand == Reverse {
			before, after = after, before
		}
		if before != unbounded && after != unbounded {
			span.start, span.end = max(span.start-before, 0), span.end+min(after, len(s.text)-span.end)
			continue
		}
		if span.start < first || span.start >= last {
			first, last = sequenceAround(s.text, span.start)
		}
		span.start, span.end = first, last
	}
	s.eachStretch(s.findExpression)

	for i, e := range s.set.regexps {
		if !e.hasFactor {
			for _, strand := range s.set.opts.Strand.strands() {
				s.findExpression(target{int32(i), strand}, 0, len(s.text))
			}
		}
	}
}

// findExpression searches a stretch that no match crosses into or out of.
func (s *Searcher) findExpression(t target, start, end int) {
	e, text := s.set.regexps[t.motif], s.read(start, end, t.strand)
	if !e.overlapping {
		for from, to := range e.re.All(text) {
			if from < to {
				s.addHit(t, start, end, from, to, 0)
			}
		}
		return
	}
	for at, reached := 0, 0; at < len(text); {
		match := e.re.FindIndex(text[at:])
		if match == nil {
			return
		}
		from, to := at+match[0], at+match[1]
		if from < to && to > reached {
			s.addHit(t, start, end, from, to, 0)
			reached = to
		}
		at = from + 1
	}
}
