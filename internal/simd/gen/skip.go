package main

// This file has the kernels for text in which up to four probes pass next to nothing. They
// take far fewer instructions than gathering masks.

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// skipStep is how many offsets are judged together.
const skipStep = 256

// A stepper emits the parts of such a kernel, for one number of probes.
type stepper struct {
	filterLoops
	cursors []reg.Register // the text as each probe sees it
	judge   func(prefetch bool)
}

// eachStepper emits a body for each number of probes. Its judge clears the zero flag if an offset
// of the step at the cursors passes.
func eachStepper(m vectorMethod, body func(s *stepper)) {
	const most = 4
	jumpByProbes(most)
	for n := most; n >= 1; n-- {
		s := &stepper{filterLoops: filterLoops{probes: n}}
		if n < most {
			s.label("probes")
		}
		test := m.setUp(n, operand.Mem{Base: build.Load(build.Param("tables"), build.GP64())})
		offsets := build.Load(build.Param("offsets"), build.GP64())
		for i := range n {
			cursor := build.Load(build.Param("text"), build.GP64())
			build.ADDQ(operand.Mem{Base: offsets, Disp: 8 * i}, cursor)
			s.cursors = append(s.cursors, cursor)
		}
		load := func(i, part int) operand.Op { return operand.Mem{Base: s.cursors[i], Disp: 32 * part} }
		s.judge = func(prefetch bool) {
			some := test(load, 0)
			for part := 1; part < skipStep/32; part++ {
				build.VPOR(test(load, part), some, some)
				if prefetch && part%2 == 1 {
					build.PREFETCHT0(operand.Mem{Base: s.cursors[0], Disp: 32*part + prefetchDistance})
				}
			}
			build.VPTEST(some, some)
		}
		body(s)
	}
}

func (s *stepper) move(bytes operand.Op) {
	for _, cursor := range s.cursors {
		build.ADDQ(bytes, cursor)
	}
}

func skipKernel(m vectorMethod) {
	name := "skip" + m.name + "AVX2"
	build.TEXT(name, build.NOSPLIT, "func(probes int, offsets *[8]int, tables *[8][128]byte, text *byte, count int) int")
	build.Doc(name+" returns how many offsets from the start pass nothing, in steps of 256.", "Count is a positive multiple of that.")
	build.Pragma("noescape")
	eachStepper(m, func(s *stepper) {
		count, skipped := build.Load(build.Param("count"), build.GP64()), build.GP64()
		build.XORQ(skipped, skipped)
		s.label("loop")
		s.judge(true)
		build.JNZ(s.ref("done"))
		s.move(operand.U32(skipStep))
		build.ADDQ(operand.U32(skipStep), skipped)
		build.CMPQ(skipped, count)
		build.JL(s.ref("loop"))
		s.label("done")
		returnInt(skipped)
	})
}

// surveyKernel takes a step of each part in turn. It leaves prefetching to the processor, which
// can have more loads under way than instructions can ask for.
func surveyKernel(m vectorMethod) {
	const parts = 4
	name := "survey" + m.name + "AVX2"
	build.TEXT(name, build.NOSPLIT, "func(probes int, offsets *[8]int, tables *[8][128]byte, text *byte, steps int, marks *byte)")
	build.Doc(name+" sets a mark for each step of 256 offsets to whether one of them passes.", "The text is four parts of so many steps, and of one at least.")
	build.Pragma("noescape")
	eachStepper(m, func(s *stepper) {
		steps, marks := build.Load(build.Param("steps"), build.GP64()), build.Load(build.Param("marks"), build.GP64())
		part, back, end := build.GP64(), build.GP64(), build.GP64()
		build.IMUL3Q(operand.U32(skipStep), steps, part)
		build.IMUL3Q(operand.I32(-parts), part, back)
		build.ADDQ(operand.U32(skipStep), back)
		build.LEAQ(operand.Mem{Base: marks, Index: steps, Scale: 1}, end)

		s.label("round")
		mark, left := build.GP64(), build.GP64()
		build.MOVQ(marks, mark)
		build.MOVQ(operand.U32(parts), left)
		s.label("part")
		s.judge(false)
		build.SETNE(operand.Mem{Base: mark})
		s.move(part)
		build.ADDQ(steps, mark)
		build.DECQ(left)
		build.JNZ(s.ref("part"))
		s.move(back)
		build.INCQ(marks)
		build.CMPQ(marks, end)
		build.JB(s.ref("round"))
		build.VZEROUPPER()
		build.RET()
	})
}
