package split

import (
	"bytes"
	"encoding/binary"
)

// A BGZF block is a gzip member whose header gives its size, and whose trailer
// gives that of its content. So blocks can be walked without inflating them.
const (
	maxBlock    = 64 << 10
	blockHeader = 18
	blockMagic  = "\x1f\x8b\x08\x04"
	blockExtra  = "\x06\x00BC\x02\x00"
	// emptyBody follows the header of the block that ends a file.
	emptyBody = "\x03\x00\x00\x00\x00\x00\x00\x00\x00\x00"
)

// blockSize returns the size of the block that data begins with, or 0 for none.
func blockSize(data []byte) int {
	if len(data) < blockHeader || string(data[:4]) != blockMagic || string(data[10:16]) != blockExtra {
		return 0
	}
	return int(binary.LittleEndian.Uint16(data[16:])) + 1
}

// findBlock returns where the first thing like a header begins in data, or -1.
// Compressed bytes may look like one; Plan notices, as the blocks do not join up.
func findBlock(data []byte) int {
	for at := 0; ; at++ {
		i := bytes.Index(data[at:], []byte(blockMagic))
		if i < 0 {
			return -1
		}
		if at += i; blockSize(data[at:]) > 0 {
			return at
		}
	}
}

// walkBlocks follows the blocks that begin in data[:limit]. It returns their size,
// that of their content, and whether the last is empty.
func walkBlocks(data []byte, limit int) (stored int, content int64, closed, ok bool) {
	for stored < limit {
		size := blockSize(data[stored:])
		if size < blockHeader+len(emptyBody) || stored+size > len(data) {
			return 0, 0, false, false
		}
		body := data[stored+blockHeader : stored+size]
		n := binary.LittleEndian.Uint32(body[len(body)-4:])
		// No span need inflate a block that claims to be empty, so it is checked here.
		if closed = n == 0; n > maxBlock || closed && string(body) != emptyBody {
			return 0, 0, false, false
		}
		stored, content = stored+size, content+int64(n)
	}
	return stored, content, closed, true
}
