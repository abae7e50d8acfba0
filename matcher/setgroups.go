package matcher

import (
	"regexp/syntax"
	"slices"

	"github.com/glush/glush/compile"
	"github.com/glush/glush/matcher/internal/dfa"
)

// A group is members of a Set that have no literal factor, and the one DFA that
// tells which of them match.
type group struct {
	members []int32
	dfa     *dfa.DFA // nil where there are so few that each is better off with its own filter
}

const (
	leastGroup = 5
	mostGroup  = 512
)

func (s *Set) newGroups() (groups []*group) {
	for members := range slices.Chunk(s.loose, mostGroup) {
		groups = append(groups, s.newGroup(members))
	}
	return groups
}

func (s *Set) newGroup(members []int32) *group {
	g := &group{members: members}
	if len(members) >= leastGroup {
		trees := make([]*syntax.Regexp, len(members))
		for i, member := range members {
			trees[i] = s.members[member].engine.trees[0]
		}
		c := s.settings.dfaConfig(compile.New(trees, s.settings.Options))
		c.Mode = dfa.Every
		g.dfa = dfa.New(c)
	}
	return g
}

// screen touches the loose members that may match text. A group that thrashes is
// halved for good, which soon leaves the pattern at fault by itself.
func (s *Set) screen(w *setScratch, text []byte) {
	for i := 0; i < len(w.groups); {
		g := w.groups[i]
		if g.screen(w, text) {
			i++
			continue
		}
		half := len(g.members) / 2
		w.groups[i] = s.newGroup(g.members[:half])
		w.groups = append(w.groups, s.newGroup(g.members[half:]))
	}
}

// screen reports false if the DFA thrashes.
func (g *group) screen(w *setScratch, text []byte) bool {
	if g.dfa == nil {
		for _, member := range g.members {
			w.touch(member)
		}
		return true
	}
	found := func(patterns []int32) {
		for _, i := range patterns {
			w.touch(g.members[i])
		}
	}
	for s, at := g.dfa.Start(text, 0), 0; !g.dfa.Dead(s); {
		from := at
		if s, at = g.dfa.Collect(s, text, at, at+piece, found); g.dfa.Thrashing(at - from) {
			return false
		}
	}
	return true
}
