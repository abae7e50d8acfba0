package hugeheap

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"unsafe"
)

// allocatedNext is made right after the package's own init.
var allocatedNext *[filler]byte

func init() { allocatedNext = new([filler]byte) }

func TestNextAllocationsAreAdvised(t *testing.T) {
	if _, err := os.Stat("/sys/kernel/mm/transparent_hugepage"); err != nil {
		t.Skip("the system has no huge pages")
	}
	maps, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Skip(err)
	}
	address, within := uintptr(unsafe.Pointer(allocatedNext)), false
	for line := range strings.Lines(string(maps)) {
		var start, end uintptr
		if n, _ := fmt.Sscanf(line, "%x-%x", &start, &end); n == 2 {
			within = start <= address && address < end
		} else if within && strings.HasPrefix(line, "VmFlags:") && strings.Contains(line, " hg") {
			return
		}
	}
	t.Errorf("the heap at %#x is not advised to have huge pages", address)
}
