package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The sequence kernels. Their contracts are on their portable twins, in
// letters.go, translate.go, planes.go and edits.go.
func init() {
	families["dna"] = func() {
		for _, w := range []dnaWidth{32, 64} {
			w.letters()
			w.translate()
			w.transpose()
			for _, bits := range []int{0, 2, 5} {
				w.survivors(bits)
			}
			w.editEnds()
		}
	}
}

// A dnaWidth is the size of a vector in bytes. Its methods hide the places
// where AVX2 and AVX-512 spell one operation differently.
type dnaWidth int

func (w dnaWidth) wide() bool { return w == 64 }

func (w dnaWidth) text(name, signature string) {
	TEXT(name+map[dnaWidth]string{32: "AVX2", 64: "AVX512"}[w], NOSPLIT, signature)
	Pragma("noescape")
}

func (w dnaWidth) vector() reg.VecVirtual {
	if w.wide() {
		return ZMM()
	}
	return YMM()
}

func (w dnaWidth) pick(avx2, avx512 func(...Op), operands ...Op) {
	if w.wide() {
		avx512(operands...)
	} else {
		avx2(operands...)
	}
}

func (w dnaWidth) move(from, to Op) {
	if w.wide() {
		VMOVDQU64(from, to)
	} else {
		VMOVDQU(from, to)
	}
}

func (w dnaWidth) and(a, b, to Op) { w.pick(dnaThree(VPAND), VPANDD, a, b, to) }
func (w dnaWidth) or(a, b, to Op)  { w.pick(dnaThree(VPOR), VPORD, a, b, to) }
func (w dnaWidth) xor(a, b, to Op) { w.pick(dnaThree(VPXOR), VPXORD, a, b, to) }

func dnaThree(f func(a, b, c Op)) func(...Op) { return func(o ...Op) { f(o[0], o[1], o[2]) } }

func (w dnaWidth) load(from Op) reg.VecVirtual {
	v := w.vector()
	w.move(from, v)
	return v
}

// repeat16 loads 16 bytes into every 128-bit lane.
func (w dnaWidth) repeat16(from Mem) reg.VecVirtual {
	v := w.vector()
	if w.wide() {
		VBROADCASTI32X4(from, v)
	} else {
		VBROADCASTI128(from, v)
	}
	return v
}

// splat fills every 32-bit lane from a register.
func (w dnaWidth) splat(r reg.Register) reg.VecVirtual {
	v := w.vector()
	if w.wide() {
		VPBROADCASTD(r, v)
	} else {
		VMOVD(r, v.AsX())
		VPBROADCASTD(v.AsX(), v)
	}
	return v
}

// bytes returns a vector with c in every byte.
func (w dnaWidth) bytes(c byte) reg.VecVirtual {
	r := GP32()
	MOVL(U32(uint32(c)*0x01010101), r)
	return w.splat(r)
}

func dnaArg(name string) reg.Register { return Load(Param(name), GP64()) }

func dnaZero() reg.GPVirtual {
	r := GP64()
	XORL(r.As32(), r.As32())
	return r
}

func (w dnaWidth) letters() {
	w.text("letters", "func(dst, src *byte, last int, nibbles *[32]byte, eol uint32) (written, read, lines int)")
	dst, src, last, nibbles := dnaArg("dst"), dnaArg("src"), dnaArg("last"), dnaArg("nibbles")
	low, high := w.repeat16(Mem{Base: nibbles}), w.repeat16(Mem{Base: nibbles, Disp: 16})
	eol := w.splat(Load(Param("eol"), GP32()))
	fifteen, blank, zero := w.bytes(15), w.bytes(0xC0), w.bytes(0)
	written, read, lines := dnaZero(), dnaZero(), dnaZero()

	// Text is loaded a step ahead: some processors let no load pass a store
	// whose address is not yet known.
	var ahead []reg.VecVirtual
	for at := 0; at < 64; at += int(w) {
		ahead = append(ahead, w.load(Mem{Base: src, Disp: at}))
	}

	Label("loop")
	stops, blanks, ends := GP64(), GP64(), GP64()
	for half, next := range ahead {
		at, text := half*int(w), w.load(next)
		w.move(Mem{Base: src, Index: read, Scale: 1, Disp: 64 + at}, next)
		class, t := w.vector(), w.vector()
		VPSRLW(U8(4), text, t)
		w.and(fifteen, t, t)
		VPSHUFB(t, high, t)
		VPSHUFB(text, low, class)
		w.and(t, class, class)
		if w.wide() {
			stop, end, keep := K(), K(), K()
			VPTESTNMB(class, class, stop)
			VPCMPEQB(eol, text, end)
			VPTESTNMB(blank, class, keep)
			VPCOMPRESSB_Z(text, keep, text)
			KMOVQ(stop, stops)
			KMOVQ(end, ends)
			KMOVQ(keep, blanks)
		} else {
			gather := func(a, b Op, into reg.GPVirtual) {
				VPCMPEQB(a, b, t)
				if at == 0 {
					VPMOVMSKB(t, into.As32())
					return
				}
				upper := GP64()
				VPMOVMSKB(t, upper.As32())
				SHLQ(U8(32), upper)
				ORQ(upper, into)
			}
			gather(zero, class, stops)
			gather(eol, text, ends)
			w.and(blank, class, class)
			gather(zero, class, blanks)
		}
		w.move(text, Mem{Base: dst, Index: written, Scale: 1, Disp: at})
	}
	NOTQ(blanks)
	// A branch, so that the next load does not wait for this classification.
	step := GP64()
	MOVL(U32(64), step.As32())
	TESTQ(stops, stops)
	JZ(LabelRef("whole"))
	TZCNTQ(stops, step)
	BZHIQ(step, blanks, blanks)
	BZHIQ(step, ends, ends)
	Label("whole")
	POPCNTQ(ends, ends)
	ADDQ(ends, lines)
	if w.wide() {
		POPCNTQ(blanks, blanks)
		SUBQ(blanks, written)
	} else {
		Comment("Close each gap by copying again what follows it.")
		TESTQ(blanks, blanks)
		JZ(LabelRef("closed"))
		Label("gap")
		from, to := GP64(), GP64()
		TZCNTQ(blanks, from)
		LEAQ(Mem{Base: written, Index: from, Scale: 1}, to)
		ADDQ(read, from)
		for at := 0; at < 64; at += 32 {
			w.move(w.load(Mem{Base: src, Index: from, Scale: 1, Disp: at + 1}), Mem{Base: dst, Index: to, Scale: 1, Disp: at})
		}
		DECQ(written)
		BLSRQ(blanks, blanks)
		JNZ(LabelRef("gap"))
		Label("closed")
	}
	ADDQ(step, written)
	ADDQ(step, read)
	TESTQ(stops, stops)
	JNZ(LabelRef("done"))
	CMPQ(read, last)
	JLE(LabelRef("loop"))
	Label("done")
	Store(written, Return("written"))
	Store(read, Return("read"))
	Store(lines, Return("lines"))
	VZEROUPPER()
	RET()
}

// dnaNext advances i and repeats the loop while it is below n.
func dnaNext(i reg.Register, step int, n reg.Register, loop string) {
	ADDQ(U32(step), i)
	CMPQ(i, n)
	JLT(LabelRef(loop))
}

func (w dnaWidth) transpose() {
	w.text("transpose", "func(planes, src *byte, n, stride int)")
	planes, src, n, stride := dnaArg("planes"), dnaArg("src"), dnaArg("n"), dnaArg("stride")
	masks := map[int]reg.VecVirtual{1: w.bytes(0x55), 2: w.bytes(0x33), 4: w.bytes(0x0F)}
	i := dnaZero()
	Label("loop")
	var rows [8]reg.VecVirtual
	p := GP64()
	LEAQ(Mem{Base: src, Index: i, Scale: 1}, p)
	for r := range rows {
		rows[r] = w.load(Mem{Base: p})
		ADDQ(stride, p)
	}
	for d := 1; d < 8; d *= 2 {
		for r := range rows {
			if r&d != 0 {
				continue
			}
			a, b, t := rows[r], rows[r+d], w.vector()
			VPSRLW(U8(d), a, t)
			if w.wide() {
				VPTERNLOGD(U8(0x28), masks[d], b, t) // (t ^ b) & mask
			} else {
				w.xor(b, t, t)
				w.and(masks[d], t, t)
			}
			w.xor(t, b, b)
			VPSLLW(U8(d), t, t)
			w.xor(t, a, a)
		}
	}
	LEAQ(Mem{Base: planes, Index: i, Scale: 1}, p)
	for _, row := range rows {
		w.move(row, Mem{Base: p})
		ADDQ(n, p)
	}
	dnaNext(i, int(w), n, "loop")
	VZEROUPPER()
	RET()
}

// addTwo adds a and b to one bit of a counter, and returns the carry. It overwrites both.
func (w dnaWidth) addTwo(a, b, bit reg.VecVirtual) (carry reg.VecVirtual) {
	if w.wide() {
		VPTERNLOGD(U8(0x96), a, b, bit) // a ^ b ^ bit
		VPTERNLOGD(U8(0xD4), bit, b, a) // a where it equals b, and else ^bit
		return a
	}
	w.xor(a, b, b)
	w.xor(bit, a, a)
	w.xor(b, bit, bit)
	w.or(b, a, a) // set unless all three were equal
	w.xor(bit, a, a)
	return a
}

// ripple adds carry to a counter whose last register remembers an overflow.
func (w dnaWidth) ripple(carry reg.VecVirtual, counter []reg.VecVirtual) {
	over := counter[len(counter)-1]
	for b, bit := range counter[:len(counter)-1] {
		if w.wide() && b == len(counter)-2 {
			VPTERNLOGD(U8(0xF8), carry, bit, over) // over | bit & carry
			w.xor(carry, bit, bit)
			return
		}
		w.xor(carry, bit, bit)
		w.pick(dnaThree(VPANDN), VPANDND, carry, bit, carry)
	}
	w.or(carry, over, over)
}

// survivors counts in a counter of the given number of bits, one register a
// bit, plus one register that remembers an overflow.
func (w dnaWidth) survivors(bits int) {
	w.text(fmt.Sprint("survivors", bits), "func(out *byte, n int, planes *byte, probes []int32, start *[32]uint64) bool")
	out, n, planes, start := dnaArg("out"), dnaArg("n"), dnaArg("planes"), dnaArg("start")
	probes, count := Load(Param("probes").Base(), GP64()), Load(Param("probes").Len(), GP64())
	unroll := 4
	if bits > 2 && !w.wide() {
		unroll = 2
	}
	seen := w.bytes(0)
	i := dnaZero()
	Label("loop")
	counters := make([][]reg.VecVirtual, unroll)
	for u := range counters {
		for b := range bits {
			v := w.vector()
			VPBROADCASTQ(Mem{Base: start, Disp: 8 * b}, v)
			counters[u] = append(counters[u], v)
		}
		counters[u] = append(counters[u], w.bytes(0))
	}
	j := dnaZero()
	plane := func(ahead int) func(u int) reg.VecVirtual {
		at := GP64()
		MOVLQSX(Mem{Base: probes, Index: j, Scale: 4, Disp: 4 * ahead}, at)
		ADDQ(i, at)
		return func(u int) reg.VecVirtual { return w.load(Mem{Base: planes, Index: at, Scale: 1, Disp: u * int(w)}) }
	}
	Label("probe")
	if bits > 0 {
		Comment("Probes go in twos, after an odd one")
		TESTQ(U32(1), count)
		JZ(LabelRef("pair"))
	}
	one := plane(0)
	for u, counter := range counters {
		w.ripple(one(u), counter)
	}
	if bits == 0 {
		dnaNext(j, 1, count, "probe")
	} else {
		INCQ(j)
		CMPQ(j, count)
		JEQ(LabelRef("counted"))
		Label("pair")
		a, b := plane(0), plane(1)
		for u, counter := range counters {
			w.ripple(w.addTwo(a(u), b(u), counter[0]), counter[1:])
		}
		dnaNext(j, 2, count, "pair")
		Label("counted")
	}
	ones := w.bytes(0xFF)
	for u, counter := range counters {
		alive := counter[bits]
		w.xor(ones, alive, alive)
		w.move(alive, Mem{Base: out, Index: i, Scale: 1, Disp: u * int(w)})
		w.or(alive, seen, seen)
	}
	dnaNext(i, unroll*int(w), n, "loop")
	if w.wide() {
		k := K()
		VPTESTMB(seen, seen, k)
		KORTESTQ(k, k)
	} else {
		VPTEST(seen, seen)
	}
	found := GP8()
	SETNE(found)
	Store(found, ReturnIndex(0))
	VZEROUPPER()
	RET()
}

// editEnds runs two vectors of lanes at once, since each step of one waits
// for the step before. AVX2 therefore covers 16 of the 32 lanes in a call.
func (w dnaWidth) editEnds() {
	w.text("editEnds", "func(ends *byte, rows int, lanes *uint32, equal *[8]uint32, plus, score uint32)")
	ends, rows, lanes, equal := dnaArg("ends"), dnaArg("rows"), dnaArg("lanes"), dnaArg("equal")
	table, ones := w.vector(), w.bytes(0xFF)
	if w.wide() {
		VBROADCASTI32X8(Mem{Base: equal}, table)
	} else {
		w.move(Mem{Base: equal}, table)
	}
	// orNor sets c to a | ^(b | c).
	orNor := func(a, b, c Op) {
		if w.wide() {
			VPTERNLOGD(U8(0xAB), a, b, c)
			return
		}
		w.or(b, c, c)
		w.xor(ones, c, c)
		w.or(a, c, c)
	}
	var state [2]struct{ pv, mv, score, low reg.VecVirtual }
	for u := range state {
		s := &state[u]
		s.pv, s.mv = w.splat(Load(Param("plus"), GP32())), w.bytes(0)
		s.score, s.low = w.splat(Load(Param("score"), GP32())), w.vector()
	}
	i := dnaZero()
	Label("loop")
	for step := range 8 {
		for u, s := range state {
			eq, xv, ph, mh := w.load(Mem{Base: lanes, Disp: u * int(w)}), w.vector(), w.vector(), w.vector()
			if step > 0 {
				VPSRLD(U8(step%4*8+step/4*4), eq, eq)
			}
			VPERMD(table, eq, eq)
			w.or(eq, s.mv, xv)
			w.and(eq, s.pv, ph)
			VPADDD(s.pv, ph, ph)
			if w.wide() {
				VPTERNLOGD(U8(0xBE), eq, s.pv, ph) // (ph ^ pv) | eq
			} else {
				w.xor(s.pv, ph, ph)
				w.or(eq, ph, ph)
			}
			w.and(s.pv, ph, mh)
			orNor(s.mv, s.pv, ph)
			VPSRLD(U8(31), ph, eq)
			VPADDD(eq, s.score, s.score)
			VPSRLD(U8(31), mh, eq)
			VPSUBD(eq, s.score, s.score)
			VPADDD(ph, ph, s.pv)
			VPADDD(mh, mh, mh)
			w.and(xv, s.pv, s.mv)
			orNor(mh, xv, s.pv)
			if step == 0 {
				w.move(s.score, s.low)
			} else {
				w.or(s.score, s.low, s.low)
			}
		}
	}
	for u, s := range state {
		if w.wide() {
			k := K()
			VPMOVD2M(s.low, k)
			KMOVW(k, Mem{Base: ends, Index: i, Scale: 4, Disp: 2 * u})
		} else {
			signs := GP32()
			VMOVMSKPS(s.low, signs)
			MOVB(signs.As8(), Mem{Base: ends, Index: i, Scale: 4, Disp: u})
		}
	}
	ADDQ(U32(128), lanes)
	dnaNext(i, 1, rows, "loop")
	VZEROUPPER()
	RET()
}
