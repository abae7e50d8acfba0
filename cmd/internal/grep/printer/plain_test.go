package printer

import (
	"strconv"
	"testing"
)

func TestDecimalAgreesWithStrconv(t *testing.T) {
	var d decimal
	for _, start := range []int64{0, 99_000, 1<<32 - 1000, 1<<63 - 3000} {
		for n := start; n-start < 2500; n += 7 {
			if got, want := string(d.append([]byte("x"), n)), "x"+strconv.FormatInt(n, 10); got != want {
				t.Fatalf("got %s, want %s", got, want)
			}
		}
	}
}
