package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() {
	families["bytes"] = func() {
		for _, v := range []vectorSet{{"AVX2", 32, build.YMM}, {"AVX512", 64, build.ZMM}} {
			spanKernel(v)
		}
		countKernel256()
		countKernel512()
		lastIndexKernel()
		indexPairKernel()
	}
}

// vectorSet is what differs between AVX2 and AVX-512 in a simple byte scan.
type vectorSet struct {
	name   string
	size   int
	vector func() reg.VecVirtual
}

func (v vectorSet) load(m operand.Mem) reg.VecVirtual {
	x := v.vector()
	if v.size == 64 {
		build.VMOVDQU8(m, x)
	} else {
		build.VMOVDQU(m, x)
	}
	return x
}

func (v vectorSet) and(a, b reg.VecVirtual) {
	if v.size == 64 {
		build.VPANDD(a, b, b)
	} else {
		build.VPAND(a, b, b)
	}
}

func (v vectorSet) splat(b reg.Register) reg.VecVirtual {
	x := v.vector()
	build.VMOVD(b, x.AsX())
	build.VPBROADCASTB(x.AsX(), x)
	return x
}

func (v vectorSet) repeat16(m operand.Mem) reg.VecVirtual {
	x := v.vector()
	if v.size == 64 {
		build.VBROADCASTI32X4(m, x)
	} else {
		build.VBROADCASTI128(m, x)
	}
	return x
}

// equal returns a bit for each byte in which a and b agree. It spoils b.
func (v vectorSet) equal(a, b reg.VecVirtual) reg.GPVirtual {
	mask := build.GP64()
	if v.size == 64 {
		k := build.K()
		build.VPCMPEQB(a, b, k)
		build.KMOVQ(k, mask)
	} else {
		build.VPCMPEQB(a, b, b)
		build.VPMOVMSKB(b, mask.As32())
	}
	return mask
}

func returnInt(r reg.Register) {
	build.Store(r, build.ReturnIndex(0))
	build.VZEROUPPER()
	build.RET()
}

// forward emits a loop over the vectors of the parameter text, whose length is
// a positive multiple of 64, and returns the register that holds the offset.
func (v vectorSet) forward(body func(x reg.VecVirtual, at reg.GPVirtual)) reg.GPVirtual {
	text := build.Load(build.Param("text").Base(), build.GP64())
	end := build.Load(build.Param("text").Len(), build.GP64())
	at := build.GP64()
	build.XORQ(at, at)
	build.Label("loop")
	here := operand.Mem{Base: text, Index: at, Scale: 1}
	build.PREFETCHT0(here.Offset(prefetchDistance))
	for i := 0; i < 64; i += v.size {
		body(v.load(here), at)
		build.ADDQ(operand.U8(v.size), at)
	}
	build.CMPQ(at, end)
	build.JL(operand.LabelRef("loop"))
	return at
}

// countKernel256 adds up in vectors, since AVX2 moves masks to integer registers slowly.
func countKernel256() {
	v := vectorSet{"AVX2", 32, build.YMM}
	build.TEXT("countAVX2", build.NOSPLIT, "func(text []byte, c byte) int")
	build.Pragma("noescape")
	c := v.splat(build.Load(build.Param("c"), build.GP32()))
	at, left := build.Load(build.Param("text").Base(), build.GP64()), build.Load(build.Param("text").Len(), build.GP64())
	zero, totals := build.YMM(), build.YMM()
	build.VPXOR(zero, zero, zero)
	build.VPXOR(totals, totals, totals)

	// Each byte of counts is for one place in a vector. A round is too short to overflow it.
	const round = 64 * 64
	build.Label("round")
	counts, steps := [2]reg.VecVirtual{build.YMM(), build.YMM()}, build.GP64()
	build.VMOVDQA(zero, counts[0])
	build.VMOVDQA(zero, counts[1])
	build.MOVQ(operand.U32(round), steps)
	build.CMPQ(left, steps)
	build.CMOVQLT(left, steps)
	build.SUBQ(steps, left)
	build.Label("step")
	build.PREFETCHT0(operand.Mem{Base: at, Disp: prefetchDistance})
	for half, count := range counts {
		equal := build.YMM()
		build.VPCMPEQB(operand.Mem{Base: at, Disp: 32 * half}, c, equal)
		build.VPSUBB(equal, count, count)
	}
	build.ADDQ(operand.U8(64), at)
	build.SUBQ(operand.U8(64), steps)
	build.JG(operand.LabelRef("step"))
	build.VPADDB(counts[1], counts[0], counts[0])
	build.VPSADBW(zero, counts[0], counts[0])
	build.VPADDQ(counts[0], totals, totals)
	build.TESTQ(left, left)
	build.JNZ(operand.LabelRef("round"))
	returnInt(sumQuads(totals))
}

// sumQuads adds up the four 64-bit numbers in totals, which it spoils.
func sumQuads(totals reg.VecVirtual) reg.GPVirtual {
	high, total := build.XMM(), build.GP64()
	build.VEXTRACTI128(operand.U8(1), totals, high)
	build.VPADDQ(totals.AsX(), high, high)
	build.VPSRLDQ(operand.U8(8), high, totals.AsX())
	build.VPADDQ(totals.AsX(), high, high)
	build.VMOVQ(high, total)
	return total
}

func countKernel512() {
	v := vectorSet{"AVX512", 64, build.ZMM}
	build.TEXT("countAVX512", build.NOSPLIT, "func(text []byte, c byte) int")
	build.Pragma("noescape")
	c, total := v.splat(build.Load(build.Param("c"), build.GP32())), build.GP64()
	build.XORQ(total, total)
	v.forward(func(x reg.VecVirtual, _ reg.GPVirtual) {
		mask := v.equal(c, x)
		build.POPCNTQ(mask, mask)
		build.ADDQ(mask, total)
	})
	returnInt(total)
}

// A setLookup holds the constants for testing bytes against a simd.ASCIISet, whose
// columns are picked by the low nibble of a byte, and its rows by the high one.
type setLookup struct {
	vectorSet
	nibble, zero, rowBits reg.VecVirtual
}

func (v vectorSet) newSetLookup(kernel string) setLookup {
	bits := build.GLOBL(kernel+"RowBits"+v.name, build.RODATA|build.NOPTR)
	build.DATA(0, operand.U64(0x8040201008040201))
	build.DATA(8, operand.U64(0))
	constant := func(b uint32) reg.VecVirtual {
		r := build.GP32()
		build.MOVL(operand.U32(b), r)
		return v.splat(r)
	}
	return setLookup{v, constant(0x0F), constant(0), v.repeat16(bits)}
}

// rows returns the bit of the row of each byte of x.
func (l setLookup) rows(x reg.VecVirtual) reg.VecVirtual {
	rows := l.vector()
	build.VPSRLW(operand.U8(4), x, rows)
	l.and(l.nibble, rows)
	build.VPSHUFB(rows, l.rowBits, rows)
	return rows
}

// outside returns a bit for each byte of x that is not in the set with the given columns.
func (l setLookup) outside(x, rows, columns reg.VecVirtual) reg.GPVirtual {
	inside := l.vector()
	build.VPSHUFB(x, columns, inside)
	l.and(rows, inside)
	return l.equal(l.zero, inside)
}

func spanKernel(v vectorSet) {
	build.TEXT("span"+v.name, build.NOSPLIT, "func(text []byte, set *[16]byte) int")
	build.Pragma("noescape")
	lookup := v.newSetLookup("span")
	columns := v.repeat16(operand.Mem{Base: build.Load(build.Param("set"), build.GP64())})
	outside := build.GP64()
	at := v.forward(func(x reg.VecVirtual, _ reg.GPVirtual) {
		build.MOVQ(lookup.outside(x, lookup.rows(x), columns), outside)
		build.TESTQ(outside, outside)
		build.JNZ(operand.LabelRef("found"))
	})
	returnInt(at)
	build.Label("found")
	build.TZCNTQ(outside, outside)
	build.ADDQ(outside, at)
	returnInt(at)
}

// lastIndexKernel serves both levels: the byte is seldom more than a vector away.
func lastIndexKernel() {
	v := vectorSet{"AVX2", 32, build.YMM}
	build.TEXT("lastIndexAVX2", build.NOSPLIT, "func(text []byte, c byte) int")
	build.Pragma("noescape")
	c := v.splat(build.Load(build.Param("c"), build.GP32()))
	text := build.Load(build.Param("text").Base(), build.GP64())
	at := build.Load(build.Param("text").Len(), build.GP64())
	build.Label("loop")
	build.SUBQ(operand.U8(64), at)
	build.JL(operand.LabelRef("done"))
	here := operand.Mem{Base: text, Index: at, Scale: 1}
	mask, upper := v.equal(c, v.load(here)), v.equal(c, v.load(here.Offset(32)))
	build.SHLQ(operand.U8(32), upper)
	build.ORQ(upper, mask)
	build.JZ(operand.LabelRef("loop"))
	build.BSRQ(mask, mask)
	build.ADDQ(mask, at)
	build.Label("done")
	returnInt(at)
}

// indexPairKernel serves both levels: it is for short texts. It returns the first offset
// that passes, or any from count on. It tests 64 at a time, so it reads past the end of the text.
func indexPairKernel() {
	v := vectorSet{"AVX2", 32, build.YMM}
	build.TEXT("indexPairAVX2", build.NOSPLIT, "func(text *byte, count, distance int, first, second, ignore byte) int")
	build.Pragma("noescape")
	first := v.splat(build.Load(build.Param("first"), build.GP32()))
	second := v.splat(build.Load(build.Param("second"), build.GP32()))
	ignore := v.splat(build.Load(build.Param("ignore"), build.GP32()))
	distance := build.Load(build.Param("distance"), build.GP64())
	untilFirst("", func(at reg.Register) reg.Register {
		return joinHalves(func(half int) reg.VecVirtual {
			a, b := build.YMM(), build.YMM()
			build.VPOR(operand.Mem{Base: at, Disp: 32 * half}, ignore, a)
			build.VPOR(operand.Mem{Base: at, Index: distance, Scale: 1, Disp: 32 * half}, ignore, b)
			build.VPCMPEQB(a, first, a)
			build.VPCMPEQB(b, second, b)
			build.VPAND(a, b, a)
			return a
		})
	})
}
