package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() {
	families["filter"] = func() {
		filterKernel("filterEqualAVX512", 4, equal512, true)
		filterKernel("filterTableAVX512", 8, table512, true)
		filterKernel("filterEqualAVX2", 4, equal256, false)
		filterKernel("filterTableAVX2", 8, table256, false)
	}
}

// A loader emits the load of one probe's bytes. AVX2 takes 64 offsets in two halves.
type loader func(probe, half int, into reg.VecVirtual)

// A prober emits the set-up for n probes, and returns the emitter of the test of
// 64 offsets, which leaves a bit for each in mask.
type prober func(n int, tables operand.Mem) func(load loader, mask reg.GPVirtual)

const (
	probeTableSize = 128
	mostPermuted   = 4
)

// filterKernel emits one function with an unrolled loop for each number of
// probes. With masked set it also covers the last bytes of the text.
func filterKernel(name string, most int, probe prober, masked bool) {
	build.TEXT(name, 0, "func(probes int, offsets *[8]int, tables *[8][128]byte, text []byte, from, whole, to int, hits *int) int")
	build.Pragma("noescape")
	masks, hitSlot := build.AllocLocal(64*8), build.AllocLocal(8)
	endSlot, zeroSlot, onesSlot := build.AllocLocal(8), build.AllocLocal(8), build.AllocLocal(8)
	if masked {
		end := build.Load(build.Param("text").Base(), build.GP64())
		build.ADDQ(build.Load(build.Param("text").Len(), build.GP64()), end)
		build.MOVQ(end, endSlot)
		build.MOVQ(operand.I32(0), zeroSlot)
		build.MOVQ(operand.I32(-1), onesSlot)
	}
	var counting operand.Mem
	if masked {
		counting = build.GLOBL(name+"Counting", build.RODATA|build.NOPTR)
		for i := range 8 {
			build.DATA(8*i, operand.U64(0x0706050403020100+0x0808080808080808*uint64(i)))
		}
	}
	probes := build.Load(build.Param("probes"), build.GP64())
	for n := 1; n < most; n++ {
		build.CMPQ(probes, operand.U8(n))
		build.JE(operand.LabelRef(fmt.Sprint("probes", n)))
	}
	for n := most; n >= 1; n-- {
		label := func(s string) string { return fmt.Sprint(s, n) }
		if n < most {
			build.Label(label("probes"))
		}
		test := probe(n, operand.Mem{Base: build.Load(build.Param("tables"), build.GP64())})
		offsets := build.Load(build.Param("offsets"), build.GP64())
		bases := make([]reg.Register, n)
		for i := range bases {
			bases[i] = build.Load(build.Param("text").Base(), build.GP64())
			build.ADDQ(operand.Mem{Base: offsets, Disp: 8 * i}, bases[i])
		}
		var picks []reg.VecVirtual // for each probe, the indexes of its bytes in two vectors
		for i := 0; masked && n <= mostPermuted && i < n; i++ {
			picks = append(picks, build.ZMM())
			build.VPBROADCASTB(operand.Mem{Base: offsets, Disp: 8 * i}, picks[i])
			build.VPADDB(counting, picks[i], picks[i])
		}
		at := build.Load(build.Param("from"), build.GP64())
		build.MOVQ(build.Load(build.Param("hits"), build.GP64()), hitSlot)
		address := func(i int) operand.Mem { return operand.Mem{Base: bases[i], Index: at, Scale: 1} }

		// The masks of up to 64 vectors go to fixed places, and only then are those
		// with a bit gathered. A branch for each would be mispredicted, and a store
		// to a place that depends on the mask would hold up the loads after it
		// wherever speculative store bypass is off, as on many virtual machines.
		loop := func(name, bound string, first, each func(), load loader) {
			ref := func(suffix string) operand.LabelRef { return operand.LabelRef(label(name + suffix)) }
			build.Label(label(name))
			end, limit := build.GP64(), build.Load(build.Param(bound), build.GP64())
			build.CMPQ(at, limit)
			build.JGE(ref("Done"))
			build.LEAQ(operand.Mem{Base: at, Disp: 64 * 64}, end)
			build.CMPQ(limit, end)
			build.CMOVQLT(limit, end)
			word, some := build.GP64(), build.GP64()
			build.LEAQ(masks, word)
			build.XORQ(some, some)
			first()

			build.Label(label(name + "Test"))
			build.PREFETCHT0(address(0).Offset(prefetchDistance))
			each()
			mask := build.GP64()
			test(load, mask)
			build.MOVQ(mask, operand.Mem{Base: word})
			build.NEGQ(mask)
			build.ADCQ(some, some)
			build.ADDQ(operand.U8(8), word)
			build.ADDQ(operand.U8(64), at)
			build.CMPQ(at, end)
			build.JL(ref("Test"))

			// Bit i of some is for the vector i places before the last.
			build.Label(label(name + "Gather"))
			build.TESTQ(some, some)
			build.JZ(ref(""))
			back, hit, value := build.GP64(), build.GP64(), build.GP64()
			build.XORQ(back, back)
			build.BSRQ(some, back)
			build.BTRQ(back, some)
			build.NOTQ(back)
			build.MOVQ(hitSlot, hit)
			build.MOVQ(operand.Mem{Base: word, Index: back, Scale: 8}, value)
			build.MOVQ(value, operand.Mem{Base: hit, Disp: 8})
			build.SHLQ(operand.U8(6), back)
			build.ADDQ(at, back)
			build.MOVQ(back, operand.Mem{Base: hit})
			build.ADDQ(operand.U8(16), hit)
			build.MOVQ(hit, hitSlot)
			build.JMP(ref("Gather"))
			build.Label(label(name + "Done"))
		}
		nothing := func() {}
		if masked && n <= mostPermuted {
			// Text that is not yet in the nearest cache comes faster through one load
			// for each vector than through one for each probe.
			text, here, next := build.Load(build.Param("text").Base(), build.GP64()), build.ZMM(), build.ZMM()
			vector := operand.Mem{Base: text, Index: at, Scale: 1}
			loop("whole", "whole", func() { build.VMOVDQU8(vector, next) }, func() {
				build.VMOVDQA64(next, here)
				build.VMOVDQU8(vector.Offset(64), next)
			}, func(i, _ int, into reg.VecVirtual) {
				build.VMOVDQA64(picks[i], into)
				build.VPERMI2B(next, here, into)
			})
		} else {
			loop("whole", "whole", nothing, nothing, func(i, half int, into reg.VecVirtual) {
				if masked {
					build.VMOVDQU8(address(i), into)
				} else {
					build.VMOVDQU(address(i).Offset(32*half), into)
				}
			})
		}
		if masked {
			loop("tail", "to", nothing, nothing, func(i, _ int, into reg.VecVirtual) {
				left, k := build.GP64(), build.K()
				build.MOVQ(endSlot, left)
				build.SUBQ(bases[i], left)
				build.SUBQ(at, left)
				build.CMOVQLT(zeroSlot, left)
				build.BZHIQ(left, onesSlot, left)
				build.KMOVQ(left, k)
				build.VMOVDQU8_Z(address(i), k, into)
			})
		}
		hit := build.GP64()
		build.MOVQ(hitSlot, hit)
		build.SUBQ(build.Load(build.Param("hits"), build.GP64()), hit)
		build.SHRQ(operand.U8(4), hit)
		build.Store(hit, build.ReturnIndex(0))
		build.VZEROUPPER()
		build.RET()
	}
}

// prefetchDistance reaches into the next page, where the hardware does not look.
const prefetchDistance = 2048

func broadcastPairs(n int, tables operand.Mem, vector func() reg.VecVirtual) (ignore, value []reg.VecVirtual) {
	for i := range n {
		ignore, value = append(ignore, vector()), append(value, vector())
		build.VPBROADCASTB(tables.Offset(i*probeTableSize), ignore[i])
		build.VPBROADCASTB(tables.Offset(i*probeTableSize+1), value[i])
	}
	return ignore, value
}

func equal512(n int, tables operand.Mem) func(loader, reg.GPVirtual) {
	ignore, value := broadcastPairs(n, tables, build.ZMM)
	return func(load loader, mask reg.GPVirtual) {
		var differ reg.VecVirtual
		for i := range n {
			v := build.ZMM()
			load(i, 0, v)
			build.VPTERNLOGD(operand.U8(0x56), value[i], ignore[i], v) // (v | ignore) ^ value
			if i == 0 {
				differ = v
			} else {
				build.VPORD(v, differ, differ)
			}
		}
		k := build.K()
		build.VPTESTNMB(differ, differ, k)
		build.KMOVQ(k, mask)
	}
}

func table512(n int, tables operand.Mem) func(loader, reg.GPVirtual) {
	var low, high []reg.VecVirtual
	for i := range n {
		low, high = append(low, build.ZMM()), append(high, build.ZMM())
		build.VMOVDQU8(tables.Offset(i*probeTableSize), low[i])
		build.VMOVDQU8(tables.Offset(i*probeTableSize+64), high[i])
	}
	return func(load loader, mask reg.GPVirtual) {
		var buckets, v reg.VecVirtual
		for i := range n {
			v = build.ZMM()
			load(i, 0, v)
			build.VPERMI2B(high[i], low[i], v)
			if i == 0 {
				buckets = v
			} else if i < n-1 {
				build.VPANDD(v, buckets, buckets)
			}
		}
		k := build.K()
		build.VPTESTMB(v, buckets, k)
		build.KMOVQ(k, mask)
	}
}

// joinHalves leaves in mask the sign bits of the two vectors that half emits.
func joinHalves(mask reg.GPVirtual, half func(int) reg.VecVirtual) {
	upper := build.GP64()
	build.VPMOVMSKB(half(0), mask.As32())
	build.VPMOVMSKB(half(1), upper.As32())
	build.SHLQ(operand.U8(32), upper)
	build.ORQ(upper, mask)
}

func equal256(n int, tables operand.Mem) func(loader, reg.GPVirtual) {
	ignore, value := broadcastPairs(n, tables, build.YMM)
	return func(load loader, mask reg.GPVirtual) {
		joinHalves(mask, func(half int) (same reg.VecVirtual) {
			for i := range n {
				v := build.YMM()
				load(i, half, v)
				build.VPOR(ignore[i], v, v)
				build.VPCMPEQB(value[i], v, v)
				if i == 0 {
					same = v
				} else {
					build.VPAND(v, same, same)
				}
			}
			return same
		})
	}
}

func splat256(b uint8) reg.VecVirtual {
	r, v := build.GP32(), build.YMM()
	build.MOVL(operand.U32(b), r)
	build.VMOVD(r, v.AsX())
	build.VPBROADCASTB(v.AsX(), v)
	return v
}

func table256(n int, tables operand.Mem) func(loader, reg.GPVirtual) {
	nibble, zero := splat256(0x0F), splat256(0)
	return func(load loader, mask reg.GPVirtual) {
		// Sixteen tables do not fit in registers, so each is loaded once for both halves.
		var buckets [2]reg.VecVirtual
		for i := range n {
			low, high := build.YMM(), build.YMM()
			build.VBROADCASTI128(tables.Offset(i*probeTableSize), low)
			build.VBROADCASTI128(tables.Offset(i*probeTableSize+16), high)
			for half := range buckets {
				v, upper := build.YMM(), build.YMM()
				load(i, half, v)
				build.VPSRLW(operand.U8(4), v, upper)
				build.VPAND(nibble, v, v)
				build.VPAND(nibble, upper, upper)
				build.VPSHUFB(v, low, v)
				build.VPSHUFB(upper, high, upper)
				build.VPAND(upper, v, v)
				if i == 0 {
					buckets[half] = v
				} else {
					build.VPAND(v, buckets[half], buckets[half])
				}
			}
		}
		joinHalves(mask, func(half int) reg.VecVirtual {
			build.VPCMPEQB(zero, buckets[half], buckets[half])
			return buckets[half]
		})
		build.NOTQ(mask)
	}
}
