package matcher

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/glush/glush/compile"
	"github.com/glush/glush/matcher/internal/literal"
)

// A Set finds which of many patterns match a text, and where. Each pattern has
// the matches that it would have alone. It is safe for concurrent use.
//
// One pass finds the literal factors of all patterns, and a pattern's own engine
// runs only around its own factors. Patterns without such a factor share DFAs,
// in groups that are split for as long as their caches thrash. So an awkward
// pattern costs its own time, and does not slow the others.
type Set struct {
	settings settings
	members  []member
	// Short words would spoil the filter for the long ones.
	long, short dictionary
	loose       []int32 // the members without a literal factor
	scratch     sync.Pool
}

// A member is a fixed string or an engine.
type member struct {
	text   string
	engine *engine
}

// A dictionary finds words, ignoring ASCII case.
type dictionary struct {
	words  *literal.Words
	owners [][]int32 // for each word, the members that it is a factor of
	index  map[string]int
	list   []string
}

const (
	longWord   = 4
	leastWord  = 3  // a shorter factor of a pattern proposes too much
	factorWord = 12 // and a longer one proposes no less
)

// CompileSet returns the Set of patterns. A fault in one is a [*PatternError].
func CompileSet(exprs []string, opts Options) (*Set, error) {
	s, err := opts.settings()
	if err != nil {
		return nil, err
	}
	return compileSet(exprs, s)
}

func compileSet(exprs []string, s settings) (*Set, error) {
	set := &Set{settings: s, members: make([]member, len(exprs))}
	for i, expr := range exprs {
		var words []string
		if text, fold, ok := compile.Literal(expr, s.Options); ok && !fold && !strings.Contains(text, "\uFFFD") {
			set.members[i].text, words = text, []string{text}
		} else {
			e, err := newEngine([]string{expr}, s, i)
			if err != nil {
				return nil, err
			}
			set.members[i].engine = e.parsed()
			words = set.members[i].engine.literalFactors()
		}
		if words == nil {
			set.loose = append(set.loose, int32(i))
		}
		for _, word := range words {
			d := &set.long
			if len(word) < longWord {
				d = &set.short
			}
			d.add(word, int32(i))
		}
	}
	set.long.finish()
	set.short.finish()
	return set, nil
}

// literalFactors returns strings of which every match holds one, in any ASCII
// case, or nil if there are none worth looking for. It also notes the factors
// that they start.
func (e *engine) literalFactors() (words []string) {
	f := compile.RequiredWords(e.trees, e.Options)
	if f == nil {
		return nil
	}
	for _, factor := range f.List {
		word := literal.Spell(factor, true)
		if len(word) < leastWord {
			return nil
		}
		words = append(words, word[:min(len(word), factorWord)])
	}
	e.shared = f
	return words
}

func (d *dictionary) add(word string, member int32) {
	word = literal.LowerASCII(word)
	i, ok := d.index[word]
	if !ok {
		if d.index == nil {
			d.index = map[string]int{}
		}
		i = len(d.list)
		d.index[word], d.list, d.owners = i, append(d.list, word), append(d.owners, nil)
	}
	if n := len(d.owners[i]); n == 0 || d.owners[i][n-1] != member {
		d.owners[i] = append(d.owners[i], member)
	}
}

func (d *dictionary) finish() {
	if len(d.list) > 0 {
		d.words = literal.NewWords(d.list, compile.Options{Bytes: true, IgnoreCase: true}, false)
	}
	d.index, d.list = nil, nil
}

// Len returns the number of patterns.
func (s *Set) Len() int { return len(s.members) }

// Match reports whether any pattern matches b.
func (s *Set) Match(b []byte) bool {
	matched := false
	s.search(b, false, func(Found) bool { matched = true; return false })
	return matched
}

// Which returns the indexes of the patterns that match b, in order.
func (s *Set) Which(b []byte) (patterns []int) {
	s.search(b, false, func(f Found) bool { patterns = append(patterns, f.Pattern); return true })
	slices.Sort(patterns)
	return patterns
}

// FindAll returns, for each pattern, the matches that [Regexp.FindAllIndex] would
// give, all in order of start and then of pattern.
func (s *Set) FindAll(b []byte) (all []Found) {
	s.search(b, true, func(f Found) bool { all = append(all, f); return true })
	slices.SortFunc(all, func(a, b Found) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.Pattern, b.Pattern)) })
	return all
}

// setScratch is the state of one search of a Set.
type setScratch struct {
	cursor  literal.Cursor
	touched []int32 // the members whose trace is not zero
	traces  []trace // by member
	groups  []*group
}

// A trace is what the shared passes have seen of a member.
type trace struct {
	seen      bool
	dense     bool  // too many proposals to keep: its engine must search alone
	end       int   // of a fixed string's last match
	proposals []int // where its factors start
}

func (w *setScratch) touch(member int32) *trace {
	t := &w.traces[member]
	if !t.seen {
		t.seen, w.touched = true, append(w.touched, member)
	}
	return t
}

// search calls yield with every match, or the first of each pattern, until it returns false.
func (s *Set) search(text []byte, every bool, yield func(Found) bool) {
	w, ok := s.scratch.Get().(*setScratch)
	if !ok {
		w = &setScratch{traces: make([]trace, len(s.members)), groups: s.newGroups()}
	}
	more := s.propose(w, &s.long, text, every, yield) && s.propose(w, &s.short, text, every, yield)
	if more {
		s.screen(w, text)
	}
	for _, i := range w.touched {
		t := &w.traces[i]
		if e := s.members[i].engine; more && e != nil {
			more = e.verify(t, text, func(start, end int) (bool, bool) {
				ok := yield(Found{start, end, int(i)})
				return ok && every, ok
			})
		}
		*t = trace{proposals: t.proposals[:0]}
	}
	w.touched = w.touched[:0]
	s.scratch.Put(w)
}

// propose runs a dictionary over text. Fixed strings it reports at once.
func (s *Set) propose(w *setScratch, d *dictionary, text []byte, every bool, yield func(Found) bool) (more bool) {
	if more = true; d.words == nil {
		return true
	}
	o := &s.settings.Options
	open, shut, bordered := o.Border()
	w.cursor.Reset()
	d.words.Each(&w.cursor, text, func(start, word int) bool {
		for _, i := range d.owners[word] {
			t, fixed := w.touch(i), s.members[i].text
			switch end := start + len(fixed); {
			case fixed == "":
				if t.dense = t.dense || len(t.proposals) > 64+start/64 || len(t.proposals) >= 1<<16; !t.dense {
					t.proposals = append(t.proposals, start)
				}
			case start < t.end || t.end > 0 && !every || string(text[start:end]) != fixed:
			case !bordered || o.Holds(open, text, start) && o.Holds(shut, text, end):
				if t.end, more = end, yield(Found{start, end, int(i)}); !more {
					return false
				}
			}
		}
		return true
	})
	return more
}

// verify calls yield with the matches of e, looking only around the proposals of
// t if it has them all. Yield says whether to go on with e, and with the others.
func (e *engine) verify(t *trace, text []byte, yield func(start, end int) (same, others bool)) bool {
	m, more := e.get(), true
	if !t.dense && len(t.proposals) > 0 {
		slices.Sort(t.proposals)
		m.proposals = t.proposals
	}
	m.each(text, func(start, end int) (same bool) {
		same, more = yield(start, end)
		return same
	})
	m.proposals = nil
	m.put()
	return more
}
