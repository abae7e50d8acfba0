//go:build cpeers && cgo

package cpeers

/*
#cgo pkg-config: libhs re2 libpcre2-8
#cgo CXXFLAGS: -O2 -std=c++17
#include <stddef.h>
void *peer_compile(int engine, const char *patterns, int count, int utf8, int model);
long peer_run(void *peer, const char *text, size_t size, long repeats);
*/
import "C"

import (
	"fmt"
	"strings"
	"unsafe"
)

// Engines lists the engines that are linked in.
var Engines = []Engine{Hyperscan, RE2, PCRE2}

// Compile returns a function that searches text n times and returns the count,
// or -1 if the engine gives up. The compiled pattern is never freed.
func Compile(e Engine, patterns []string, utf8 bool, m Model) (func(text []byte, n int) int, error) {
	var flag C.int
	if utf8 {
		flag = 1
	}
	peer := C.peer_compile(C.int(e), C.CString(strings.Join(patterns, "\x00")), C.int(len(patterns)), flag, C.int(m))
	if peer == nil {
		return nil, fmt.Errorf("%v cannot do this", e)
	}
	return func(text []byte, n int) int {
		// C reads len(text) bytes, and keeps no pointer.
		return int(C.peer_run(peer, (*C.char)(unsafe.Pointer(unsafe.SliceData(text))), C.size_t(len(text)), C.long(n)))
	}, nil
}
