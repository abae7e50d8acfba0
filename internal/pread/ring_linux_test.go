//go:build !android

package pread

import (
	"os"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/internal/mechanism/mechanismtest"
)

func TestPartsAreReadInBatchesWhetherCachedOrNot(t *testing.T) {
	f, content := randomFile(t, 8<<20)
	r := newRing()
	if r == nil {
		t.Skip("io_uring is not available")
	}
	defer r.close()
	if _, err := unix.Preadv2(int(f.Fd()), [][]byte{make([]byte, 1)}, 0, unix.RWF_NOWAIT); err != nil {
		t.Skip("this file system has no reads from the cache alone")
	}
	head, got := []Part{{Offset: 1, Data: make([]byte, 9)}}, []int{0}
	if !r.readCached(f.Fd(), head, got) || string(head[0].Data[:got[0]]) != string(content[1:10]) {
		t.Fatalf("got %d bytes: %q", got[0], head[0].Data)
	}
	mechanismtest.MustRun(t, mechanism.BatchedReads)

	before, _ := os.ReadDir("/proc/self/fd")
	s := NewSampler(f)
	checkSamples(t, s, content)
	if err := f.Sync(); err != nil {
		t.Fatal(err)
	}
	unix.Fadvise(int(f.Fd()), 0, 0, unix.FADV_DONTNEED)
	checkSamples(t, s, content)
	if s.refused.Load() {
		t.Error("the rings were given up")
	}
	s.Close()
	if after, _ := os.ReadDir("/proc/self/fd"); len(after) > len(before) {
		t.Errorf("%d files are left open", len(after)-len(before))
	}
}
