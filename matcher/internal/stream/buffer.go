// Package stream searches text that arrives in parts, and holds only the bytes that
// a match under way may still need.
//
// A Buffer is those bytes. A Tracker follows one pattern through a Buffer, and
// says how much of it can go. A Window is the two together. A Reader fills a Source,
// such as a Window, from an io.Reader; a Writer is handed the bytes instead.
package stream

import (
	"sync"
	"unicode/utf8"
)

// ReadSize is the room that a Buffer offers.
const ReadSize = 64 << 10

// DefaultLimit is the limit on the bytes of one match, unless another is set.
const DefaultLimit = 8 << 20

// A Buffer is the part of a stream that is still needed. The zero value is empty.
type Buffer struct {
	Text []byte
	Base int64 // the offset of Text in the stream

	limit int  // on the bytes of one match, or 0 for the default
	lent  bool // Text is the caller's memory

	borrowed bool   // Text is part of a write, and must not be changed
	own      []byte // the memory, meanwhile
	borrows  bool   // Text has been borrowed before, so little room will do
}

// spare has the memory of buffers whose streams have ended.
var spare sync.Pool

// Limit returns the limit on the bytes of one match.
func (b *Buffer) Limit() int {
	if b.limit == 0 {
		return DefaultLimit
	}
	return b.limit
}

// SetLimit sets the limit on the bytes of one match.
func (b *Buffer) SetLimit(limit int) {
	const most = int(^uint(0) >> 3) // so that sums of a limit and a length do not overflow
	b.limit = min(max(limit, 1), most)
}

// Lend gives an empty Buffer the memory to start with.
func (b *Buffer) Lend(memory []byte) { b.Text, b.lent = memory[:0], true }

// step is the least room that is worth a read.
func (b *Buffer) step() int {
	if b.borrows {
		return min(ReadSize/32, b.Limit())
	}
	return min(ReadSize, b.Limit())
}

// Full reports whether Compact must make room.
func (b *Buffer) Full() bool { return cap(b.Text)-len(b.Text) < b.step() }

// Compact makes room by dropping the text before floor, but for a character of
// context, and by growing if need be. It returns how many bytes it dropped.
func (b *Buffer) Compact(floor int) (dropped int) {
	// A read is quicker if its room starts a cache line, so a few more bytes stay.
	kept := b.Text[max(0, len(b.Text)-(b.needed(floor)+63)&^63):]
	dropped = len(b.Text) - len(kept)
	b.Clear()
	if b.Text == nil && !b.lent {
		if memory, ok := spare.Get().(*[]byte); ok {
			b.Text = (*memory)[:0]
		}
	}
	if size := len(kept) + len(kept)/2 + b.step(); cap(b.Text) < size {
		b.Text = make([]byte, 0, size+b.step()/8)
	}
	b.Text = append(b.Text[:0], kept...)
	b.Base += int64(dropped)
	return dropped
}

// needed returns how many of the last bytes must stay for a floor.
func (b *Buffer) needed(floor int) int { return len(b.Text) - max(floor-utf8.UTFMax, 0) }

// Borrow is Compact and Grow without a copy. All that is needed of the text so far must lie in
// p[:n], with which it ends. Borrow takes in some of the rest, which leaves the Buffer full.
// The next Compact copies from p into the Buffer's own memory.
func (b *Buffer) Borrow(p []byte, n, floor int) (dropped, taken int) {
	if !b.borrowed {
		b.own, b.borrowed, b.borrows = b.Text, true, true
	}
	kept := b.needed(floor)
	dropped, taken = len(b.Text)-kept, min(len(p)-n, kept/2+4*min(ReadSize, b.Limit()))
	b.Text = p[n-kept : n+taken : n+taken]
	b.Base += int64(dropped)
	return dropped, taken
}

// Clear drops the text, and keeps the memory.
func (b *Buffer) Clear() {
	if b.borrowed {
		b.Text, b.own, b.borrowed = b.own, nil, false
	}
	b.Text = b.Text[:0]
}

// Room returns the free space after the text.
func (b *Buffer) Room() []byte { return b.Text[len(b.Text):min(cap(b.Text), len(b.Text)+4*ReadSize)] }

// Grow takes in n bytes that have been put in the room.
func (b *Buffer) Grow(n int) { b.Text = b.Text[:len(b.Text)+n] }

// Release leaves memory of ordinary size to the next Buffer.
func (b *Buffer) Release() {
	if !b.lent && cap(b.Text) >= ReadSize && cap(b.Text) <= 2*ReadSize {
		spare.Put(new(b.Text))
	}
	b.Text = nil
}
