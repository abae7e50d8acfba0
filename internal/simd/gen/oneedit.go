package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// oneEditKernel is WithinOneEdit, whose portable twin explains the four states.
func oneEditKernel() {
	const w = dnaWidth(32)
	w.text("withinOneEdit", "func(out *byte, n int, planes *byte, letters []int32) bool")
	out, n, planes := dnaArg("out"), dnaArg("n"), dnaArg("planes")
	letters, count := Load(Param("letters").Base(), GP64()), Load(Param("letters").Len(), GP64())
	seen, ones := w.bytes(0), w.bytes(0xFF)
	i := dnaZero()
	Label("loop")
	j := dnaZero()
	letter := func() Mem {
		at := GP64()
		MOVLQSX(Mem{Base: letters, Index: j, Scale: 4}, at)
		ADDQ(planes, at)
		return Mem{Base: at}
	}
	var states [2]struct{ exact, replaced, deleted, inserted reg.VecVirtual }
	first := letter()
	for u := range states {
		s := &states[u]
		s.exact, s.replaced, s.deleted = w.load(first.Offset(u*int(w))), YMM(), YMM()
		s.inserted = w.load(s.exact)
		VPXOR(ones, ones, s.replaced)
		VPXOR(ones, ones, s.deleted)
	}
	INCQ(j)
	Label("letter")
	next := letter()
	for u, s := range states {
		here := next.Offset(u * int(w))
		miss := w.load(here)
		VPOR(miss, s.replaced, s.replaced)
		VPAND(s.exact, s.replaced, s.replaced)
		VPOR(here.Offset(-1), s.deleted, s.deleted)
		VPAND(s.exact, s.deleted, s.deleted)
		VPAND(s.exact, s.inserted, s.inserted)
		VPOR(here.Offset(1), s.inserted, s.inserted)
		VPOR(miss, s.exact, s.exact)
	}
	dnaNext(j, 1, count, "letter")
	for u, s := range states {
		alive := three(vpandn, ones, three(vpand, s.inserted, three(vpand, s.deleted, s.replaced)))
		VMOVDQU(alive, Mem{Base: out, Index: i, Scale: 1, Disp: u * int(w)})
		VPOR(alive, seen, seen)
	}
	ADDQ(U8(len(states)*int(w)), planes)
	dnaNext(i, len(states)*int(w), n, "loop")
	VPTEST(seen, seen)
	returnCondition(SETNE)
}
