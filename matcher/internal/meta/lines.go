package meta

import (
	"regexp/syntax"

	"github.com/glush/glush/internal/ast"
	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/matcher/internal/dfa"
	"github.com/glush/glush/matcher/internal/warmup"
)

// A lineEngine is an engine that can select lines. Its methods are as in scan.Search.
type lineEngine interface {
	BeginLines()
	SelectLines(ends []int, block []byte, at, most int) (_ []int, next int)
}

// lineSelection is a Searcher's way through a block of lines.
type lineSelection struct {
	engine lineEngine
	next   int // the start of the next line to look at
	ends   []int
}

var decideInBulk = query{job: warmup.Decide, inBulk: true}

// ForSelecting returns a Pattern that has a match in the same lines as p. It lacks a long count that is
// optional at one of p's ends, as in .{0,200}error, whose DFA would have hundreds of states.
func (p *Pattern) ForSelecting() *Pattern {
	if p.Len() != 1 || p.kind != generalKind || !p.hasCore() {
		return p
	}
	tree := p.exactTrees()[0]
	core := ast.Core(tree)
	if ast.Size(tree)-ast.Size(core) < longCount || !mechanism.CoreSelects.Use() {
		return p
	}
	return p.fromTrees([]*syntax.Regexp{core}, p.Settings())
}

// hasCore reports whether the trees of p have a match in the same texts as their ast.Core.
func (p *Pattern) hasCore() bool {
	_, _, bordered := p.automaton.Settings.Options.Border()
	return !bordered && p.extended == nil
}

// SelectLines returns a Searcher for the lines of block that have a match. The
// pattern must have been compiled with Options.Lines.
func (p *Pattern) SelectLines(block []byte) *Searcher {
	s := p.newSearcher(decideInBulk, block, 2)
	s.beginLines()
	return s
}

func (s *Searcher) beginLines() {
	s.choose(s.pattern.dispatch(&decideInBulk, s.text, 0))
	s.lines.engine, s.lines.next = s.engine.(lineEngine), 0
	s.lines.engine.BeginLines()
}

// NextLines returns the ends of further selected lines, at least most unless they
// are the last, or none if there are no more. The end of a line is the offset of
// its terminator, if it has one. The caller may change the slice until the next call.
func (s *Searcher) NextLines(most int) []int {
	l := &s.lines
	l.ends = l.ends[:0]
	for l.next < len(s.text) && len(l.ends) < most {
		l.ends, l.next = l.engine.SelectLines(l.ends, s.text, l.next, most)
	}
	return l.ends
}

// MatchesWithinLines reports whether a search of several lines at once finds the matches of
// all of them. One with backreferences has a budget for each.
func (p *Pattern) MatchesWithinLines() bool {
	if p.hasSearchStart() {
		return false // each line starts a search
	}
	return p.kind != confirmKind || p.confirmProgram().IsLinear()
}

// A LongLine decides whether one line has a match, as its bytes arrive. Its method is as in scan.LongLine.
type LongLine interface {
	Read(text []byte, dropped int, final bool) (v dfa.Verdict, needed int)
}

// NewLongLine returns a LongLine at the start of a line. The pattern must have been
// compiled with Options.Lines, and have no Construct.
func (p *Pattern) NewLongLine() LongLine {
	if p.kind == wordsKind {
		return wordsLongLine{p.NewFeed(nil, 0, nil)}
	}
	return p.newSearcher(decideInBulk, nil, 2).scan.BeginLongLine()
}

type wordsLongLine struct{ feed Feed }

func (l wordsLongLine) Read(text []byte, dropped int, final bool) (v dfa.Verdict, needed int) {
	l.feed.Moved(dropped)
	if batch, _ := l.feed.Next(text, final); len(batch) > 0 {
		v = dfa.Matched
	}
	return v, l.feed.Status().Read
}
