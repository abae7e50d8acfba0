package simd

import (
	"bytes"
	"fmt"
	"slices"
	"unsafe"
)

const (
	// MaxProbes is how many bytes a Filter can test at each offset.
	MaxProbes = 8
	// MaxEqualProbes is how many it can test by its cheaper way, comparing.
	MaxEqualProbes = 4
	// maxRangeProbes is how many ranges fit in the registers of AVX2.
	maxRangeProbes = 6
	// MaxProbeOffset is how far from the offset they may lie.
	MaxProbeOffset = 31
)

// A Probe looks at the byte at a fixed distance from an offset.
type Probe struct {
	Offset  int
	Buckets [256]uint8 // for each value of the byte, the buckets that accept it
}

// A Filter passes the offsets of a text at which some bucket is accepted by all
// of its probes. A bucket stands for one or more things being looked for. Bytes
// past the end of the text read as zero.
//
// Vector tables are smaller than Probe.Buckets, so a level may pass more offsets
// than the probes do, never fewer: see accepts.
type Filter struct {
	probes  []Probe // the nearest first
	rarest  int     // the index of the most selective
	reach   int     // the greatest offset of a probe
	kernel  kernel
	offsets [MaxProbes]int
	// For each probe: its buckets by the low seven bits of the byte.
	seven [MaxProbes][128]byte
	// For each probe: its buckets by low nibble, then by high nibble. Or, with
	// a kernel that compares, ignore and value. For rangeKernel, its range too.
	small [MaxProbes][128]byte
}

// A range is stored twice. AVX2 compares signed bytes, so it has what moves the greatest byte to
// 127, and the byte below where that moves the least. NEON has the least, and the width.
const rangeField, widthField = 32, 34

// A Hit is the offsets Base+i that passed a Filter, for each bit i of Mask.
type Hit struct {
	Base int
	Mask uint64
}

// NewFilter returns the filter of 1 to MaxProbes probes, the most selective first.
// It keeps the slice.
func NewFilter(probes []Probe) *Filter {
	f := &Filter{probes: probes, kernel: cheapestKernel(probes)}
	for i := range probes {
		if probes[i].Offset < probes[f.rarest].Offset {
			f.rarest = i
		}
	}
	probes[0], probes[f.rarest] = probes[f.rarest], probes[0]
	for i := range probes {
		f.offsets[i], f.reach = probes[i].Offset, max(f.reach, probes[i].Offset)
		f.fillTables(i)
	}
	return f
}

// fillTables fills the tables of probe i.
func (f *Filter) fillTables(i int) {
	p, small := &f.probes[i], &f.small[i]
	if f.kernel.compares() {
		small[0], small[1], _ = p.comparison()
		return
	}
	for b, buckets := range p.Buckets {
		f.seven[i][b&127] |= buckets
		small[b&15] |= buckets
		small[16+b>>4] |= buckets
	}
	switch f.kernel {
	case rangeKernel:
		lo, hi, _ := p.bounds()
		small[rangeField], small[rangeField+1] = byte(127-hi), byte(126-hi+lo)
		small[widthField], small[widthField+1] = byte(lo), byte(hi-lo)
	case nibbleKernel:
		copy(small[24:32], small[16:24]) // It takes every byte by its low nibble, even for a probe of ASCII.
	}
}

// accepts returns the buckets that the kernel of level l gives for b at probe i.
func (f *Filter) accepts(l Level, i int, b byte) uint8 {
	switch {
	case f.kernel.compares() || l == Generic || f.kernel == rangeKernel && l != AVX512:
		return f.probes[i].Buckets[b]
	case l == AVX512:
		return f.seven[i][b&127]
	}
	return f.small[i][b&15] & f.small[i][16+b>>4]
}

// Scan tests the offsets of text from from on, 64 for each element of hits or
// up to the end. It returns how many hits it stored, in order, and the first
// offset that it has not tested. A hit may have bits past the end of the text.
func (f *Filter) Scan(hits []Hit, text []byte, from int) (n, next int) {
	if from >= len(text) {
		return 0, from
	}
	to := min(len(text), from+64*len(hits))
	if level == Generic {
		return f.scanGeneric(hits, text, from, to), to
	}
	// Vectors that start before whole lie within the text at every probe.
	whole := min(to, len(text)-f.reach-63)
	return f.scanVector(hits, text, from, whole, to), to
}

// Skip returns an offset from from on, up to which none passes. It looks no further than
// limit. It is quicker than Scan where hits are kilobytes apart, or else it returns from.
func (f *Filter) Skip(text []byte, from, limit int) int {
	const step = 256
	count := min(limit-from, len(text)-f.reach-from, 1<<20) &^ (step - 1)
	if count <= 0 || f.kernel == tableKernel || len(f.probes) > 4 {
		return from
	}
	// A load that straddles two cache lines counts double. So after one step, those of the first probe
	// are aligned. The address is only looked at.
	if excess := int(uintptr(unsafe.Pointer(&text[from+f.offsets[0]])) % 64); excess > 0 && count > step {
		if f.skipVector(text[from:], step) < step {
			return from
		}
		from, count = from+step-excess, count-step
	}
	return from + f.skipVector(text[from:], count)
}

// scanPadded tests the offsets that a kernel without masked loads has left, on
// a copy of the last bytes of the text.
func (f *Filter) scanPadded(hits []Hit, text []byte, from, whole, to int) int {
	from += max(0, whole-from+63) &^ 63
	if from >= to {
		return 0
	}
	var padded [128 + MaxProbeOffset]byte
	copy(padded[:], text[from:])
	n := f.scanWhole(hits, padded[:], 0, to-from)
	for i := range n {
		hits[i].Base += from
	}
	return n
}

func (f *Filter) scanGeneric(hits []Hit, text []byte, from, to int) int {
	n := 0
	first, comparison := &f.probes[f.rarest], &f.small[f.rarest]
	one := f.kernel.compares() && comparison[0] == 0
	ahead := text[min(first.Offset, len(text)):min(to+first.Offset, len(text))]
	for at := from; at < to; at++ {
		if one && at < len(ahead) {
			skip := bytes.IndexByte(ahead[at:], comparison[1])
			if at += skip; skip < 0 {
				at = len(ahead)
			}
		}
		for at < len(ahead) && first.Buckets[ahead[at]] == 0 {
			at++
		}
		buckets := uint8(0xFF)
		for i := range f.probes {
			b := byte(0)
			if j := at + f.offsets[i]; j < len(text) {
				b = text[j]
			}
			buckets &= f.accepts(Generic, i, b)
		}
		if buckets == 0 || at >= to {
			continue
		}
		if base := from + (at-from)&^63; n == 0 || hits[n-1].Base != base {
			hits[n] = Hit{Base: base}
			n++
		}
		hits[n-1].Mask |= 1 << (at - hits[n-1].Base)
	}
	return n
}

// String says what f tests.
func (f *Filter) String() string {
	way := "byte classes"
	if f.kernel.compares() {
		way = "rare bytes"
	}
	return fmt.Sprintf("vector test of %s at offsets %v", way, slices.Sorted(slices.Values(f.offsets[:len(f.probes)])))
}
