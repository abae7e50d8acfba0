package mapping

import (
	"testing"
	"time"
)

func TestTheQuickerKindWinsEachRound(t *testing.T) {
	const won, lost = roundSize - mappedHeat, RunLength
	var c contest
	for _, round := range []struct {
		mapping, faults, reading time.Duration // faults come once in a run
		wantMapped               int
	}{{50, 0, 100, won}, {90, 0, 100, lost}, {50, 200, 100, lost}, {50, 100, 100, won}} {
		got := 0
		for i := range roundSize {
			kind, faults, rest := read, time.Duration(0), round.reading
			maps, timed := c.next()
			if maps {
				kind, rest, got = mapped, round.mapping, got+1
			}
			if maps && i%RunLength == 0 {
				faults = round.faults
			}
			if i%RunLength == 1 {
				rest *= 100 // an interrupt
			}
			if timed {
				c.record(kind, faults, rest)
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
				c.record(read, 0, 100)
				c.record(mapped, 0, 1)
			}
		}
		want := i >= mappedHeat && i < afterHeats || i >= afterHeats+2*RunLength
		if maps, _ := c.next(); maps != want {
			t.Fatalf("stretch %d is mapped: %v", i, maps)
		}
	}
}
