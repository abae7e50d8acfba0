package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// skipKernel emits a function that passes over the text in which up to four probes pass
// nothing. It takes far fewer instructions than gathering masks.
func skipKernel(m vectorMethod) {
	const step, most = 256, 4
	name := "skip" + m.name + "AVX2"
	build.TEXT(name, build.NOSPLIT, "func(probes int, offsets *[8]int, tables *[8][128]byte, text *byte, count int) int")
	build.Doc(name+" returns how many offsets from the start pass nothing, in steps of 256.", "Count is a positive multiple of that.")
	build.Pragma("noescape")
	jumpByProbes(most)
	for n := most; n >= 1; n-- {
		l := filterLoops{probes: n}
		if n < most {
			l.label("probes")
		}
		test := m.setUp(n, operand.Mem{Base: build.Load(build.Param("tables"), build.GP64())})
		offsets, count, skipped := build.Load(build.Param("offsets"), build.GP64()), build.Load(build.Param("count"), build.GP64()), build.GP64()
		build.XORQ(skipped, skipped)
		cursors := make([]reg.Register, n)
		for i := range cursors {
			cursors[i] = build.Load(build.Param("text"), build.GP64())
			build.ADDQ(operand.Mem{Base: offsets, Disp: 8 * i}, cursors[i])
		}
		load := func(i, part int) operand.Op { return operand.Mem{Base: cursors[i], Disp: 32 * part} }

		l.label("loop")
		some := test(load, 0)
		for part := 1; part < step/32; part++ {
			build.VPOR(test(load, part), some, some)
			if part%2 == 1 {
				build.PREFETCHT0(operand.Mem{Base: cursors[0], Disp: 32*part + prefetchDistance})
			}
		}
		build.VPTEST(some, some)
		build.JNZ(l.ref("done"))
		for _, r := range append(cursors, skipped) {
			build.ADDQ(operand.U32(step), r)
		}
		build.CMPQ(skipped, count)
		build.JL(l.ref("loop"))
		l.label("done")
		returnInt(skipped)
	}
}
