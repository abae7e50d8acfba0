package searcher

import (
	"bytes"
	"slices"
	"sort"
)

// A crRemover turns CRLF into LF for a multiline search, so that \n matches any line
// break and nothing else matches its CR. It can map offsets back.
type crRemover struct {
	holdsCR bool    // the last byte was one, and has not been passed on
	passed  int64   // bytes
	breaks  []int64 // the offsets in the output of the LFs that lost a CR
	earlier int64   // breaks that have been forgotten
	buffer  []byte
}

// pass lets so many bytes without a CR through as they are, if it can.
func (c *crRemover) pass(n int) bool {
	if !c.holdsCR {
		c.passed += int64(n)
	}
	return !c.holdsCR
}

// convert returns the output for the next bytes, which is valid until the next call.
func (c *crRemover) convert(data []byte) []byte {
	out := c.buffer[:0]
	for len(data) > 0 {
		if c.holdsCR && data[0] == '\n' {
			c.breaks = append(c.breaks, c.passed+int64(len(out)))
		} else if c.holdsCR {
			out = append(out, '\r')
		}
		var text []byte
		text, data, c.holdsCR = bytes.Cut(data, []byte{'\r'})
		out = append(out, text...)
	}
	c.passed += int64(len(out))
	c.buffer = out
	return out
}

// finish returns the output that only the end of the input can settle.
func (c *crRemover) finish() []byte {
	if !c.holdsCR {
		return nil
	}
	return []byte{'\r'}
}

// inputOffset maps an offset in the output. That of an LF maps to its CR.
func (c *crRemover) inputOffset(offset int64) int64 {
	before, _ := slices.BinarySearch(c.breaks, offset)
	return offset + c.earlier + int64(before)
}

// forget says that no offset will map to before one in the input.
func (c *crRemover) forget(inputOffset int64) {
	n := sort.Search(len(c.breaks), func(i int) bool { return c.breaks[i]+c.earlier+int64(i) >= inputOffset })
	c.breaks = slices.Delete(c.breaks, 0, n)
	c.earlier += int64(n)
}
