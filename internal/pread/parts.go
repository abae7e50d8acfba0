package pread

import (
	"io"
	"os"
	"sync"
	"sync/atomic"

	"github.com/glush/glush/internal/mechanism"
)

// A Part is the bytes of a file from an offset on that Data has room for.
type Part struct {
	Offset int64
	Data   []byte
}

// MostParts is how many one call of ReadParts takes.
const MostParts = 64

// A Sampler reads many small parts of a regular file. It is safe for concurrent use.
type Sampler struct {
	file *os.File
	fd   uintptr

	refused atomic.Bool // rings cannot be had, or cannot read this file
	mu      sync.Mutex
	idle    []*ring
}

// NewSampler returns one for a file, which must stay open until Close.
func NewSampler(f *os.File) *Sampler {
	s := &Sampler{file: f, fd: f.Fd()}
	s.refused.Store(!mechanism.BatchedReads.On())
	return s
}

// Close frees what the Sampler has of the system, but not the file. No read may be under way.
func (s *Sampler) Close() {
	for _, r := range s.idle {
		r.close()
	}
	s.idle = nil
}

// Near returns how many bytes take about as long to copy from the system's cache as one more part takes to read.
func (s *Sampler) Near() int64 {
	if s.refused.Load() {
		return 12 << 10
	}
	return 5 << 10
}

// ReadParts fills the Data of each part, and cuts it short where the file ends. It returns how many came before an error.
func (s *Sampler) ReadParts(parts []Part) (int, error) {
	var got [MostParts]int
	if r := s.takeRing(len(parts)); r != nil {
		s.giveBack(r, r.readCached(s.fd, parts, got[:len(parts)]))
	}
	for i := range parts {
		p := &parts[i]
		if got[i] == len(p.Data) {
			continue
		}
		n, err := s.file.ReadAt(p.Data[got[i]:], p.Offset+int64(got[i]))
		if p.Data = p.Data[:got[i]+n]; err != nil && err != io.EOF {
			return i, err
		}
	}
	return len(parts), nil
}

// takeRing returns nil if there is none, or if so few parts would not gain by one.
func (s *Sampler) takeRing(parts int) *ring {
	const leastParts = 4
	if parts < leastParts || s.refused.Load() {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if n := len(s.idle); n > 0 {
		r := s.idle[n-1]
		s.idle = s.idle[:n-1]
		return r
	}
	r := newRing()
	if r == nil {
		s.refused.Store(true)
	}
	return r
}

func (s *Sampler) giveBack(r *ring, works bool) {
	if !works {
		s.refused.Store(true)
		r.close()
		return
	}
	mechanism.BatchedReads.Ran()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.idle = append(s.idle, r)
}
