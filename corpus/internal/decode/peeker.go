package decode

import "io"

// A peeker is a reader whose first bytes can be looked at before they are read.
type peeker struct {
	r    io.Reader
	head []byte   // looked at and not yet read
	err  error    // met while looking; due once head is read
	buf  [16]byte // room for head, unless it has been given its own
}

// at returns byte i of the input, waiting for that byte and no later one. It
// must not be called after Read.
func (p *peeker) at(i int) (b byte, ok bool) {
	if p.head == nil {
		p.head = p.buf[:0]
	}
	for idle := 0; len(p.head) <= i; {
		if p.err != nil {
			return 0, false
		}
		var n int
		n, p.err = p.r.Read(p.head[len(p.head):cap(p.head)])
		p.head = p.head[:len(p.head)+n]
		if idle++; idle > 100 && n == 0 && p.err == nil {
			p.err = io.ErrNoProgress
		}
	}
	return p.head[i], true
}

// has reports whether the input holds s at offset i.
func (p *peeker) has(i int, s string) bool {
	for j := range len(s) {
		if b, ok := p.at(i + j); !ok || b != s[j] {
			return false
		}
	}
	return true
}

func (p *peeker) Read(b []byte) (int, error) {
	if len(p.head) > 0 {
		n := copy(b, p.head)
		p.head = p.head[n:]
		return n, nil
	}
	if p.err != nil {
		return 0, p.err
	}
	return p.r.Read(b)
}
