package dfa

// This file has the accesses to a table's rows that other goroutines may race with.

import (
	"sync/atomic"
	"unsafe"

	"golang.org/x/sys/cpu"
)

// entry returns the address of rows[s+column]. Each step of a scan waits for the one
// before, and an atomic load takes a finished address. Adding the column first, which
// is known early, leaves one instruction between the loads.
func entry(rows []uint32, s ID, column uint32) unsafe.Pointer {
	// The ID of a state is the offset of a whole row in rows, and column lies within a row.
	return unsafe.Add(unsafe.Add(unsafe.Pointer(unsafe.SliceData(rows)), 4*uintptr(column)), 4*uintptr(s))
}

// transition returns rows[s+column]. If it is not unknownRow, its note may be read plainly.
func transition(rows []uint32, s ID, column uint32) ID {
	return atomic.LoadUint32((*uint32)(entry(rows, s, column)))
}

// pairAt returns a transition and its note as one word, to be compared with another such.
// Rows and their columns with notes are at even offsets, so the word is aligned.
func pairAt(rows []uint32, s ID, column uint32) uint64 {
	return atomic.LoadUint64((*uint64)(entry(rows, s, column)))
}

// storePair sets a transition and its note at once.
func storePair(rows []uint32, s ID, column uint32, next ID, note uint32) {
	var word uint64
	// Both are of eight bytes.
	*(*[2]uint32)(unsafe.Pointer(&word)) = [2]uint32{next, note}
	atomic.StoreUint64((*uint64)(entry(rows, s, column)), word)
}

// splitPair returns the transition and the note in a word that pairAt has given.
func splitPair(word uint64) (next ID, note uint32) {
	if cpu.IsBigEndian {
		return uint32(word >> 32), uint32(word)
	}
	return uint32(word), uint32(word >> 32)
}
