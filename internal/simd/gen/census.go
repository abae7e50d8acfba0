package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// emitCensus has no twin for AVX-512: it waits for memory, or for the second-level cache.
func emitCensus() {
	const line, quarters = 64, 4
	v := vectorSet{"AVX2", 32, build.YMM}
	build.TEXT("censusVector", build.NOSPLIT, "func(text *byte, quarter int, terminator byte) (ends int, hasNUL, hasCR bool)")
	build.Doc("censusVector reads four times quarter bytes, which is a positive multiple of 64.")
	build.Pragma("noescape")
	left := build.Load(build.Param("quarter"), build.GP64())
	cursors := [quarters]reg.Register{build.Load(build.Param("text"), build.GP64())}
	for i := 1; i < quarters; i++ {
		cursors[i] = build.GP64()
		build.LEAQ(operand.Mem{Base: cursors[i-1], Index: left, Scale: 1}, cursors[i])
	}
	crByte := build.GP32()
	build.MOVL(operand.U32('\r'), crByte)
	terminator, cr := v.splat(build.Load(build.Param("terminator"), build.GP32())), v.splat(crByte)
	zero, totals, crs, least := build.YMM(), build.YMM(), build.YMM(), build.YMM()
	build.VPXOR(zero, zero, zero)
	build.VMOVDQA(zero, totals)
	build.VMOVDQA(zero, crs)
	build.VMOVDQA(cr, least)

	// A step adds up to 8 to each byte of counts, so a round has at most 31.
	build.Label("round")
	counts, steps := build.YMM(), build.GP64()
	build.VMOVDQA(zero, counts)
	build.MOVQ(operand.U32(31*line), steps)
	build.CMPQ(left, steps)
	build.CMOVQLT(left, steps)
	build.SUBQ(steps, left)
	build.Label("step")
	for _, at := range cursors {
		low, high := v.load(operand.Mem{Base: at}), v.load(operand.Mem{Base: at, Disp: v.size})
		x, y := build.YMM(), build.YMM()
		build.VPMINUB(low, high, x)
		build.VPMINUB(x, least, least)
		build.VPCMPEQB(low, cr, x)
		build.VPCMPEQB(high, cr, y)
		build.VPOR(x, y, x)
		build.VPOR(x, crs, crs)
		build.VPCMPEQB(low, terminator, low)
		build.VPCMPEQB(high, terminator, high)
		build.VPADDB(low, high, low)
		build.VPSUBB(low, counts, counts)
		build.ADDQ(operand.U8(line), at)
	}
	build.SUBQ(operand.U8(line), steps)
	build.JG(operand.LabelRef("step"))
	build.VPSADBW(zero, counts, counts)
	build.VPADDQ(counts, totals, totals)
	build.TESTQ(left, left)
	build.JNZ(operand.LabelRef("round"))

	build.VPCMPEQB(zero, least, least)
	for i, seen := range []reg.VecVirtual{least, crs} {
		found := build.GP8()
		build.VPTEST(seen, seen)
		build.SETNE(found)
		build.Store(found, build.ReturnIndex(1+i))
	}
	returnInt(sumQuads(totals))
}
