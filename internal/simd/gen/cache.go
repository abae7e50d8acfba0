package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func init() { families["cache"] = secondCache }

// secondCache asks the one leaf of cpuid in which both Intel and AMD give the size. Each
// question traps in a virtual machine, and a library that asks them all adds a tenth to start-up.
func secondCache() {
	const cacheLeaf = 0x80000006
	build.TEXT("secondCacheKiB", build.NOSPLIT, "func() uint32")
	build.MOVL(operand.U32(cacheLeaf), reg.EAX)
	build.XORL(reg.ECX, reg.ECX)
	build.CPUID()
	build.SHRL(operand.U8(16), reg.ECX)
	build.Store(reg.ECX, build.ReturnIndex(0))
	build.RET()
}
