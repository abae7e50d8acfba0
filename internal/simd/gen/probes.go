package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A loader gives one probe's bytes. For AVX2, which takes 64 offsets in two halves, they
// are in memory. For AVX-512 they are in a register that the test may overwrite; it asks
// for probe 0 last, because the others may be made from it.
type loader func(probe, half int) operand.Op

// A tester emits the test of 64 offsets, and returns a register with a bit for each.
type tester func(load loader) reg.Register

// A prober emits the set-up for n probes.
type prober func(n int, tables operand.Mem) tester

func broadcastPairs(n int, tables operand.Mem, vector func() reg.VecVirtual) (ignore, value []reg.VecVirtual) {
	for i := range n {
		ignore, value = append(ignore, vector()), append(value, vector())
		build.VPBROADCASTB(tables.Offset(i*probeTableSize), ignore[i])
		build.VPBROADCASTB(tables.Offset(i*probeTableSize+1), value[i])
	}
	return ignore, value
}

// Truth tables for VPTERNLOGD a, b, c.
const (
	orThenXor = 0x56 // (c | b) ^ a
	orOfThree = 0xFE
	allThree  = 0x80
)

// join folds vectors into one, two at a time.
func join(table uint8, vectors []reg.VecVirtual) reg.VecVirtual {
	all := vectors[0]
	for rest := vectors[1:]; len(rest) > 0; rest = rest[min(2, len(rest)):] {
		build.VPTERNLOGD(operand.U8(table), rest[0], rest[min(1, len(rest)-1)], all)
	}
	return all
}

func equal512(n int, tables operand.Mem) tester {
	ignore, value := broadcastPairs(n, tables, build.ZMM)
	return func(load loader) reg.Register {
		var differences []reg.VecVirtual
		for i := n - 1; i >= 0; i-- {
			v := load(i, 0).(reg.VecVirtual)
			build.VPTERNLOGD(operand.U8(orThenXor), value[i], ignore[i], v)
			differences = append(differences, v)
		}
		differ, k := join(orOfThree, differences), build.K()
		build.VPTESTNMB(differ, differ, k)
		return k
	}
}

func table512(n int, tables operand.Mem) tester {
	var low, high []reg.VecVirtual
	for i := range n {
		low, high = append(low, build.ZMM()), append(high, build.ZMM())
		build.VMOVDQU8(tables.Offset(i*probeTableSize), low[i])
		build.VMOVDQU8(tables.Offset(i*probeTableSize+64), high[i])
	}
	return func(load loader) reg.Register {
		var buckets []reg.VecVirtual
		for i := n - 1; i >= 0; i-- {
			if len(buckets) == 3 {
				buckets = []reg.VecVirtual{join(allThree, buckets)} // while registers last
			}
			v := load(i, 0).(reg.VecVirtual)
			build.VPERMI2B(high[i], low[i], v)
			buckets = append(buckets, v)
		}
		last, k := len(buckets)-1, build.K()
		build.VPTESTMB(buckets[last], join(allThree, buckets[:max(last, 1)]), k)
		return k
	}
}

// joinHalves returns the sign bits of the two vectors that half emits.
func joinHalves(half func(int) reg.VecVirtual) reg.GPVirtual {
	mask, upper := build.GP64(), build.GP64()
	build.VPMOVMSKB(half(0), mask.As32())
	build.VPMOVMSKB(half(1), upper.As32())
	build.SHLQ(operand.U8(32), upper)
	build.ORQ(upper, mask)
	return mask
}

func equal256(n int, tables operand.Mem) tester {
	ignore, value := broadcastPairs(n, tables, build.YMM)
	return func(load loader) reg.Register {
		return joinHalves(func(half int) reg.VecVirtual { return compare256(ignore, value, load, half) })
	}
}

// compare256 returns all ones in each of 32 bytes at which all probes compare equal.
func compare256(ignore, value []reg.VecVirtual, load loader, half int) (same reg.VecVirtual) {
	for i := range ignore {
		v := build.YMM()
		build.VPOR(load(i, half), ignore[i], v)
		build.VPCMPEQB(value[i], v, v)
		if i == 0 {
			same = v
		} else {
			build.VPAND(v, same, same)
		}
	}
	return same
}

func splat256(b uint8) reg.VecVirtual {
	r, v := build.GP32(), build.YMM()
	build.MOVL(operand.U32(b), r)
	build.VMOVD(r, v.AsX())
	build.VPBROADCASTB(v.AsX(), v)
	return v
}

func table256(n int, tables operand.Mem) tester {
	nibble, zero := splat256(0x0F), splat256(0)
	return func(load loader) reg.Register {
		// Sixteen tables do not fit in registers, so each is loaded once for both halves.
		var buckets [2]reg.VecVirtual
		for i := range n {
			low, high := build.YMM(), build.YMM()
			build.VBROADCASTI128(tables.Offset(i*probeTableSize), low)
			build.VBROADCASTI128(tables.Offset(i*probeTableSize+16), high)
			for half := range buckets {
				v, upper := build.YMM(), build.YMM()
				build.VMOVDQU(load(i, half), v)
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
		mask := joinHalves(func(half int) reg.VecVirtual {
			build.VPCMPEQB(zero, buckets[half], buckets[half])
			return buckets[half]
		})
		build.NOTQ(mask)
		return mask
	}
}

func nibble256(n int, tables operand.Mem) tester {
	nibble, zero := splat256(0x0F), splat256(0)
	var low []reg.VecVirtual
	for i := range n {
		low = append(low, build.YMM())
		build.VBROADCASTI128(tables.Offset(i*probeTableSize), low[i])
	}
	return func(load loader) reg.Register {
		mask := joinHalves(func(half int) (buckets reg.VecVirtual) {
			for i := range n {
				v := build.YMM()
				build.VPAND(load(i, half), nibble, v)
				build.VPSHUFB(v, low[i], v)
				if i == 0 {
					buckets = v
				} else {
					build.VPAND(v, buckets, buckets)
				}
			}
			build.VPCMPEQB(zero, buckets, buckets)
			return buckets
		})
		build.NOTQ(mask)
		return mask
	}
}
