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

func TestWhole(t *testing.T) {
	buffer := make([]byte, 100_001)
	for _, size := range []int{0, 1, 64, 100, 4096, 4097, 64 << 10, 64<<10 + 1, 100_000, 100_001, 100_002, 200_000} {
		path, content := filepath.Join(t.TempDir(), "file"), bytes.Repeat([]byte{byte(size)}, size)
		if err := os.WriteFile(path, content, 0o666); err != nil {
			t.Fatal(err)
		}
		if n, ok := Whole(path, buffer, nil); ok != (size < len(buffer)) || ok && !bytes.Equal(buffer[:n], content) {
			t.Errorf("a file of %d bytes gives %d, %v", size, n, ok)
		}
	}
	if _, ok := Whole(t.TempDir(), buffer, nil); ok {
		t.Error("a directory was read")
	}
}

// The kernel gives such a file a few lines at a time.
func TestWholeGoesOnAfterAShortRead(t *testing.T) {
	const path = "/proc/crypto"
	want, err := os.ReadFile(path)
	if err != nil || len(want) <= os.Getpagesize() {
		t.Skip("no long file is made up by the kernel")
	}
	buffer := make([]byte, 2*len(want))
	if n, ok := Whole(path, buffer, nil); !ok || bytes.Count(buffer[:n], []byte("\n")) != bytes.Count(want, []byte("\n")) {
		t.Errorf("got %d bytes, %v; want %d", n, ok, len(want))
	}
}
