package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// packKernel joins neighbours by multiplying and adding, twice, and then narrows four vectors into one.
func packKernel() {
	const w = dnaWidth(32)
	w.text("pack", "func(packed, codes *byte, n int)")
	Doc("packAVX2 takes a positive multiple of 128 for n.")
	packed, codes, n := dnaArg("packed"), dnaArg("codes"), dnaArg("n")
	twoBits, pairs, fours := w.bytes(3), vectorOf("packPairs", 0x0401040104010401), vectorOf("packFours", 0x0010000100100001)
	order := vectorOf("packOrder", 4<<32, 5<<32|1, 6<<32|2, 7<<32|3)
	i := dnaZero()
	Label("loop")
	var v [4]reg.VecVirtual
	for j := range v {
		v[j] = three(vpand, Mem{Base: codes, Index: i, Scale: 1, Disp: 32 * j}, twoBits)
		VPMADDUBSW(pairs, v[j], v[j])
		VPMADDWD(fours, v[j], v[j])
	}
	all := three(VPACKUSWB, three(VPACKUSDW, v[3], v[2]), three(VPACKUSDW, v[1], v[0]))
	VPERMD(all, order, all)
	VMOVDQU(all, Mem{Base: packed})
	ADDQ(Imm(32), packed)
	dnaNext(i, 128, n, "loop")
	VZEROUPPER()
	RET()
}

// membersKernel takes the set as words of 16 bits. The last eight letters of a string choose the word,
// and its first two the bit, so one rotation of the text serves two places. A gather would be slow on many processors.
func membersKernel() {
	TEXT("membersBMI2", NOSPLIT, "func(masks *uint64, n int, packed *byte, set *uint64)")
	Pragma("noescape")
	masks, n, packed, set := dnaArg("masks"), dnaArg("n"), dnaArg("packed"), dnaArg("set")
	Label("loop")
	for quarter := range 4 {
		const places = 16
		text, mask := GP64(), dnaZero()
		MOVQ(Mem{Base: packed, Disp: quarter * places / 4}, text)
		var from [places + 2]reg.GPVirtual
		for place := len(from) - 1; place >= 0; place-- {
			from[place] = GP64()
			RORXQ(Imm(uint64(2*place)), text, from[place])
			if place < places {
				word := GP64()
				MOVWLZX(from[place+2].As16(), word.As32())
				MOVWLZX(Mem{Base: set, Index: word, Scale: 2}, word.As32())
				BTW(from[place].As16(), word.As16())
				ADCL(mask.As32(), mask.As32())
			}
		}
		MOVW(mask.As16(), Mem{Base: masks, Disp: 2 * quarter})
	}
	ADDQ(Imm(8), masks)
	ADDQ(Imm(16), packed)
	DECQ(n)
	JNZ(LabelRef("loop"))
	RET()
}

// placesKernel writes eight places for each mask whether it has so many or not, which spares a branch that would be mispredicted.
func placesKernel() {
	const atOnce = 8
	TEXT("placesBMI2", NOSPLIT, "func(windows *uint32, masks *uint64, n int, first int) int")
	Pragma("noescape")
	windows, masks, n, first := dnaArg("windows"), dnaArg("masks"), dnaArg("n"), dnaArg("first")
	count, mask, at := dnaZero(), GP64(), GP64()
	Label("mask")
	MOVQ(Mem{Base: masks}, mask)
	LEAQ(Mem{Base: windows, Index: count, Scale: windowSize}, at)
	set := GP64()
	POPCNTQ(mask, set)
	ADDQ(set, count)
	Label("places")
	for i := range atOnce {
		place := GP64()
		TZCNTQ(mask, place)
		ADDQ(first, place)
		MOVQ(place, Mem{Base: at, Disp: windowSize * i})
		BLSRQ(mask, mask)
	}
	LEAQ(Mem{Base: at, Disp: windowSize * atOnce}, at)
	JNZ(LabelRef("places"))
	ADDQ(Imm(8), masks)
	ADDQ(Imm(64), first)
	DECQ(n)
	JNZ(LabelRef("mask"))
	returnInt(count)
}

const windowSize = 8 // a place, and then the index of a table

// lettersAt returns the packed letters from the place of a window on.
func lettersAt(window Mem, packed reg.Register) reg.GPVirtual {
	place, shift, letters := GP64(), GP64(), GP64()
	MOVL(window, place.As32())
	LEAL(Mem{Base: place, Index: place, Scale: 1}, shift.As32())
	ANDL(Imm(6), shift.As32())
	SHRL(Imm(2), place.As32())
	SHRXQ(shift, Mem{Base: packed, Index: place, Scale: 1}, letters)
	return letters
}

func valuesKernel() {
	TEXT("valuesBMI2", NOSPLIT, "func(windows *uint32, n int, packed *byte, set *uint64, before *uint32, values *uint32)")
	Pragma("noescape")
	windows, n, packed := dnaArg("windows"), dnaArg("n"), dnaArg("packed")
	set, before, values := dnaArg("set"), dnaArg("before"), dnaArg("values")
	Label("loop")
	letters, word, rank := lettersAt(Mem{Base: windows}, packed), GP64(), GP64()
	RORXL(Imm(6), letters.As32(), word.As32())
	ANDL(U32(1<<14-1), word.As32())
	ANDL(Imm(63), letters.As32())
	BZHIQ(letters, Mem{Base: set, Index: word, Scale: 8}, rank)
	POPCNTQ(rank, rank)
	ADDL(Mem{Base: before, Index: word, Scale: 4}, rank.As32())
	MOVL(Mem{Base: values, Index: rank, Scale: 4}, rank.As32())
	MOVL(rank.As32(), Mem{Base: windows, Disp: 4})
	ADDQ(Imm(windowSize), windows)
	DECQ(n)
	JNZ(LabelRef("loop"))
	RET()
}
