package randpat

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// A Perl is a random pattern with lookaround and the like. It knows what it means without
// any parser: Find is a plain backtracker, exponential and independent of the engines.
//
// No loop of it can go round without reading, since Go and PCRE2 differ on those.
type Perl struct {
	Expr   string
	Groups int
	// Portable says that PCRE2 accepts it: each lookbehind has a fixed length.
	Portable bool

	root term
}

// A term matches from an offset, and offers each end to next, best first, until that accepts.
type term func(s *search, at int, next func(end int) bool) bool

type search struct {
	text  []byte
	slots []int
	steps int
}

// A piece is a term as it is being made.
type piece struct {
	expr   string
	match  term
	null   bool // it may read nothing
	length int  // in characters, or -1 if that varies
}

type perlMaker struct {
	*Source
	Perl
	references bool
	closed     []int // the groups that have ended
	looking    int   // how many lookarounds are open
	plain      bool  // within a lookbehind, whose direction must make no difference
}

// Perl returns a pattern that is nested at most depth deep, with or without backreferences.
func (s *Source) Perl(depth int, references bool) Perl {
	m := perlMaker{Source: s, Perl: Perl{Portable: true}, references: references}
	p := sequence(m.make(depth-1), m.make(depth), m.make(depth-1))
	m.Expr, m.root = p.expr, p.match
	return m.Perl
}

// Find returns the slots of the first match that begins at or after from, or nil, and
// where it began to read. It reports false if it has taken too long to find out.
func (p Perl) Find(text []byte, from int) (slots []int, origin int, ok bool) {
	s := &search{text: text}
	for at := from; at <= len(text); at += max(1, widthAt(text, at)) {
		s.slots = slices.Repeat([]int{-1}, 2+2*p.Groups)
		s.slots[0] = at
		found := p.root(s, at, func(end int) bool {
			s.slots[1] = end
			return true
		})
		if s.steps > maxSteps {
			return nil, 0, false
		}
		if found {
			return s.slots, at, true
		}
	}
	return nil, 0, true
}

// FindAll returns the matches one after another, by package regexp's rule for empty ones.
func (p Perl) FindAll(text []byte) (all [][]int, ok bool) {
	for at, lastEnd := 0, -1; at <= len(text); {
		slots, origin, ok := p.Find(text, at)
		if slots == nil {
			return all, ok
		}
		empty := origin == slots[1]
		if !empty || origin != lastEnd {
			all = append(all, slots)
		}
		if at, lastEnd = slots[1], slots[1]; empty {
			at += max(1, widthAt(text, at))
		}
	}
	return all, true
}

const maxSteps = 300_000

func widthAt(text []byte, at int) int {
	_, width := utf8.DecodeRune(text[at:])
	return width
}

func (m *perlMaker) make(depth int) piece {
	if depth <= 0 {
		return m.leaf()
	}
	switch kind := m.IntN(12); {
	case kind < 3:
		return sequence(m.make(m.IntN(depth)), m.make(depth-1))
	case kind < 5:
		return either(m.make(m.IntN(depth)), m.make(depth-1))
	case kind < 8:
		return m.repeat(m.make(depth - 1))
	case kind < 10:
		return m.lookaround(depth - 1)
	case m.plain:
		return m.make(depth - 1)
	case kind < 11:
		return atomic(m.make(depth - 1))
	}
	return m.group(depth - 1)
}

func (m *perlMaker) leaf() piece {
	isWord := func(r rune) bool { return r == '_' || '0' <= r && r <= '9' || 'a' <= r|0x20 && r|0x20 <= 'z' }
	switch kind := m.IntN(24); {
	case kind == 0:
		return assertion(`^`, func(_ []byte, at int) bool { return at == 0 })
	case kind == 1:
		return assertion(`\z`, func(text []byte, at int) bool { return at == len(text) })
	case kind == 2:
		return assertion(`\b`, func(text []byte, at int) bool {
			return (at > 0 && isWord(rune(text[at-1]))) != (at < len(text) && isWord(rune(text[at])))
		})
	case kind == 3 && m.looking == 0:
		return piece{`\K`, func(s *search, at int, next func(int) bool) bool {
			return s.with(0, at, func() bool { return next(at) })
		}, true, 0}
	case kind < 9 && kind > 3 && m.references && len(m.closed) > 0 && !m.plain:
		return reference(m.closed[m.IntN(len(m.closed))])
	case kind < 6:
		return character(`.`, func(r rune) bool { return r != '\n' })
	case kind < 8:
		return character(`\w`, isWord)
	case kind < 10:
		return character(`[^a]`, func(r rune) bool { return r != 'a' })
	case kind < 12:
		return character(`[ab]`, func(r rune) bool { return r == 'a' || r == 'b' })
	}
	letter := []rune("aaaabbbc é")[m.IntN(10)]
	return character(string(letter), func(r rune) bool { return r == letter })
}

// with runs rest with a slot changed, and changes it back if that fails.
func (s *search) with(slot, value int, rest func() bool) bool {
	old := s.slots[slot]
	if s.slots[slot] = value; rest() {
		return true
	}
	s.slots[slot] = old
	return false
}

func character(expr string, has func(rune) bool) piece {
	return piece{expr, func(s *search, at int, next func(int) bool) bool {
		r, width := utf8.DecodeRune(s.text[at:])
		s.steps++
		return width > 0 && s.steps <= maxSteps && has(r) && next(at+width)
	}, false, 1}
}

func assertion(expr string, holds func(text []byte, at int) bool) piece {
	return piece{expr, func(s *search, at int, next func(int) bool) bool { return holds(s.text, at) && next(at) }, true, 0}
}

func reference(group int) piece {
	return piece{fmt.Sprintf(`\g{%d}`, group), func(s *search, at int, next func(int) bool) bool {
		from, to := s.slots[2*group], s.slots[2*group+1]
		return from >= 0 && strings.HasPrefix(string(s.text[at:]), string(s.text[from:to])) && next(at+to-from)
	}, true, -1}
}

func sequence(a piece, more ...piece) piece {
	if len(more) == 0 {
		return a
	}
	b := sequence(more[0], more[1:]...)
	length := a.length + b.length
	if min(a.length, b.length) < 0 {
		length = -1
	}
	return piece{a.expr + b.expr, func(s *search, at int, next func(int) bool) bool {
		return a.match(s, at, func(middle int) bool { return b.match(s, middle, next) })
	}, a.null && b.null, length}
}

func either(a, b piece) piece {
	length := a.length
	if b.length != length {
		length = -1
	}
	return piece{"(?:" + a.expr + "|" + b.expr + ")", func(s *search, at int, next func(int) bool) bool {
		return a.match(s, at, next) || b.match(s, at, next)
	}, a.null || b.null, length}
}

func (m *perlMaker) repeat(body piece) piece {
	if body.null {
		body = sequence(body, character(`[ab]`, func(r rune) bool { return r == 'a' || r == 'b' }))
	}
	counts := []struct {
		expr        string
		least, most int
	}{{"*", 0, -1}, {"+", 1, -1}, {"?", 0, 1}, {"*", 0, -1}, {"{2}", 2, 2}, {"{1,3}", 1, 3}, {"{0,1100}", 0, 1100}, {"{2,1050}", 2, 1050}}
	// The large ones are only for single characters, where they make a counter.
	if strings.ContainsAny(body.expr, "()") || body.length != 1 || len(body.expr) > len("[ab]") {
		counts = counts[:6]
	}
	count, manner := counts[m.IntN(len(counts))], []string{"", "", "?", "+"}[m.IntN(4)]
	if m.plain && manner == "+" {
		manner = ""
	}
	var again func(s *search, done, at int, next func(int) bool) bool
	again = func(s *search, done, at int, next func(int) bool) bool {
		more := func() bool {
			return done != count.most && body.match(s, at, func(end int) bool { return again(s, done+1, end, next) })
		}
		switch {
		case done < count.least:
			return more()
		case manner == "?":
			return next(at) || more()
		}
		return more() || next(at)
	}
	p := piece{"", func(s *search, at int, next func(int) bool) bool { return again(s, 0, at, next) }, count.least == 0, -1}
	if manner == "+" {
		p = atomic(p)
	}
	p.expr = "(?:" + body.expr + ")" + count.expr + manner
	return p
}

// once runs the first match of body. If it holds as wanted, it goes on from that match's end,
// or else from where it started.
func once(body piece, want, reads bool) term {
	return func(s *search, at int, next func(int) bool) bool {
		before, end := slices.Clone(s.slots), at
		found := body.match(s, at, func(reached int) bool {
			if reads {
				end = reached
			}
			return true
		})
		if found == want && next(end) {
			return true
		}
		copy(s.slots, before)
		return false
	}
}

func atomic(body piece) piece {
	return piece{"(?>" + body.expr + ")", once(body, true, true), body.null, body.length}
}

func (m *perlMaker) lookaround(depth int) piece {
	want, behind, outside := m.IntN(2) == 0, m.IntN(2) == 0, m.plain
	m.looking++
	m.plain = m.plain || behind
	body := m.make(depth)
	m.looking--
	m.plain = outside
	expr := map[bool]string{true: "=", false: "!"}[want] + body.expr + ")"
	if !behind {
		return piece{"(?" + expr, once(body, want, false), true, 0}
	}
	m.Portable = m.Portable && body.length >= 0
	return piece{"(?<" + expr, func(s *search, at int, next func(int) bool) bool {
		found := false
		for start := 0; start <= at && !found; start += max(1, widthAt(s.text, start)) {
			found = body.match(s, start, func(end int) bool { return end == at })
		}
		return found == want && next(at)
	}, true, 0}
}

func (m *perlMaker) group(depth int) piece {
	m.Groups++
	number := m.Groups
	body := m.make(depth)
	m.closed = append(m.closed, number)
	return piece{"(" + body.expr + ")", func(s *search, at int, next func(int) bool) bool {
		return body.match(s, at, func(end int) bool {
			return s.with(2*number, at, func() bool { return s.with(2*number+1, end, func() bool { return next(end) }) })
		})
	}, body.null, body.length}
}
