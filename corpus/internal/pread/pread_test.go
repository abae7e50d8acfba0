package pread

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
)

func TestAgreesWithReadAt(t *testing.T) {
	content := make([]byte, 5<<20)
	rand.NewChaCha8([32]byte{1}).Read(content)
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	f, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	size := int64(len(content))
	for _, offset := range []int64{-1, 0, 1, 4097, size - 10, size, size + 1, 1<<32 + 1} {
		for _, length := range []int{0, 1, 10, 11, 256 << 10, len(content)} {
			got, want := make([]byte, length), make([]byte, length)
			n, err := At(f, got, offset)
			wantN, wantErr := f.ReadAt(want, offset)
			if offset < 0 && length > 0 && err == nil || offset >= 0 && err != wantErr || n != wantN || !bytes.Equal(got, want) {
				t.Errorf("%d bytes at %d: got %d, %v; want %d, %v", length, offset, n, err, wantN, wantErr)
			}
		}
	}
	block := make([]byte, 100)
	if allocs := testing.AllocsPerRun(10, func() { At(f, block, 5) }); allocs > 0 {
		t.Errorf("a read allocates %v times", allocs)
	}
	f.Close()
	if _, err := At(f, block, 0); !errors.Is(err, os.ErrClosed) {
		t.Errorf("reading a closed file: %v", err)
	}
}
