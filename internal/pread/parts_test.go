package pread

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/internal/mechanism/mechanismtest"
)

func randomFile(t *testing.T, size int) (f *os.File, content []byte) {
	content = make([]byte, size)
	rand.NewChaCha8([32]byte{}).Read(content)
	path := filepath.Join(t.TempDir(), "f")
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	f, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	return f, content
}

// checkSamples reads random parts on several goroutines, some of them empty or beyond the end.
func checkSamples(t *testing.T, s *Sampler, content []byte) {
	var readers sync.WaitGroup
	for seed := range uint64(3) {
		readers.Go(func() {
			rng := rand.New(rand.NewPCG(seed, 1))
			for range 30 {
				parts, want := make([]Part, rng.IntN(MostParts+1)), [][]byte(nil)
				for i := range parts {
					offset, size := rng.IntN(len(content)+len(content)/50), rng.IntN(1<<rng.IntN(17))
					parts[i] = Part{int64(offset), make([]byte, size)}
					want = append(want, content[min(offset, len(content)):min(offset+size, len(content))])
				}
				if n, err := s.ReadParts(parts); n != len(parts) || err != nil {
					t.Errorf("%d of %d parts were read: %v", n, len(parts), err)
				}
				for i, p := range parts {
					if !bytes.Equal(p.Data, want[i]) {
						t.Errorf("at %d: got %d bytes, want %d, or others", p.Offset, len(p.Data), len(want[i]))
					}
				}
			}
		})
	}
	readers.Wait()
}

func TestPartsAreReadOneByOne(t *testing.T) {
	mechanismtest.SwitchOff(t, mechanism.BatchedReads)
	f, content := randomFile(t, 1<<20)
	s := NewSampler(f)
	defer s.Close()
	checkSamples(t, s, content)
}

func TestAPartThatCannotBeReadIsAnError(t *testing.T) {
	folder, err := os.Open(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer folder.Close()
	s := NewSampler(folder)
	defer s.Close()
	parts := make([]Part, 8)
	parts[5].Data = make([]byte, 1)
	if n, err := s.ReadParts(parts); n != 5 || err == nil {
		t.Errorf("got %d, %v", n, err)
	}
}
