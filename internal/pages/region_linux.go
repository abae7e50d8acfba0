//go:build !race

package pages

import (
	"syscall"
	"unsafe"
)

func mapRegion() []byte {
	b, err := syscall.Mmap(-1, 0, regionSize+hugePage, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil {
		return nil
	}
	// The address is only a number here.
	region := b[-uintptr(unsafe.Pointer(&b[0]))%hugePage:][:regionSize]
	if syscall.Madvise(region, syscall.MADV_HUGEPAGE) != nil {
		syscall.Munmap(b)
		return nil
	}
	return region
}
