// Package prefix gives the result of regexp's LiteralPrefix, which depends on how
// that package would run the pattern. No search uses it.
package prefix

import (
	"regexp/syntax"
	"slices"
	"unicode"
	"unicode/utf8"
)

// Of returns a string with which every match of tree begins, and whether it is the whole pattern.
func Of(tree *syntax.Regexp) (prefix string, complete bool) {
	prog, _ := syntax.Compile(tree.Simplify())
	if !takenAsOnePass(prog) {
		return prog.Prefix()
	}
	inst := &prog.Inst[prog.Inst[prog.Start].Out]
	for inst.Op == syntax.InstNop {
		inst = &prog.Inst[inst.Out]
	}
	single := func() bool { return reads(inst) && len(inst.Rune) == 1 }
	if !single() {
		return "", inst.Op == syntax.InstMatch
	}
	var text []rune
	for ; single() && syntax.Flags(inst.Arg)&syntax.FoldCase == 0 && inst.Rune[0] != utf8.RuneError; inst = &prog.Inst[inst.Out] {
		text = append(text, inst.Rune[0])
	}
	return string(text), asserts(inst, syntax.EmptyEndText) && prog.Inst[inst.Out].Op == syntax.InstMatch
}

func reads(inst *syntax.Inst) bool { return inst.Op >= syntax.InstRune }

func chooses(inst *syntax.Inst) bool { return inst.Op == syntax.InstAlt }

func asserts(inst *syntax.Inst, op syntax.EmptyOp) bool {
	return inst.Op == syntax.InstEmptyWidth && syntax.EmptyOp(inst.Arg)&op != 0
}

// takenAsOnePass reports whether package regexp would run prog on its one-pass
// engine. That shows in just one result: only then does LiteralPrefix look past
// a leading ^. Nothing else here depends on it.
func takenAsOnePass(prog *syntax.Prog) bool {
	if prog.Start == 0 || len(prog.Inst) >= 1000 || !asserts(&prog.Inst[prog.Start], syntax.EmptyBeginText) {
		return false
	}
	insts := slices.Clone(prog.Inst)
	branches := slices.ContainsFunc(insts, func(inst syntax.Inst) bool { return chooses(&inst) })
	for i := range insts {
		inst := &insts[i]
		last := insts[inst.Out].Op == syntax.InstMatch || chooses(inst) && insts[inst.Arg].Op == syntax.InstMatch
		if last && (branches || inst.Op == syntax.InstEmptyWidth) && !asserts(inst, syntax.EmptyEndText) {
			return false
		}
	}
	for i := range insts {
		shortenChoice(insts, uint32(i))
	}
	c := choiceCheck{insts: insts, first: make([][]rune, len(insts)), null: make([]bool, len(insts)), roots: []uint32{uint32(prog.Start)}}
	for i := 0; i < len(c.roots); i++ {
		if c.seen = make([]bool, len(insts)); !c.decidable(c.roots[i]) {
			return false
		}
	}
	return true
}

// shortenChoice removes an empty loop, or an arm had twice, between the choice
// at pc and the one choice that it leads to.
func shortenChoice(insts []syntax.Inst, pc uint32) {
	a := &insts[pc]
	if !chooses(a) || chooses(&insts[a.Out]) == chooses(&insts[a.Arg]) {
		return
	}
	inner, plain := &a.Arg, &a.Out
	if chooses(&insts[a.Out]) {
		inner, plain = plain, inner
	}
	b := &insts[*inner]
	shared, other := &b.Out, &b.Arg
	if b.Out != pc && b.Arg == pc {
		shared, other = other, shared
	}
	if *shared == pc {
		*shared = *plain
	}
	if *shared == *plain {
		*inner = *other
	}
}

// A choiceCheck finds out whether the next character decides every choice.
type choiceCheck struct {
	insts      []syntax.Inst
	first      [][]rune // the ranges that each instruction can read next
	null, seen []bool
	roots      []uint32 // the instructions that follow a character
}

func (c *choiceCheck) decidable(pc uint32) bool {
	if c.seen[pc] {
		return true
	}
	c.seen[pc] = true
	switch inst := &c.insts[pc]; {
	case chooses(inst):
		if !c.decidable(inst.Out) || !c.decidable(inst.Arg) || c.null[inst.Out] && c.null[inst.Arg] {
			return false
		}
		if c.null[inst.Arg] {
			inst.Out, inst.Arg = inst.Arg, inst.Out
		}
		c.null[pc] = c.null[pc] || c.null[inst.Out]
		left, right := c.first[inst.Out], c.first[inst.Arg]
		c.first[pc] = slices.Concat(left, right)
		for l := range slices.Chunk(left, 2) {
			for r := range slices.Chunk(right, 2) {
				if l[0] <= r[1] && r[0] <= l[1] {
					return false
				}
			}
		}
	case reads(inst):
		if !slices.Contains(c.roots, inst.Out) {
			c.roots = append(c.roots, inst.Out)
		}
		if c.first[pc] = inst.Rune; len(inst.Rune) == 1 {
			r := inst.Rune[0]
			c.first[pc] = []rune{r, r}
			for f := unicode.SimpleFold(r); f != r && syntax.Flags(inst.Arg)&syntax.FoldCase != 0; f = unicode.SimpleFold(f) {
				c.first[pc] = append(c.first[pc], f, f)
			}
		}
	case inst.Op == syntax.InstMatch || inst.Op == syntax.InstFail:
		c.null[pc] = inst.Op == syntax.InstMatch
	default:
		ok := c.decidable(inst.Out)
		c.first[pc], c.null[pc] = c.first[inst.Out], c.null[inst.Out]
		return ok
	}
	return true
}
