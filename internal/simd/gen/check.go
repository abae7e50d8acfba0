package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() {
	families["check"] = func() {
		emitHasNUL("AVX2", 32, build.YMM)
		emitHasNUL("AVX512", 64, build.ZMM)
		emitCensus()
		emitValidPairs()
		emitSkipASCII()
	}
}

func returnCondition(set func(operand.Op)) {
	result := build.GP8()
	set(result)
	build.Store(result, build.ReturnIndex(0))
	build.VZEROUPPER()
	build.RET()
}

// emitHasNUL keeps the least byte seen in each lane, and looks at it only at the end. It reads
// the four quarters of the text side by side, a cache line of each at a step.
func emitHasNUL(level string, width int, vector func() reg.VecVirtual) {
	const line, quarters = 64, 4
	build.TEXT("hasNUL"+level, build.NOSPLIT, "func(text *byte, n int) bool")
	build.Doc("hasNUL" + level + " needs n to be at least 256.")
	build.Pragma("noescape")
	text := build.Load(build.Param("text"), build.GP64())
	n := build.Load(build.Param("n"), build.GP64())

	// The quarters are whole lines, so the last bytes are taken first.
	var least [quarters]reg.VecVirtual
	for i := range least {
		last := operand.Mem{Base: text, Index: n, Scale: 1, Disp: line * (i - quarters)}
		least[i] = vector()
		build.VMOVUPS(last, least[i])
		if width < line {
			build.VPMINUB(last.Offset(width), least[i], least[i])
		}
	}
	quarter := build.GP64()
	build.MOVQ(n, quarter)
	build.SHRQ(operand.U8(2), quarter)
	build.ANDQ(operand.I8(-line), quarter)
	cursors := [quarters]reg.Register{text}
	for i := 1; i < quarters; i++ {
		cursors[i] = build.GP64()
		build.LEAQ(operand.Mem{Base: cursors[i-1], Index: quarter, Scale: 1}, cursors[i])
	}

	build.Label("loop")
	for i, at := range cursors {
		for offset := 0; offset < line; offset += width {
			build.VPMINUB(operand.Mem{Base: at, Disp: offset}, least[i], least[i])
		}
		build.ADDQ(operand.U8(line), at)
	}
	build.SUBQ(operand.U8(line), quarter)
	build.JG(operand.LabelRef("loop"))

	for _, v := range least[1:] {
		build.VPMINUB(v, least[0], least[0])
	}
	if width == 64 {
		zeros := build.K()
		build.VPTESTNMB(least[0], least[0], zeros)
		build.KORTESTQ(zeros, zeros)
	} else {
		build.VPXOR(least[1], least[1], least[1])
		build.VPCMPEQB(least[1], least[0], least[0])
		build.VPTEST(least[0], least[0])
	}
	returnCondition(build.SETNE)
}

func emitValidPairs() {
	build.TEXT("validPairsAVX2", build.NOSPLIT, "func(text *byte, n int, faults *[3][16]byte) bool")
	build.Doc("validPairsAVX2 reports whether each of n bytes, a positive multiple of 64, may", "follow the three before it in UTF-8. It reads three bytes before text.")
	build.Pragma("noescape")
	at := build.Load(build.Param("text"), build.GP64())
	end := build.Load(build.Param("n"), build.GP64())
	build.ADDQ(at, end)
	faults := build.Load(build.Param("faults"), build.GP64())
	var tables [3]reg.VecVirtual
	for i := range tables {
		tables[i] = build.YMM()
		build.VBROADCASTI128(operand.Mem{Base: faults, Disp: 16 * i}, tables[i])
	}
	splat := func(c byte) reg.VecVirtual {
		r, v := build.GP32(), build.YMM()
		build.MOVL(operand.U32(c), r)
		build.VMOVD(r, v.AsX())
		build.VPBROADCASTB(v.AsX(), v)
		return v
	}
	load := func(disp int) reg.VecVirtual {
		v := build.YMM()
		build.VMOVDQU(operand.Mem{Base: at, Disp: disp}, v)
		return v
	}
	nibble, top, belowThree, belowFour, wrong := splat(0x0f), splat(0x80), splat(0xe0-0x80), splat(0xf0-0x80), splat(0)

	build.Label("loop")
	seen := load(-3)
	build.VPOR(operand.Mem{Base: at}, seen, seen)
	build.VPOR(operand.Mem{Base: at, Disp: 32}, seen, seen)
	build.VPTEST(top, seen)
	build.JZ(operand.LabelRef("next"))
	for _, disp := range []int{0, 32} {
		keys := [3]reg.VecVirtual{build.YMM(), load(disp - 1), load(disp)}
		build.VPSRLW(operand.U8(4), keys[1], keys[0])
		build.VPSRLW(operand.U8(4), keys[2], keys[2])
		for i, key := range keys {
			build.VPAND(nibble, key, key)
			build.VPSHUFB(key, tables[i], key)
		}
		build.VPAND(keys[1], keys[0], keys[0])
		build.VPAND(keys[2], keys[0], keys[0])
		// The top bit is set in the third and fourth bytes of a character.
		third, fourth := load(disp-2), load(disp-3)
		build.VPSUBUSB(belowThree, third, third)
		build.VPSUBUSB(belowFour, fourth, fourth)
		build.VPOR(fourth, third, third)
		build.VPAND(top, third, third)
		build.VPXOR(third, keys[0], keys[0])
		build.VPOR(keys[0], wrong, wrong)
	}
	build.Label("next")
	build.ADDQ(operand.U8(64), at)
	build.CMPQ(at, end)
	build.JB(operand.LabelRef("loop"))
	build.VPTEST(wrong, wrong)
	returnCondition(build.SETEQ)
}

func emitSkipASCII() {
	const step = 256
	build.TEXT("skipASCIIAVX2", build.NOSPLIT, "func(text *byte, n int) int")
	build.Doc("skipASCIIAVX2 returns how many bytes from the start are ASCII, in steps of 256.", "N is a positive multiple of that.")
	build.Pragma("noescape")
	text, n, at := build.Load(build.Param("text"), build.GP64()), build.Load(build.Param("n"), build.GP64()), build.GP64()
	build.XORQ(at, at)
	build.Label("loop")
	here, all, high := operand.Mem{Base: text, Index: at, Scale: 1}, build.YMM(), build.GP32()
	build.VMOVDQU(here, all)
	for offset := 32; offset < step; offset += 32 {
		build.VPOR(here.Offset(offset), all, all)
	}
	build.VPMOVMSKB(all, high)
	build.TESTL(high, high)
	build.JNZ(operand.LabelRef("done"))
	build.ADDQ(operand.U32(step), at)
	build.CMPQ(at, n)
	build.JL(operand.LabelRef("loop"))
	build.Label("done")
	returnInt(at)
}
