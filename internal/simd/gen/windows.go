package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// cheapWindowsKernel chooses the cost of each letter by its two bits, which shifts make the signs of their bytes.
func cheapWindowsKernel() {
	const w, tableShift, maxCost = dnaWidth(32), 7, 127
	w.text("cheapWindows", "func(windows *uint32, n int, bases *byte, tables *byte) uint64")
	windows, n, bases, tables := dnaArg("windows"), dnaArg("n"), dnaArg("bases"), dnaArg("tables")
	cheap, zero := dnaZero(), YMM()
	VPXOR(zero, zero, zero)
	Label("loop")
	place, table := GP64(), GP64()
	MOVL(Mem{Base: windows, Index: n, Scale: windowSize, Disp: -windowSize}, place.As32())
	MOVL(Mem{Base: windows, Index: n, Scale: windowSize, Disp: -windowSize + 4}, table.As32())
	SHLQ(Imm(tableShift), table)
	ADDQ(tables, table)
	letters := w.load(Mem{Base: bases, Index: place, Scale: 1})
	low, high := three(VPSLLW, Imm(7), letters), three(VPSLLW, Imm(6), letters)
	costs, others := w.load(Mem{Base: table}), w.load(Mem{Base: table, Disp: 64})
	VPBLENDVB(low, Mem{Base: table, Disp: 32}, costs, costs)
	VPBLENDVB(low, Mem{Base: table, Disp: 96}, others, others)
	VPBLENDVB(high, others, costs, costs)
	half, sum := XMM(), GP32()
	VEXTRACTI128(Imm(1), costs, half)
	VPADDUSB(costs.AsX(), half, half)
	VPSADBW(zero.AsX(), half, half)
	VPSHUFD(Imm(2), half, others.AsX())
	VPADDD(others.AsX(), half, half)
	VMOVD(half, sum)
	CMPL(sum, U32(maxCost+1))
	ADCQ(cheap, cheap)
	DECQ(n)
	JNZ(LabelRef("loop"))
	Store(cheap, ReturnIndex(0))
	VZEROUPPER()
	RET()
}

// sumPairsKernel adds both numbers of an entry at once.
func sumPairsKernel() {
	const entrySize, pairs, tableShift = 16, 8, 11
	TEXT("sumPairsAVX2", NOSPLIT, "func(sums *float64, windows *uint32, n int, packed *byte, tables *float64)")
	Pragma("noescape")
	sums, windows, n, packed, tables := dnaArg("sums"), dnaArg("windows"), dnaArg("n"), dnaArg("packed"), dnaArg("tables")
	Label("loop")
	letters, table, sum := lettersAt(Mem{Base: windows}, packed), GP64(), XMM()
	MOVL(Mem{Base: windows, Disp: 4}, table.As32())
	SHLQ(Imm(tableShift), table)
	ADDQ(tables, table)
	for pair := range pairs {
		offset := GP64()
		RORXL(Imm(uint64(4*pair+28)%32), letters.As32(), offset.As32())
		ANDL(U32(15*entrySize), offset.As32())
		if entry := (Mem{Base: table, Index: offset, Scale: 1, Disp: 16 * entrySize * pair}); pair == 0 {
			VMOVUPD(entry, sum)
		} else {
			VADDPD(entry, sum, sum)
		}
	}
	VMOVUPD(sum, Mem{Base: sums})
	ADDQ(Imm(entrySize), sums)
	ADDQ(Imm(windowSize), windows)
	DECQ(n)
	JNZ(LabelRef("loop"))
	RET()
}
