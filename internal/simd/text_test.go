package simd

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

// eachPlacement calls f with random texts over letters, of every length up to
// most. Each ends at an unmapped page, which also gives every alignment, and
// then starts at one.
func eachPlacement(t *testing.T, rng *rand.Rand, letters string, most int, f func(text []byte)) {
	page := guarded(t, most)
	for n := range most + 1 {
		for _, text := range [][]byte{page[len(page)-n:], page[:n:n]} {
			for i := range text {
				text[i] = letters[rng.IntN(len(letters))]
			}
			f(text)
		}
	}
}

func randomFilter(rng *rand.Rand, letters string, count int, equal bool) *Filter {
	probes := make([]Probe, count)
	for i := range probes {
		probes[i].Offset = rng.IntN(MaxProbeOffset + 1)
		if b := letters[rng.IntN(len(letters))]; equal {
			probes[i].Buckets[b] = 1
			probes[i].Buckets[b^byte(rng.IntN(2))<<5] = 1
			continue
		}
		for _, b := range []byte(letters) {
			probes[i].Buckets[b] = uint8(rng.Uint32() & (rng.Uint32() | uint32(255>>(8-count))))
		}
	}
	if method := []Method{ByRange, ByLowNibble, ByTable}[rng.IntN(3)]; !equal {
		for i := range probes {
			probes[i] = method.Widen(&probes[i])
		}
	}
	return NewFilter(probes)
}

func TestAWidenedProbeAcceptsNoLess(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	for range 300 {
		var p Probe
		for range 1 + rng.IntN(4) {
			p.Buckets[rng.IntN(256)] = 1 << rng.IntN(8)
		}
		for _, m := range []Method{Comparing, ByRange, ByLowNibble, ByTable} {
			wide := m.Widen(&p)
			for b, buckets := range p.Buckets {
				if m == Comparing || m == ByRange {
					buckets = min(buckets, 1)
				}
				if buckets&^wide.Buckets[b] != 0 {
					t.Fatalf("method %d loses byte %d", m, b)
				}
			}
			if f := NewFilter([]Probe{wide}); m == Comparing && !f.kernel.compares() || m == ByLowNibble && f.kernel == tableKernel {
				t.Fatalf("method %d cannot test its own probe", m)
			}
		}
	}
}

func TestFilterPassesWhatItsProbesAccept(t *testing.T) {
	eachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(1, 1))
		for kind := range MaxProbes + MaxEqualProbes {
			letters := "aAq\x00\xe1\xff"
			if kind >= MaxProbes {
				letters = "aA\x00\xe1"
			}
			check := func(text []byte) {
				f := randomFilter(rng, letters, 1+kind%MaxProbes, kind >= MaxProbes)
				from := rng.IntN(len(text)/4 + 1)
				var got, want []int
				hits := make([]Hit, 1+rng.IntN(5+len(text)/100))
				for at, n := from, 0; at < len(text); {
					n, at = f.Scan(hits, text, at)
					for _, h := range hits[:n] {
						for i := range min(64, len(text)-h.Base) {
							if h.Mask>>i&1 != 0 {
								got = append(got, h.Base+i)
							}
						}
					}
				}
				padded := append(slices.Clone(text), make([]byte, MaxProbeOffset)...)
				for at := from; at < len(text); at++ {
					exact, seen := uint8(255), uint8(255)
					for i, p := range f.probes {
						exact &= p.Buckets[padded[at+p.Offset]]
						seen &= f.accepts(level, i, padded[at+p.Offset])
					}
					if exact|seen != 0 {
						want = append(want, at)
					}
				}
				if !slices.Equal(got, want) {
					t.Fatalf("kind %d on %q from %d: got %v, want %v", kind, text, from, got, want)
				}
			}
			eachPlacement(t, rng, letters, 260, check)
			long := guarded(t, 20_000)
			for i := range long {
				long[i] = letters[rng.IntN(len(letters))]
			}
			check(long[rng.IntN(64):])
		}
	})
}

func TestByteScansAgreeWithPlainLoops(t *testing.T) {
	eachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(2, 2))
		check := func(text []byte) {
			if got, want := Count(text, 'a'), bytes.Count(text, []byte("a")); got != want {
				t.Fatalf("Count of %d bytes = %d, want %d", len(text), got, want)
			}
			var set ASCIISet
			for _, b := range []byte("a\x7f\x00") {
				set.Add(b)
			}
			at, odd := rng.IntN(len(text)+1), "q\xe1\x80b"[rng.IntN(4)]
			last := -1
			if at < len(text) {
				text[at], last = odd, at
			}
			if got := Span(text, &set); got != at {
				t.Fatalf("Span of %d bytes = %d, want %d", len(text), got, at)
			}
			if got := LastIndex(text, odd); got != last {
				t.Fatalf("LastIndex in %d bytes = %d, want %d", len(text), got, last)
			}
		}
		for range 4 {
			eachPlacement(t, rng, "a\x7f\x00", 600, check)
			check(bytes.Repeat([]byte("a"), 3*maxCall+17))
		}
	})
}

func TestLanesAgreeWithOneCursor(t *testing.T) {
	eachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(3, 3))
		const width, rows = 7, 100
		table, classes := make([]uint32, width*rows), new([256]uint16)
		for i := range table {
			table[i] = width * rng.Uint32N(rows)
		}
		for i := range classes {
			classes[i] = uint16(rng.IntN(width))
		}
		in, out := guarded(t, Lanes*LaneSize), guarded(t, Lanes*LaneSize)
		for i := range in {
			in[i] = byte(rng.Uint32())
		}
		for _, n := range []int{4, 8, 12, 64, 260, LaneSize} {
			size := (Lanes-1)*LaneSize + n
			text, marks := in[len(in)-size:], out[len(out)-size:]
			states := [Lanes]uint32(table)
			StepLanes(table, classes, &states, text, marks, n)
			for lane, s := range table[:Lanes] {
				for i := lane * LaneSize; i < lane*LaneSize+n; i++ {
					if s = table[s+uint32(classes[text[i]])]; marks[i] != byte(s) {
						t.Fatalf("n=%d: mark %d is %d, want %d", n, i, marks[i], byte(s))
					}
				}
				if states[lane] != s {
					t.Fatalf("n=%d: lane %d ends in %d, want %d", n, lane, states[lane], s)
				}
			}
		}
	})
}

func TestPairTableGivesItsValues(t *testing.T) {
	value := func(first, second byte) byte {
		if first == 0xC0 || first == 0xD1 || first == 0xFF {
			return first ^ second>>(first&3)%3*first
		}
		return first / 3
	}
	table := NewPairTable(value)
	eachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(7, 7))
		eachPlacement(t, rng, "\x00\x01A\x7f\x80\x81\xa5\xbf\xc0\xd0\xd1\xff", 300, func(text []byte) {
			got := make([]byte, len(text)-rng.IntN(min(len(text), 2)+1))
			table.LookUp(got, text)
			padded := append(slices.Clone(text), 0)
			for i, v := range got {
				if want := value(text[i], 0x80|padded[i+1]&63); v != want {
					t.Fatalf("byte %d of %q gives %d, not %d", i, text, v, want)
				}
			}
		})
	})
}

func TestFirstIsTheFirstOffsetThatPasses(t *testing.T) {
	eachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(2, 2))
		for kind := range MaxProbes + MaxEqualProbes {
			eachPlacement(t, rng, "aAq\x00\xe1", 200, func(text []byte) {
				f := randomFilter(rng, "aAq\xe1", 1+kind%MaxProbes, kind >= MaxProbes)
				from := rng.IntN(len(text)/4 + 1)
				// passes takes the bytes past the end as suiting every probe or, if strict, none.
				passes := func(at int, strict bool) bool {
					buckets := uint8(255)
					for i, p := range f.probes {
						if at+p.Offset < len(text) {
							buckets &= f.accepts(level, i, text[at+p.Offset])
						} else if strict {
							return false
						}
					}
					return buckets != 0
				}
				got := f.First(text, from)
				if got >= 0 && (got < from || !passes(got, false)) {
					t.Fatalf("kind %d, %q from %d: %d does not pass", kind, text, from, got)
				}
				for at := from; at < len(text) && at != got; at++ {
					if passes(at, true) {
						t.Fatalf("kind %d, %q from %d: got %d, but %d passes", kind, text, from, got, at)
					}
				}
			})
		}
	})
}

func TestMasksAgreeWithTheirSets(t *testing.T) {
	for _, l := range Levels() {
		restore := Force(l)
		rng := rand.New(rand.NewPCG(9, 9))
		const letters = "\x00\n 0:Aaq~\x7f\x80\xb0\xe1\xff"
		eachPlacement(t, rng, letters, 300, func(text []byte) {
			var classes [2]ByteClass
			var in [2][256]bool
			for i := range classes {
				var set ASCIISet
				high := rng.IntN(2) == 0
				for _, b := range []byte(letters) {
					if in[i][b] = b < 128 && rng.IntN(2) == 0 || b >= 128 && high; in[i][b] && b < 128 {
						set.Add(b)
					}
				}
				classes[i] = NewByteClass(set, high)
			}
			classes[1] = classes[1].Complement()
			var masks [5][2]uint64
			Masks(masks[:], text, &classes)
			for at, b := range text {
				if got := masks[at/64]; got[0]>>(at%64)&1 != 0 != in[0][b] || got[1]>>(at%64)&1 != 0 == in[1][b] {
					t.Fatalf("%v: the bits of byte %d of %q are wrong", l, at, text)
				}
			}
		})
		restore()
	}
}

func TestSpanASCIIStopsAtTheFirstOtherByte(t *testing.T) {
	eachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(7, 7))
		eachPlacement(t, rng, "a\x00\x7f", 1100, func(text []byte) {
			want := rng.IntN(len(text) + 1)
			if want < len(text) {
				text[want] = 0x80 | byte(rng.Uint32())
			}
			if got := SpanASCII(text); got != want {
				t.Fatalf("got %d of %d bytes, want %d", got, len(text), want)
			}
		})
	})
}
