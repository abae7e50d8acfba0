package simd

import (
	"bytes"
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unsafe"
)

// atEdges calls f with n bytes at the start of page, then at its end. As n
// varies, the second takes every alignment.
func atEdges(page []byte, n int, f func(b []byte)) {
	f(page[:n:n])
	f(page[len(page)-n:])
}

func scramble(rng *rand.Rand, b []byte) {
	for i := range b {
		b[i] = byte(rng.Uint32())
	}
}

func TestLettersDropsSpaceAndStopsAtAnythingElse(t *testing.T) {
	const letters, spaces = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz*-.?~", " \t\n\v\f\r"
	in, out := guarded(t, 600), guarded(t, 600)
	eachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(1, 1))
		check := func(dst, src []byte) {
			var want []byte
			n, eol := 0, "\n\r"[rng.IntN(2)]
			for ; n < len(src) && strings.IndexByte(letters+spaces, src[n]) >= 0; n++ {
				if strings.IndexByte(letters, src[n]) >= 0 {
					want = append(want, src[n])
				}
			}
			written, read, lines := Letters(dst, src, eol)
			if !bytes.Equal(dst[:written], want) || read != n || lines != Count(src[:n], eol) {
				t.Fatalf("Letters(%q) = %q, %d, %d", src, dst[:written], read, lines)
			}
			if gap := bytes.IndexAny(src[:n], "-."); gap >= 0 {
				n = gap
			}
			if written, read, _ = UngappedLetters(dst, src, eol); read != n || !bytes.HasPrefix(want, dst[:written]) {
				t.Fatalf("UngappedLetters(%q) = %q, %d", src, dst[:written], read)
			}
		}
		for n := range 600 {
			atEdges(in, n, func(src []byte) {
				gap := 1 + rng.IntN(80)
				for i := range src {
					if src[i] = letters[rng.IntN(len(letters))]; rng.IntN(gap) == 0 {
						src[i] = spaces[rng.IntN(len(spaces))]
					}
				}
				check(out[len(out)-n:], src)
				if n > 0 {
					src[rng.IntN(n/2+1)] = byte(n)
					check(out[:n], src)
				}
			})
		}
		long := bytes.Repeat([]byte("ACGTACG\n"), sequenceBlock/7)
		check(make([]byte, len(long)), long)
	})
}

func TestTranslateMapsEveryByte(t *testing.T) {
	in, out := guarded(t, 400), guarded(t, 400)
	eachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(2, 2))
		var table [128]byte
		for n := range 400 {
			scramble(rng, table[:])
			if n%3 != 0 { // The table ignores case, wholly or but for one letter.
				copy(table[0x60:], table[0x40:0x60])
				table[0x60+rng.IntN(32)] ^= byte(n%3 - 1)
				table[' '] = table['@'] ^ byte(rng.IntN(4)/3) // It may take white space for no letter.
			}
			atEdges(in, n, func(src []byte) {
				scramble(rng, src)
				// Some of the text is capitals, or letters of either case, with a few other bytes.
				keep := []byte{0x1f, 0x3f}[rng.IntN(2)]
				for i := range rng.IntN(n + 1) {
					if rng.IntN(20) == 0 {
						src[i] = '\n'
					} else if rng.IntN(50) != 0 {
						src[i] = 0x40 | src[i]&keep
					}
				}
				dst := out[len(out)-n:]
				Translate(dst, src, &table)
				for i, c := range src {
					if c < ' ' || c > 127 {
						c = ' '
					}
					if dst[i] != table[c] {
						t.Fatalf("length %d: byte %#x became %#x, want %#x", n, src[i], dst[i], table[c])
					}
				}
			})
		}
	})
}

func TestTransposeMovesEveryBit(t *testing.T) {
	in, out := guarded(t, 2048), guarded(t, 2048)
	eachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(3, 3))
		for stride := range 130 {
			n := 64 * (1 + stride%3)
			atEdges(in, 7*stride+n, func(src []byte) {
				scramble(rng, src)
				planes := out[len(out)-8*n:]
				Transpose(planes, src, stride)
				for i := range 64 * n {
					p, s, at := i&7, i>>3&7, i>>6
					if planes[p*n+at]>>s&1 != src[s*stride+at]>>p&1 {
						t.Fatalf("stride %d: plane %d, stripe %d, byte %d is wrong", stride, p, s, at)
					}
				}
			})
		}
	})
}

func TestSurvivorsCountsUpToK(t *testing.T) {
	in, outs := guarded(t, 1024), guarded(t, 1024)
	eachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(4, 4))
		for reach := range 140 {
			n, k := 256*(1+reach%2), reach%35
			atEdges(in, n+reach, func(planes []byte) {
				scramble(rng, planes)
				probes := []int32{0, int32(reach)}
				for range rng.IntN(3*k + 20) {
					probes = append(probes, rng.Int32N(int32(reach+1)))
				}
				want := make([]byte, n)
				for i := range 8 * n {
					set := 0
					for _, p := range probes {
						set += int(planes[int(p)+i/8] >> (i % 8) & 1)
					}
					if set <= k {
						want[i/8] |= 1 << (i % 8)
					}
				}
				out := outs[len(outs)-n:]
				if found := Survivors(out, planes, probes, k); !bytes.Equal(out, want) || found != (Count(want, 0) < n) {
					t.Fatalf("k=%d, probes %v: got %v %x, want %x", k, probes, found, out, want)
				}
			})
		}
	})
}

func TestWithinOneEditAgreesWithTryingEveryEdit(t *testing.T) {
	in, outs := guarded(t, 1024), guarded(t, 1024)
	eachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(6, 6))
		for reach := 2; reach < 140; reach++ {
			n := 64 * (1 + reach%3)
			atEdges(in, n+reach, func(planes []byte) {
				scramble(rng, planes)
				letters := []int32{0, int32(reach - 1)}
				for range rng.IntN(18) {
					letters = append(letters, 1+rng.Int32N(int32(reach-1)))
				}
				want := make([]byte, n)
				for i := range 8 * n {
					matches := func(part []int32, shift int) bool {
						return !slices.ContainsFunc(part, func(p int32) bool { return planes[int(p)+shift+i/8]>>(i%8)&1 != 0 })
					}
					for j := 0; j < len(letters) && matches(letters[:j], 0); j++ {
						if matches(letters[j+1:], 0) || matches(letters[j+1:], -1) || j > 0 && matches(letters[j:], 1) {
							want[i/8] |= 1 << (i % 8)
						}
					}
				}
				out := outs[len(outs)-n:]
				if found := WithinOneEdit(out, planes, letters); !bytes.Equal(out, want) || found != (Count(want, 0) < n) {
					t.Fatalf("letters %v: got %v %x, want %x", letters, found, out, want)
				}
			})
		}
	})
}

func TestEditEndsAgreesWithTheDynamicProgram(t *testing.T) {
	eachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(5, 5))
		for round := range 128 {
			m, n, stride := 1+round%32, round%11, rng.IntN(70)
			k := rng.IntN(m/2 + 1)
			codes := make([]byte, (EditLanes-1)*stride+8*n)
			for i := range codes {
				codes[i] = byte(rng.IntN(8))
			}
			var equal [8]uint32
			for c := range equal {
				equal[c] = rng.Uint32() >> (32 - m)
			}
			rows, ends := guardedOf[LaneRow](t, n), guardedOf[[4]byte](t, n)
			Interleave(rows, codes, stride)
			EditEnds(ends, rows, &equal, m, k)
			want := make([]uint32, n)
			for lane := range EditLanes {
				column := make([]int, m+1)
				for i := range column {
					column[i] = i
				}
				for j, c := range codes[lane*stride:][:8*n] {
					diagonal := 0
					for i := range m {
						diagonal, column[i+1] = column[i+1], min(diagonal+int(^equal[c]>>i&1), column[i]+1, column[i+1]+1)
					}
					if column[m] <= k {
						want[j/8] |= 1 << lane
					}
				}
			}
			for r := range want {
				if got := binary.LittleEndian.Uint32(ends[r][:]); got != want[r] {
					t.Fatalf("m=%d k=%d row %d: got %032b, want %032b", m, k, r, got, want[r])
				}
			}
		}
	})
}

// guardedOf returns n values that end at a guard page.
func guardedOf[T LaneRow | [4]byte](t *testing.T, n int) []T {
	size := int(unsafe.Sizeof(*new(T)))
	page := guarded(t, (n+1)*size)
	// In bounds: the last n+1 values of page, which holds at least that many.
	return unsafe.Slice((*T)(unsafe.Pointer(&page[len(page)-(n+1)*size])), n+1)[1:]
}
