package pread

import (
	"syscall"
	"testing"
)

func TestGroupsLeaveRoomForOtherFiles(t *testing.T) {
	var usual syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_NOFILE, &usual); err != nil {
		t.Fatal(err)
	}
	defer syscall.Setrlimit(syscall.RLIMIT_NOFILE, &usual)
	for _, c := range []struct {
		limit         uint64
		threads, want int
	}{{256, 2, LargestGroup}, {256, 16, 3}, {256, 100, 1}, {16, 2, 2}, {8, 2, 1}} {
		if err := syscall.Setrlimit(syscall.RLIMIT_NOFILE, &syscall.Rlimit{Cur: c.limit, Max: usual.Max}); err != nil {
			t.Skip(err)
		}
		if got := GroupSize(c.threads); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}
