package mapping

import (
	"testing"
	"time"
)

func TestMappingGoesOnWhileItPays(t *testing.T) {
	const won, lost, middle = roundSize - mappedHeat, RunLength, roundSize / 2
	var c contest
	for _, round := range []struct {
		mapping, reading   time.Duration // of a stretch
		faults, lateFaults time.Duration // of a run, before the middle and after
		wantMapped         int
	}{
		{50, 100, 1, 1, won},
		{90, 100, 1, 1, won},
		{110, 100, 1, 1, lost},
		{50, 100, 200, 1, lost},
		{50, 100, 100, 100, won},
		{50, 100, 100, 5000, middle + RunLength - mappedHeat},
	} {
		got := 0
		for i := range roundSize {
			turn, kind, took := c.next(), read, round.reading
			if turn.maps {
				kind, took, got = mapped, round.mapping, got+1
			}
			if i == middle {
				round.faults = round.lateFaults
			}
			if turn.maps && turn.leads {
				c.recordFaults(round.faults)
			}
			if i%RunLength == 1 {
				took *= 100 // an interrupt
			}
			if turn.inHeat {
				c.recordHeat(kind, took)
			}
		}
		if got != round.wantMapped {
			t.Errorf("%+v: %d are mapped", round, got)
		}
	}
}

func TestTheChoiceWaitsForBothHeatsAndForTheNextRun(t *testing.T) {
	const late = afterHeats + RunLength + 1
	var c contest
	for i := range roundSize {
		if i == late {
			for range RunLength {
				c.recordHeat(read, 100)
				c.recordHeat(mapped, 1)
			}
		}
		want := i >= mappedHeat && i < afterHeats || i >= afterHeats+2*RunLength
		if got := c.next().maps; got != want {
			t.Fatalf("stretch %d is mapped: %v", i, got)
		}
	}
}
