package compile

// This file makes trees for the finite automata out of one that has lookaround or the like.

import (
	"regexp/syntax"
	"slices"

	"github.com/glush/glush/compile/internal/dialect"
)

var emptyMatch = &syntax.Regexp{Op: syntax.OpEmptyMatch}

func concat(items ...*syntax.Regexp) *syntax.Regexp {
	return &syntax.Regexp{Op: syntax.OpConcat, Sub: items}
}

// mapSubs returns a copy of re with f applied to each of its Subs.
func mapSubs(re *syntax.Regexp, f func(*syntax.Regexp) *syntax.Regexp) *syntax.Regexp {
	if len(re.Sub) == 0 {
		return re
	}
	copied := *re
	copied.Sub = make([]*syntax.Regexp, len(re.Sub))
	for i, sub := range re.Sub {
		copied.Sub[i] = f(sub)
	}
	return &copied
}

// Relax returns a tree without any Construct that matches wherever re does, from the
// same start to the same end, and perhaps elsewhere too. Lookaround is taken to hold,
// an atomic group may give back, and a large count is only a fairly large least.
// The start of a match is where it begins to read, whatever \K says.
func Relax(re *syntax.Regexp) *syntax.Regexp { return (&relaxer{root: re}).relax(re) }

// ShortestRead is Shortest for a tree that may have any Construct. It counts what a
// match reads, whatever \K says.
func ShortestRead(re *syntax.Regexp, o Options) int {
	return Shortest((&relaxer{root: re, keepCounts: true}).relax(re), o)
}

type relaxer struct {
	root       *syntax.Regexp
	keepCounts bool
	// referred is set within the copy of a group that stands for a backreference. The
	// group's assertions held where it matched, which says nothing of here.
	referred bool
}

// relaxedCount is how many characters of a large count the automata insist on.
const relaxedCount = 256

func (x *relaxer) relax(re *syntax.Regexp) *syntax.Regexp {
	switch re.Op {
	case dialect.OpAhead, dialect.OpNotAhead, dialect.OpBehind, dialect.OpNotBehind, dialect.OpKeep:
		return emptyMatch
	case dialect.OpAtomic, syntax.OpCapture:
		return x.relax(re.Sub[0])
	case dialect.OpBackref:
		return x.relaxReference(re)
	case dialect.OpCount:
		body, least := x.relax(re.Sub[0]), re.Min
		if !x.keepCounts {
			least = min(least, max(1, relaxedCount/max(1, Size(body))))
		}
		return &syntax.Regexp{Op: syntax.OpRepeat, Min: least, Max: -1, Sub: []*syntax.Regexp{body}}
	case syntax.OpBeginLine, syntax.OpEndLine, syntax.OpBeginText, syntax.OpEndText,
		syntax.OpWordBoundary, syntax.OpNoWordBoundary, dialect.OpWordStart, dialect.OpWordEnd:
		if x.referred {
			return emptyMatch
		}
	}
	return mapSubs(re, x.relax)
}

// relaxReference returns the group that a backreference repeats, or else any text.
func (x *relaxer) relaxReference(re *syntax.Regexp) *syntax.Regexp {
	const largest = 200
	if group := findGroup(x.root, re.Cap); group != nil && !x.referred && re.Flags&syntax.FoldCase == 0 {
		inner := relaxer{root: x.root, referred: true}
		if copied := inner.relax(group); Size(copied) <= largest {
			return copied
		}
	}
	return &syntax.Regexp{Op: syntax.OpStar, Sub: []*syntax.Regexp{anyChar}}
}

func findGroup(re *syntax.Regexp, number int) *syntax.Regexp {
	if re.Op == syntax.OpCapture && re.Cap == number {
		return re
	}
	for _, sub := range re.Sub {
		if group := findGroup(sub, number); group != nil {
			return group
		}
	}
	return nil
}

// Plain returns re without the atomic groups that could never give anything back.
// The matches and their groups stay the same.
func Plain(re *syntax.Regexp, o Options) *syntax.Regexp {
	if re.Op == dialect.OpBehind || re.Op == dialect.OpNotBehind {
		return re // it may read from right to left
	}
	re = mapSubs(re, func(sub *syntax.Regexp) *syntax.Regexp { return Plain(sub, o) })
	switch re.Op {
	case dialect.OpAtomic:
		// Another way through would end at the same place, and only a backreference could tell.
		if _, fixed := fixedLength(re.Sub[0]); fixed && re.MaxCap() == 0 {
			return re.Sub[0]
		}
	case syntax.OpConcat:
		for i := 0; i+1 < len(re.Sub); i++ {
			if re.Sub[i].Op == dialect.OpAtomic && o.cannotGiveBack(re.Sub[i].Sub[0], re.Sub[i+1]) {
				re.Sub[i] = re.Sub[i].Sub[0]
			}
		}
	}
	return re
}

// cannotGiveBack reports whether loop is a greedy repeat of single characters, with
// none of which next can start: \d++ is \d+ before a comma.
func (o *Options) cannotGiveBack(loop, next *syntax.Regexp) bool {
	isLoop := loop.Op == syntax.OpStar || loop.Op == syntax.OpPlus || loop.Op == syntax.OpQuest || loop.Op == syntax.OpRepeat
	if !isLoop || loop.Flags&syntax.NonGreedy != 0 || !dialect.IsOneCharacter(loop.Sub[0]) || next.Op != syntax.OpLiteral {
		return false
	}
	repeated, first := o.characterSet(loop.Sub[0]), o.letterSet(next.Rune[0], next.Flags&syntax.FoldCase != 0)
	for ranges := first.Ranges(); len(ranges) > 0; ranges = ranges[2:] {
		for r := ranges[0]; r <= ranges[1]; r++ {
			if repeated.Has(r) {
				return false
			}
		}
	}
	return true
}

// characterSet returns the set of a tree that is one character.
func (o *Options) characterSet(re *syntax.Regexp) Set {
	if re.Op == syntax.OpLiteral {
		return o.letterSet(re.Rune[0], re.Flags&syntax.FoldCase != 0)
	}
	return o.classSet(re)
}

// Deciding returns a tree without any Construct for the question whether a text has a
// match of re. It matches every text that re does. With exact, it matches no others.
//
// Where a match lies does not matter to that question. So \K means nothing, a lookbehind
// at the start and a lookahead at the end can be read as part of the match, and so can
// the one character that a negative one looks at.
func Deciding(re *syntax.Regexp, o Options) (tree *syntax.Regexp, exact bool) {
	d := decider{Options: o}
	tree = withoutKeep(re)
	if _, _, bordered := o.Border(); !bordered && !hasOp(re, dialect.OpBackref) {
		tree = d.absorb(tree, true, true)
	}
	return Relax(tree), Construct(tree) == ""
}

func hasOp(re *syntax.Regexp, op syntax.Op) bool {
	return re.Op == op || slices.ContainsFunc(re.Sub, func(sub *syntax.Regexp) bool { return hasOp(sub, op) })
}

func withoutKeep(re *syntax.Regexp) *syntax.Regexp {
	if re.Op == dialect.OpKeep {
		return emptyMatch
	}
	return mapSubs(re, withoutKeep)
}

type decider struct{ Options }

// absorb turns the lookaround at the ends of re into reading. First and last say
// whether those are the ends of the whole pattern.
func (d *decider) absorb(re *syntax.Regexp, first, last bool) *syntax.Regexp {
	switch re.Op {
	case syntax.OpCapture, syntax.OpAlternate:
		return mapSubs(re, func(sub *syntax.Regexp) *syntax.Regexp { return d.absorb(sub, first, last) })
	case syntax.OpConcat:
		items := slices.Clone(re.Sub)
		if len(items) == 1 {
			return d.absorb(items[0], first, last)
		}
		if end := len(items) - 1; end > 0 {
			// With OpaqueCR a match may start after a CR that no set can read, if it reads nothing itself.
			readsOn := !d.hidesCR() || !hasOp(items[0], dialect.OpNotBehind) || d.Lines && Shortest(Relax(re), d.Options) > 0
			items[0] = d.absorb(items[0], first && readsOn, false)
			items[end] = d.absorb(items[end], false, last)
		}
		return concat(items...)
	case dialect.OpBehind:
		if first && Construct(re.Sub[0]) == "" {
			return re.Sub[0]
		}
	case dialect.OpAhead:
		if last {
			return d.absorb(re.Sub[0], false, true)
		}
	case dialect.OpAtomic:
		if last { // nothing follows that it could give back to
			return d.absorb(re.Sub[0], false, true)
		}
	case dialect.OpNotBehind:
		if first && !last && d.canNegate(re.Sub[0]) {
			return d.otherOr(re.Sub[0], &syntax.Regexp{Op: syntax.OpBeginText})
		}
	case dialect.OpNotAhead:
		if last && d.canNegate(re.Sub[0]) {
			// In a search by lines, $ also holds before the CR of a CRLF.
			end := &syntax.Regexp{Op: syntax.OpEndText}
			if d.hidesCR() {
				end.Flags = syntax.WasDollar
			}
			return d.otherOr(re.Sub[0], end)
		}
	}
	return re
}

// canNegate reports whether re is one character, and all others can be spelled as a class.
func (d *decider) canNegate(re *syntax.Regexp) bool {
	return dialect.IsOneCharacter(re) && !d.StrictUTF8 && (d.Lines || !d.hidesCR())
}

// otherOr returns a tree for a character that one does not match, or else edge.
func (d *decider) otherOr(one, edge *syntax.Regexp) *syntax.Regexp {
	set := d.characterSet(one)
	other := &syntax.Regexp{Op: syntax.OpCharClass, Rune: dialect.Complement(set.Ranges(), d.Bytes)}
	return &syntax.Regexp{Op: syntax.OpAlternate, Sub: []*syntax.Regexp{other, edge}}
}

// A Term is a tree that a line must match, or must not.
type Term struct {
	Tree *syntax.Regexp
	Want bool
}

// Terms splits a pattern for lines that starts with ^ and lookaheads, such as
// ^(?=.*a)(?!.*b), into terms without any Construct. A line has a match just if it
// satisfies them all. The first is wanted. The result is nil for any other pattern.
func Terms(re *syntax.Regexp, o Options) []Term {
	_, _, bordered := o.Border()
	if !o.Lines || bordered || re.Op != syntax.OpConcat || re.Sub[0].Op != syntax.OpBeginText || hasOp(re, dialect.OpBackref) {
		return nil
	}
	var terms []Term
	rest := re.Sub[1:]
	for ; len(rest) > 0 && (rest[0].Op == dialect.OpAhead || rest[0].Op == dialect.OpNotAhead); rest = rest[1:] {
		terms = append(terms, Term{rest[0].Sub[0], rest[0].Op == dialect.OpAhead})
	}
	if len(terms) == 0 {
		return nil
	}
	wanted := slices.IndexFunc(terms, func(t Term) bool { return t.Want })
	if len(rest) > 0 || wanted < 0 {
		terms = append(terms, Term{concat(append([]*syntax.Regexp{emptyMatch}, rest...)...), true})
		wanted = len(terms) - 1
	}
	terms[0], terms[wanted] = terms[wanted], terms[0]
	for i := range terms {
		var exact bool
		if terms[i].Tree, exact = Deciding(fromLineStart(terms[i].Tree, o), o); !exact {
			return nil
		}
	}
	return terms
}

// fromLineStart returns a tree for the lines in which re matches at the start. After a
// leading .* that is anywhere, which lets a prefilter skip ahead.
func fromLineStart(re *syntax.Regexp, o Options) *syntax.Regexp {
	if re.Op == syntax.OpConcat && len(re.Sub) > 1 && re.Sub[0].Op == syntax.OpStar && re.Sub[0].Sub[0].Op == syntax.OpAnyChar {
		// A dot cannot pass an opaque character. A CR comes last in its line, so it hides only an empty match.
		rest := concat(re.Sub[1:]...)
		if !o.StrictUTF8 && (!o.hidesCR() || Shortest(Relax(rest), o) > 0) {
			return rest
		}
	}
	return concat(&syntax.Regexp{Op: syntax.OpBeginText}, re)
}
