package pread

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/internal/mechanism/mechanismtest"
)

func TestPartlyCachedFileIsReadWhole(t *testing.T) {
	content := make([]byte, 100_001)
	rand.NewChaCha8([32]byte{2}).Read(content)
	f, err := os.Create(filepath.Join(t.TempDir(), "file"))
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	for page := 0; page < len(content); page += 4096 { // so that each can be dropped by itself
		if _, err := f.Write(content[page:min(page+4096, len(content))]); err != nil {
			t.Fatal(err)
		}
	}
	f.Sync()
	for _, from := range []int64{0, 4096, 65536} {
		buffer := make([]byte, 2*len(content))
		unix.Fadvise(int(f.Fd()), from, 0, unix.FADV_DONTNEED)
		if n, ok := whole(f.Name(), buffer); !ok || !bytes.Equal(buffer[:n], content) {
			t.Errorf("cached up to %d: Whole gives %d, %v", from, n, ok)
		}
	}
}

func TestCachedFileIsReadWithoutWaiting(t *testing.T) {
	f, err := os.Open("pread.go")
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	head := make([]byte, 10)
	f.Read(head)
	if _, err := unix.Preadv2(int(f.Fd()), [][]byte{head}, 0, unix.RWF_NOWAIT); err != nil {
		t.Skip("this file system cannot:", err)
	}
	mechanismtest.MustRun(t, mechanism.CachedReads)
	resting.Store(0)
	if n := cached(f.Fd(), head); n != len(head) || string(head) != "// Package" {
		t.Errorf("got %d bytes of %q", n, head)
	}
}
