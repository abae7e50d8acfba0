//go:build cpeers && cgo

package cpeers

/*
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

// first_matches searches count texts, which lie end to end, once each. It sums the groups
// that take part in the matches and fit in data, or returns -1 if PCRE2 gives up.
static long first_matches(pcre2_code *code, pcre2_match_data *data, const char *text, const size_t *sizes, int count) {
	const PCRE2_SIZE *spans = pcre2_get_ovector_pointer(data);
	long total = 0;
	for (int i = 0; i < count; text += sizes[i++]) {
		int groups = pcre2_jit_match(code, (PCRE2_SPTR)text, sizes[i], 0, 0, data, NULL);
		if (groups == PCRE2_ERROR_NOMATCH) continue;
		if (groups < 0) return -1;
		total++;
		for (int g = 1; g < groups; g++) total += spans[2 * g] != PCRE2_UNSET;
	}
	return total;
}
*/
import "C"

import (
	"fmt"
	"strings"
	"unsafe"
)

// FirstMatches returns a function that has PCRE2-JIT search each text once. It counts the
// texts that match or, with groups, the groups that take part in their first matches.
// The count is -1 if PCRE2 gives up. The compiled pattern is never freed.
func FirstMatches(pattern string, texts []string, groups bool) (func() int, error) {
	const flags = C.PCRE2_DOLLAR_ENDONLY | C.PCRE2_UTF | C.PCRE2_DUPNAMES
	var status C.int
	var offset C.size_t
	code := C.pcre2_compile_8(C.PCRE2_SPTR8(unsafe.Pointer(C.CString(pattern))), C.size_t(len(pattern)), flags, &status, &offset, nil)
	if code == nil || C.pcre2_jit_compile_8(code, C.PCRE2_JIT_COMPLETE) != 0 {
		return nil, fmt.Errorf("%v cannot compile %.60q", PCRE2, pattern)
	}
	data := C.pcre2_match_data_create_8(1, nil)
	if groups {
		data = C.pcre2_match_data_create_from_pattern_8(code, nil)
	}
	joined := C.CString(strings.Join(texts, ""))
	var sizes []C.size_t
	for _, text := range texts {
		sizes = append(sizes, C.size_t(len(text)))
	}
	return func() int {
		return int(C.first_matches(code, data, joined, unsafe.SliceData(sizes), C.int(len(sizes))))
	}, nil
}
