package searcher

// A window holds the latest bytes of a stream, and addresses them by their offsets in it.
type window struct {
	data []byte
	base int64 // the offset of data[0]

	borrowed bool   // data is the caller's, until dropBefore
	own      []byte // the buffer, meanwhile
}

func (w *window) end() int64 { return w.base + int64(len(w.data)) }

func (w *window) slice(from, to int64) []byte { return w.data[from-w.base : to-w.base] }

// room returns space for size more bytes. Those that are filled in count after extend.
func (w *window) room(size int) []byte {
	if cap(w.data)-len(w.data) < size {
		w.data = append(make([]byte, 0, 2*len(w.data)+size), w.data...)
	}
	return w.data[len(w.data) : len(w.data)+size]
}

func (w *window) extend(n int) { w.data = w.data[:len(w.data)+n] }

func (w *window) append(data []byte) { w.extend(copy(w.room(len(data)), data)) }

// borrow replaces the content by data at an offset, without a copy.
func (w *window) borrow(data []byte, base int64) {
	*w = window{data: data, base: base, borrowed: true, own: w.data}
}

// worthDropping reports whether most of the window lies before an offset. To drop
// only then keeps the copying linear.
func (w *window) worthDropping(offset int64) bool {
	return w.borrowed || offset-w.base > w.end()-offset
}

func (w *window) dropBefore(offset int64) {
	buffer := w.data
	if w.borrowed {
		buffer = w.own
	}
	*w = window{data: append(buffer[:0], w.slice(offset, w.end())...), base: offset}
}
