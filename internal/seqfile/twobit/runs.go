package twobit

import (
	"cmp"
	"encoding/binary"
	"errors"
	"slices"
)

// A run is the bases [start, end) of a record.
type run struct{ start, end uint32 }

// tidy sorts runs and joins those that touch. Files have them so, but the format does not promise it.
func tidy(runs []run) []run {
	slices.SortFunc(runs, func(a, b run) int { return cmp.Compare(a.start, b.start) })
	joined := runs[:min(len(runs), 1)]
	for _, next := range runs[len(joined):] {
		if last := &joined[len(joined)-1]; next.start <= last.end {
			last.end = max(last.end, next.end)
		} else {
			joined = append(joined, next)
		}
	}
	return joined
}

// firstBeyond returns the index of the first of tidy runs that ends after a base.
func firstBeyond(runs []run, base int64) (first int) {
	for n := len(runs); n > 0; n /= 2 {
		// Which half it is in cannot be predicted, so that is no branch.
		isLater := int((int64(runs[first+n/2].end) - base - 1) >> 63)
		first += isLater & (n - n/2)
	}
	return first
}

// readRuns reads a count, so many starts, and so many sizes. It returns the runs that reach into r.wanted.
// A mammal's chromosome has hundreds of thousands.
func (r *reader) readRuns(length uint32) ([]run, error) {
	count, err := r.word()
	if err != nil || count == 0 {
		return nil, err
	}
	const atOnce = 8 << 10 // words
	// Beyond a million, memory grows only as the runs come, whatever a damaged count claims.
	trusted := int(min(count, 1<<20))
	r.starts = slices.Grow(r.starts[:0], wordSize*trusted)
	for left := count; left > 0; left -= min(left, atOnce) {
		if r.starts, err = r.appendWords(r.starts, int(min(left, atOnce))); err != nil {
			return nil, err
		}
	}
	picker := runPicker{wanted: r.wanted, length: length}
	if stretch, isWanted := picker.stretchAt(0); isWanted && stretch.end == length {
		picker.runs = make([]run, 0, trusted)
	}
	for starts := range slices.Chunk(r.starts, wordSize*atOnce) {
		if r.sizes, err = r.appendWords(r.sizes[:0], len(starts)/wordSize); err != nil {
			return nil, err
		}
		if !picker.add(starts, r.sizes) {
			return nil, errors.New("a run of N or of lower case lies beyond its end")
		}
	}
	return picker.picked(), nil
}

// A runPicker keeps those runs of a record that reach into some stretches.
type runPicker struct {
	wanted []run // tidy
	length uint32
	last   int // the index in wanted that stretchAt has last found

	runs       []run
	disordered bool
}

// stretchAt returns the wanted stretch that has a base, or else the gap between two, as far as it lies in the record.
func (p *runPicker) stretchAt(base uint32) (stretch run, isWanted bool) {
	// Runs are mostly in order, so the stretch is mostly the one before, or the next.
	i, isFirstBeyond := p.last, func(i int) bool {
		return (i == 0 || p.wanted[i-1].end <= base) && (i == len(p.wanted) || base < p.wanted[i].end)
	}
	if !isFirstBeyond(i) {
		if i++; i > len(p.wanted) || !isFirstBeyond(i) {
			i = firstBeyond(p.wanted, int64(base))
		}
	}
	p.last = i
	if i < len(p.wanted) && p.wanted[i].start <= base {
		return run{p.wanted[i].start, min(p.wanted[i].end, p.length)}, true
	}
	gap := run{0, p.length}
	if i > 0 {
		gap.start = p.wanted[i-1].end
	}
	if i < len(p.wanted) {
		gap.end = min(p.wanted[i].start, p.length)
	}
	return gap, false
}

// add takes the next runs, as little-endian words. It reports whether they all lie in the record.
func (p *runPicker) add(starts, sizes []byte) bool {
	for i := 0; i < len(sizes); {
		stretch, isWanted := p.stretchAt(binary.LittleEndian.Uint32(starts[i:]))
		n := bytesWithin(stretch, starts[i:], sizes[i:])
		if n == 0 { // The run crosses into the next stretch, so one of the two is wanted.
			n, isWanted = bytesWithin(run{0, p.length}, starts[i:], sizes[i:i+wordSize]), true
		}
		if n == 0 {
			return false
		}
		if isWanted {
			p.keep(starts[i:i+n], sizes[i:i+n])
		}
		i += n
	}
	return true
}

// bytesWithin returns the length of the first words of sizes whose runs lie within a stretch.
func bytesWithin(stretch run, starts, sizes []byte) (n int) {
	starts = starts[:len(sizes)]
	for ; n <= len(sizes)-wordSize; n += wordSize {
		start, size := binary.LittleEndian.Uint32(starts[n:n+wordSize]), binary.LittleEndian.Uint32(sizes[n:n+wordSize])
		if start < stretch.start || uint64(start)+uint64(size) > uint64(stretch.end) {
			break
		}
	}
	return n
}

func (p *runPicker) keep(starts, sizes []byte) {
	runs, end := p.runs, uint32(0)
	if len(runs) > 0 {
		end = runs[len(runs)-1].end
	}
	for i := 0; i <= len(sizes)-wordSize; i += wordSize {
		start := binary.LittleEndian.Uint32(starts[i : i+wordSize])
		if start < end {
			p.disordered = true
		}
		end = start + binary.LittleEndian.Uint32(sizes[i:i+wordSize])
		runs = append(runs, run{start, end})
	}
	p.runs = runs
}

// picked returns the runs that have been kept, in order.
func (p *runPicker) picked() []run {
	if p.disordered {
		return tidy(p.runs)
	}
	return p.runs
}
