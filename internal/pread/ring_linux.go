//go:build !android

package pread

import (
	"math"
	"sync/atomic"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// A ring is an instance of Linux's io_uring: a queue of requests and a queue of their results, in memory
// that is shared with the kernel. One system call hands over many requests. Both queues are empty between calls.
type ring struct {
	fd     uintptr
	layout ringLayout

	queues, requestMemory []byte
	parts                 []Part // being read. Keeping them here keeps them off the stack, which could move
}

// ringLayout is the kernel's io_uring_params. Its numbers are offsets in the queues' memory.
type ringLayout struct {
	requestSlots, resultSlots uint32
	_                         [3]uint32
	features                  uint32
	_                         [4]uint32
	requests                  struct {
		_, tail uint32
		_       [4]uint32
		indexes uint32
		_       [3]uint32
	}
	results struct {
		head, tail uint32
		_          [3]uint32
		slots      uint32
		_          [4]uint32
	}
}

// A request is an io_uring_sqe.
type request struct {
	operation       uint8
	_               [3]uint8
	fd              int32
	offset, address uint64
	length, flags   uint32
	tag             uint64
	_               [3]uint64
}

// A result is an io_uring_cqe.
type result struct {
	tag  uint64
	read int32 // or an errno, negated
	_    uint32
}

// Constants of linux/io_uring.h.
const (
	operationRead   = 22
	featureOneMap   = 1 << 0 // both queues lie in one mapping
	enterWaits      = 1 << 0
	offsetOfRequest = 0x10000000
)

// newRing returns nil if the kernel has none to give, as in most containers.
func newRing() *ring {
	r := new(ring)
	var errno syscall.Errno
	// The kernel writes only within the layout.
	if r.fd, _, errno = syscall.RawSyscall(unix.SYS_IO_URING_SETUP, MostParts, uintptr(unsafe.Pointer(&r.layout)), 0); errno != 0 {
		return nil
	}
	share := func(offset int64, size uint32) []byte {
		memory, _ := unix.Mmap(int(r.fd), offset, int(size), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED|unix.MAP_POPULATE)
		return memory
	}
	l := &r.layout
	r.queues = share(0, max(l.requests.indexes+4*l.requestSlots, l.results.slots+uint32(unsafe.Sizeof(result{}))*l.resultSlots))
	r.requestMemory = share(offsetOfRequest, uint32(unsafe.Sizeof(request{}))*l.requestSlots)
	if l.features&featureOneMap == 0 || r.queues == nil || r.requestMemory == nil {
		r.close()
		return nil
	}
	for i := range l.requestSlots {
		*element[uint32](r.queues[l.requests.indexes:], i) = i
	}
	return r
}

// element returns the ith of an array in shared memory.
func element[T uint32 | request | result](memory []byte, i uint32) *T {
	var zero T
	size := unsafe.Sizeof(zero)
	// The slice is checked to hold all of it, and the kernel aligns its arrays.
	return (*T)(unsafe.Pointer(&memory[uintptr(i)*size:][:size][0]))
}

func (r *ring) counter(offset uint32) *uint32 { return element[uint32](r.queues[offset:], 0) }

// readCached reads as much of each part as can be had without waiting, and sets got to that. For the others
// the disk is set going, all at once. If it does not work, the ring is good only for close.
func (r *ring) readCached(fd uintptr, parts []Part, got []int) (works bool) {
	l := &r.layout
	r.parts = parts
	defer func() { r.parts = nil }()
	tail := atomic.LoadUint32(r.counter(l.requests.tail))
	for i, p := range parts {
		*element[request](r.requestMemory, (tail+uint32(i))&(l.requestSlots-1)) = request{
			operation: operationRead, fd: int32(fd), flags: unix.RWF_NOWAIT, tag: uint64(i), offset: uint64(p.Offset),
			// The kernel writes only within Data, and has finished before this returns.
			address: uint64(uintptr(unsafe.Pointer(unsafe.SliceData(p.Data)))), length: uint32(min(len(p.Data), math.MaxInt32)),
		}
	}
	atomic.StoreUint32(r.counter(l.requests.tail), tail+uint32(len(parts)))
	// Such reads do not block, so Go's scheduler is not told.
	taken, _, errno := syscall.RawSyscall6(unix.SYS_IO_URING_ENTER, r.fd, uintptr(len(parts)), 0, 0, 0, 0)
	if errno != 0 {
		return false
	}

	works = int(taken) == len(parts)
	head := atomic.LoadUint32(r.counter(l.results.head))
	for atomic.LoadUint32(r.counter(l.results.tail))-head < uint32(taken) { // They have all finished by now, as a rule.
		syscall.Syscall6(unix.SYS_IO_URING_ENTER, r.fd, 0, taken, enterWaits, 0, 0)
	}
	for i := range uint32(taken) {
		result := element[result](r.queues[l.results.slots:], (head+i)&(l.resultSlots-1))
		got[result.tag] = int(max(result.read, 0))
		works = works && (result.read >= 0 || syscall.Errno(-result.read) == unix.EAGAIN)
	}
	atomic.StoreUint32(r.counter(l.results.head), head+uint32(taken))
	return works
}

func (r *ring) close() {
	unix.Munmap(r.queues)
	unix.Munmap(r.requestMemory)
	unix.Close(int(r.fd))
}
