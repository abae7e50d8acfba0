package mapping

import (
	"testing"
	"time"
)

func TestTheQuickerKindWinsEachRound(t *testing.T) {
	var c contest
	for _, round := range []struct {
		mapping, faults, reading time.Duration // faults come once in a heat
		wantMapped               int
	}{{50, 0, 100, roundSize - heatSize}, {90, 0, 100, heatSize}, {50, 400, 100, heatSize}, {10, 20, 20, roundSize - heatSize}} {
		got := 0
		for i := range roundSize {
			kind, took := read, round.reading
			if c.next() {
				kind, took, got = mapped, round.mapping, got+1
			}
			if i%heatSize == 1 && kind == mapped {
				took += round.faults
			} else if i%heatSize == 1 {
				took *= 100 // an interrupt
			}
			c.record(kind, took)
		}
		if got != round.wantMapped {
			t.Errorf("%+v: %d are mapped", round, got)
		}
	}
}
