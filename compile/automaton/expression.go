package automaton

import (
	"slices"
	"strconv"
	"strings"
)

// An expr is a regular expression, simplified as it is put together. The nil
// expr matches nothing. Two with the same text are the same.
type expr struct {
	op    exprOp
	class Class   // of opClass
	subs  []*expr // never of the same op
	null  bool    // it matches the empty word
	text  string
}

type exprOp uint8

const (
	opEmpty exprOp = iota
	opClass
	opConcat
	opAlternate // none of its subs is opEmpty or opQuest, and at most one is a class
	opStar
	opPlus
	opQuest
)

var emptyWord = &expr{op: opEmpty, null: true, text: "()"}

func same(x, y *expr) bool { return x.text == y.text }

func classExpr(c Class) *expr {
	if c == everything.minus(single('\n')) {
		return &expr{op: opClass, class: c, text: "."}
	}
	return &expr{op: opClass, class: c, text: c.String()}
}

// factors returns what e is the concatenation of.
func (e *expr) factors() []*expr {
	switch e.op {
	case opEmpty:
		return nil
	case opConcat:
		return e.subs
	}
	return []*expr{e}
}

// choices returns what e is the alternation of, leaving out the empty word.
func (e *expr) choices() []*expr {
	switch e.op {
	case opEmpty:
		return nil
	case opQuest:
		return e.subs[0].choices()
	case opAlternate:
		return e.subs
	}
	return []*expr{e}
}

func repeated(op exprOp, e *expr) *expr {
	text := e.text
	if e.op != opClass {
		text = "(" + text + ")"
	}
	return &expr{op: op, subs: []*expr{e}, null: e.null || op != opPlus, text: text + "*+?"[op-opStar:][:1]}
}

func star(e *expr) *expr {
	if e == nil {
		return emptyWord
	}
	if e = starBody(e); e == nil {
		return emptyWord
	}
	return repeated(opStar, e)
}

// starBody drops from e what a star around it makes needless: (a*b?|c+)* is (a|b|c)*.
func starBody(e *expr) *expr {
	if e.op == opClass || e.op == opConcat && !e.null {
		return e
	}
	var body *expr
	for _, sub := range e.subs {
		body = alternate(body, starBody(sub))
	}
	return body
}

func optional(e *expr) *expr {
	switch {
	case e == nil:
		return emptyWord
	case e.null:
		return e
	case e.op == opPlus:
		return repeated(opStar, e.subs[0])
	}
	return repeated(opQuest, e)
}

func concat(x, y *expr) *expr {
	left, right := slices.Clone(x.factors()), y.factors()
	// Simplify where the two meet, for as long as that goes on.
	for len(left) > 0 && len(right) > 0 {
		p, q := left[len(left)-1], right[0]
		if q.op == opStar && hasSuffix(left, q.subs[0].factors()) { // e e* is e+
			left = left[:len(left)-len(q.subs[0].factors())]
			right = append([]*expr{repeated(opPlus, q.subs[0])}, right[1:]...)
		} else if p.op == opStar && hasPrefix(right, p.subs[0].factors()) { // e* e is e+
			left = left[:len(left)-1]
			right = append([]*expr{repeated(opPlus, p.subs[0])}, right[len(p.subs[0].factors()):]...)
		} else if absorbs(p, q) {
			right = right[1:]
		} else if absorbs(q, p) {
			left = left[:len(left)-1]
		} else {
			break
		}
	}
	return sequence(append(left, right...))
}

// absorbs reports whether loop next to e, on either side, is just loop: a+a*, [ab]*a?.
func absorbs(loop, e *expr) bool {
	return (loop.op == opStar || loop.op == opPlus) && (e.op == opStar || e.op == opQuest) && covers(loop.subs[0], e.subs[0])
}

// covers reports whether x plainly matches all that y does.
func covers(x, y *expr) bool {
	switch {
	case same(x, y):
		return true
	case x.op == opClass && y.op == opClass:
		return y.class.minus(x.class).empty()
	case x.op == opStar || x.op == opPlus:
		return covers(x.subs[0], y) || y.op == opPlus && covers(x.subs[0], y.subs[0])
	}
	return false
}

func hasPrefix(s, prefix []*expr) bool {
	return len(s) >= len(prefix) && slices.EqualFunc(s[:len(prefix)], prefix, same)
}

func hasSuffix(s, suffix []*expr) bool {
	return len(s) >= len(suffix) && hasPrefix(s[len(s)-len(suffix):], suffix)
}

// sequence concatenates factors as they are.
func sequence(factors []*expr) *expr {
	switch len(factors) {
	case 0:
		return emptyWord
	case 1:
		return factors[0]
	}
	const maxRepeat = 1000 // of Go's syntax
	var text strings.Builder
	null := true
	for i := 0; i < len(factors); {
		f, run := factors[i], 1
		for f.op == opClass && run < maxRepeat && i+run < len(factors) && same(f, factors[i+run]) {
			run++
		}
		switch {
		case f.op == opAlternate:
			text.WriteString("(" + f.text + ")")
		case (run-1)*len(f.text) > 3:
			text.WriteString(f.text + "{" + strconv.Itoa(run) + "}")
		default:
			for range run {
				text.WriteString(f.text)
			}
		}
		null, i = null && f.null, i+run
	}
	return &expr{op: opConcat, subs: factors, null: null, text: text.String()}
}

func alternate(x, y *expr) *expr {
	switch {
	case x == nil:
		return y
	case y == nil:
		return x
	}
	choices := slices.Clone(x.choices())
	for _, e := range y.choices() {
		choices = addChoice(choices, e)
	}
	var e *expr
	switch len(choices) {
	case 0:
	case 1:
		e = choices[0]
	default:
		e = &expr{op: opAlternate, subs: choices}
		texts := make([]string, len(choices))
		for i, c := range choices {
			texts[i], e.null = c.text, e.null || c.null
		}
		e.text = strings.Join(texts, "|")
	}
	if x.null || y.null {
		return optional(e)
	}
	return e
}

// addChoice adds e to choices, merged into one of them where it can be.
func addChoice(choices []*expr, e *expr) []*expr {
	for i, c := range choices {
		if m := merge(c, e); m != nil {
			choices[i] = m
			return choices
		}
	}
	return append(choices, e)
}

// merge returns x|y without a bar at the top, or nil if it sees no way.
func merge(x, y *expr) *expr {
	switch {
	case covers(x, y):
		return x
	case covers(y, x):
		return y
	case x.op == opClass && y.op == opClass:
		return classExpr(x.class.union(y.class))
	}
	p, q := x.factors(), y.factors()
	head, tail, most := 0, 0, min(len(p), len(q))
	for head < most && same(p[head], q[head]) {
		head++
	}
	for head+tail < most && same(p[len(p)-1-tail], q[len(q)-1-tail]) {
		tail++
	}
	if head+tail == 0 {
		return nil
	}
	middle := alternate(sequence(p[head:len(p)-tail]), sequence(q[head:len(q)-tail]))
	return concat(concat(sequence(p[:head]), middle), sequence(p[len(p)-tail:]))
}
