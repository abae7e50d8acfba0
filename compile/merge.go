package compile

import (
	"regexp/syntax"
	"slices"
	"unicode"
)

// Merge returns one tree for the union of many, in which patterns that begin
// alike share those positions. A DFA state then has a thread for each prefix
// under way, rather than one for each pattern. The groups are not kept.
//
// With ordered set, the leftmost-first matches stay the same; otherwise only the
// language does.
func Merge(trees []*syntax.Regexp, ordered bool) *syntax.Regexp {
	rests := make([]rest, len(trees))
	for i, tree := range trees {
		rests[i].items = sequence(nil, tree)
	}
	return merge(rests, ordered)
}

// sequence appends the items whose concatenation is re.
func sequence(items []*syntax.Regexp, re *syntax.Regexp) []*syntax.Regexp {
	if re.Op != syntax.OpConcat && re.Op != syntax.OpCapture {
		return append(items, re)
	}
	for _, sub := range re.Sub {
		items = sequence(items, sub)
	}
	return items
}

// A rest is what remains of a pattern, without the first letters of its first item.
type rest struct {
	items []*syntax.Regexp
	taken int
}

// A head is the first letter, assertion or dot of a rest, or zero for anything else.
type head struct {
	op    syntax.Op
	flags syntax.Flags
	r     rune
}

func (r rest) head() head {
	if len(r.items) == 0 {
		return head{}
	}
	re := r.items[0]
	switch {
	case re.Op == syntax.OpLiteral && len(re.Rune) > 0:
		h := head{re.Op, re.Flags & syntax.FoldCase, re.Rune[r.taken]}
		if h.flags != 0 && 'a' <= h.r && h.r <= 'z' {
			h.r -= 'a' - 'A'
		}
		return h
	case len(re.Sub) == 0 && re.Op != syntax.OpCharClass:
		return head{re.Op, re.Flags & syntax.WasDollar, -1}
	}
	return head{}
}

// rivals reports whether open has h's letter in another case, which h ignores.
// Beyond ASCII the two cannot be one head: in byte mode they match different bytes.
func (h head) rivals(open map[head]int) bool {
	if h.flags&syntax.FoldCase == 0 {
		return false
	}
	for r := unicode.SimpleFold(h.r); r != h.r; r = unicode.SimpleFold(r) {
		if _, ok := open[head{h.op, h.flags, r}]; ok {
			return true
		}
	}
	return false
}

func (r rest) behead() rest {
	if r.taken+1 < len(r.items[0].Rune) {
		return rest{r.items, r.taken + 1}
	}
	return rest{items: r.items[1:]}
}

func (r rest) tree() *syntax.Regexp {
	items := r.items
	if r.taken > 0 {
		items = slices.Clone(items)
		items[0] = &syntax.Regexp{Op: syntax.OpLiteral, Flags: items[0].Flags, Rune: items[0].Rune[r.taken:]}
	}
	if len(items) == 1 {
		return items[0]
	}
	return &syntax.Regexp{Op: syntax.OpConcat, Sub: items}
}

func merge(rests []rest, ordered bool) *syntax.Regexp {
	var groups [][]rest
	var last head
	open := map[head]int{}
	for _, r := range rests {
		// Different letters of one sort exclude each other, so their order is of no account.
		h := r.head()
		if ordered && h != last && (h.op != syntax.OpLiteral || last.op != h.op || last.flags != h.flags || h.rivals(open)) {
			clear(open)
		}
		i, ok := open[h]
		if last = h; !ok || h == (head{}) {
			i, groups = len(groups), append(groups, nil)
			open[h] = i
		}
		groups[i] = append(groups[i], r)
	}
	union := &syntax.Regexp{Op: syntax.OpAlternate}
	for _, group := range groups {
		if len(group) == 1 {
			union.Sub = append(union.Sub, group[0].tree())
			continue
		}
		h := group[0].head()
		shared := &syntax.Regexp{Op: h.op, Flags: h.flags}
		if h.r >= 0 {
			shared.Rune = []rune{h.r}
		}
		for i := range group {
			group[i] = group[i].behead()
		}
		union.Sub = append(union.Sub, &syntax.Regexp{Op: syntax.OpConcat, Sub: []*syntax.Regexp{shared, merge(group, ordered)}})
	}
	return union
}
