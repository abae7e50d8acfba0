package budget

import (
	"runtime"
	"slices"
	"testing"
)

// held returns the indexes of the slots that have their values, without using them.
func held(slots []Slot[int]) (indexes []int) {
	for i := range slots {
		if slots[i].value.Load() != nil {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

func fresh(t *testing.T, limit int) {
	SetLimit(0)
	SetLimit(limit)
	t.Cleanup(func() { SetLimit(Default) })
}

func TestTheUnusedGoFirstAndThenTheLargest(t *testing.T) {
	fresh(t, 1000)
	slots := make([]Slot[int], 5)
	for i, size := range []int{100, 500, 200, 300} {
		slots[i].Set(new(int), size, 0)
	}
	if got := held(slots); !slices.Equal(got, []int{0, 2, 3}) || slots[1].Evictions() != 1 {
		t.Fatalf("%v are held, with all in use", got)
	}
	slots[3].Get()
	slots[4].Set(new(int), 450, 0)
	if got := held(slots); !slices.Equal(got, []int{0, 3, 4}) || InUse() != 850 {
		t.Errorf("%v are held, of %d bytes", got, InUse())
	}
	runtime.KeepAlive(slots)
}

func TestOnlyTheDefaultLimitGrantsAllowances(t *testing.T) {
	fresh(t, Default)
	slots := make([]Slot[int], 2)
	slots[0].Set(new(int), 3*DefaultBytes, 3*DefaultBytes)
	slots[1].Set(new(int), DefaultBytes, 0)
	if got := held(slots); len(got) != 2 {
		t.Errorf("%v are held by default", got)
	}
	if SetLimit(2*DefaultBytes) != Default || !slices.Equal(held(slots), []int{1}) {
		t.Errorf("%v are held under a limit", held(slots))
	}
}

func TestTheLedgerForgetsWhatHasBeenCollected(t *testing.T) {
	fresh(t, 1<<30)
	for range 10 {
		for range 1000 {
			new(Slot[int]).Set(new(int), 10, 0)
		}
		runtime.GC()
	}
	if entries := len(process.entries); entries > 4000 || InUse() > 100 {
		t.Errorf("%d entries, %d bytes", entries, InUse())
	}
}
