package set

import (
	"regexp/syntax"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/glush/glush/compile"
	"github.com/glush/glush/matcher/internal/dfa"
	"github.com/glush/glush/matcher/internal/plan"
)

// A group is loose members, and the one DFA that tells which of them match. It is immutable.
type group struct {
	members []int32
	cache   *dfa.Cache // nil where there are so few that each is better off with its own prefilter
}

const (
	leastGroup = 5
	mostGroup  = 512
)

// A groupList is the groups of a Set. A group whose DFA thrashes is halved for
// good, which soon leaves the pattern at fault by itself.
type groupList struct {
	current atomic.Pointer[[]*group]
	mu      sync.Mutex // held to replace current
}

func (s *Set) currentGroups() []*group {
	if groups := s.groups.current.Load(); groups != nil {
		return *groups
	}
	s.groups.mu.Lock()
	defer s.groups.mu.Unlock()
	if s.groups.current.Load() == nil {
		var groups []*group
		for members := range slices.Chunk(s.loose, mostGroup) {
			groups = append(groups, s.newGroup(members))
		}
		s.groups.current.Store(&groups)
	}
	return *s.groups.current.Load()
}

func (s *Set) newGroup(members []int32) *group {
	g := &group{members: members}
	if len(members) >= leastGroup {
		trees := make([]*syntax.Regexp, len(members))
		for i, member := range members {
			trees[i] = s.members[member].pattern.Tree()
		}
		c := dfa.NewConfig(compile.New(trees, s.settings.Options), s.settings.CacheBytes)
		c.Mode = dfa.Every
		g.cache = dfa.NewCache(c)
	}
	return g
}

// halve returns the halves of g, which take its place unless another goroutine's have.
func (s *Set) halve(g *group) []*group {
	middle := len(g.members) / 2
	halves := []*group{s.newGroup(g.members[:middle]), s.newGroup(g.members[middle:])}
	s.groups.mu.Lock()
	defer s.groups.mu.Unlock()
	groups := *s.groups.current.Load()
	if i := slices.Index(groups, g); i >= 0 {
		s.groups.current.Store(new(slices.Concat(groups[:i], halves, groups[i+1:])))
	}
	return halves
}

// screenLoose touches the loose members that may match text.
func (w *Search) screenLoose(text []byte) {
	if len(w.set.loose) > 0 {
		w.screenGroups(w.set.currentGroups(), text)
	}
}

func (w *Search) screenGroups(groups []*group, text []byte) {
	for _, g := range groups {
		if !w.satisfied() && !w.screenGroup(g, text) {
			w.screenGroups(w.set.halve(g), text)
		}
	}
}

// screenGroup reports false if the DFA thrashes.
func (w *Search) screenGroup(g *group, text []byte) bool {
	if g.cache == nil {
		for _, member := range g.members {
			w.touch(member)
		}
		return true
	}
	found := func(patterns []int32) {
		for _, i := range patterns {
			if member := g.members[i]; w.set.members[member].pattern.Construct() == "" {
				w.noteMatch(member)
			} else {
				w.touch(member) // the group has only its relaxed pattern
			}
		}
	}
	d := &w.dfa
	d.Attach(g.cache)
	for state, at := d.Start(text, 0), 0; !d.Dead(state) && !w.satisfied(); {
		from := at
		state, at = d.Collect(state, text, at, at+plan.ReviewBytes, found)
		if w.watch.Thrashes(d, at-from) {
			return false
		}
	}
	return true
}
