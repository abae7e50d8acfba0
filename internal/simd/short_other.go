//go:build !amd64

package simd

// First returns the first offset of text from from on that passes f, or -1. It is for a
// short text. An offset at which some probe lies past the end may pass whatever that probe wants.
func (f *Filter) First(text []byte, from int) int { return f.firstByScan(text, from) }

// IndexPair returns the first i at which text[i]|ignore is first and text[i+distance]|ignore
// is second, or -1. It needs no tables, and starts up in a few cycles, so it suits a
// short text. One call must not be given more than a megabyte or so.
func IndexPair(text []byte, first, second, ignore byte, distance int) int {
	return indexPairGeneric(text, first, second, ignore, distance)
}

// mayReadPast reports whether a kernel may read a little past the end of text.
func mayReadPast([]byte) bool { return false }
