package fastx

import (
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/glush/glush/internal/seqfile"
	"github.com/glush/glush/internal/seqfile/fai"
	"github.com/glush/glush/internal/seqfile/twobit"
)

// A Region is the letters [Start, End) of the records that have some ID, counted from 0.
type Region struct {
	Record     string
	Start, End int64
	Name       string // may be empty
}

// Regions are what a scan reads in place of whole records. They may overlap.
//
// Each is passed on as a linear record of its own, with the ID of the record that it lies in, and as much
// of its letters as that has. They come in the order of the records, within one by their starts, and otherwise as in List.
type Regions struct {
	List []Region

	order     []int32          // the indexes of List, record by record
	stretches []stretch        // of those, to be read in turn
	ends      []int32          // in order, of those of each record
	records   map[string]int32 // the index in ends
}

// NewRegions prepares list, which must not change afterwards.
func NewRegions(list []Region) (*Regions, error) {
	if len(list) > math.MaxInt32 {
		return nil, errors.New("there are too many regions")
	}
	r := &Regions{List: list, order: make([]int32, len(list)), records: map[string]int32{}}
	recordOf, highest := make([]int32, len(list)), int64(0)
	for i := range list {
		region := &list[i]
		if region.Start < 0 || region.End < region.Start {
			return nil, fmt.Errorf("there is no region on %.80q from %d to %d", region.Record, region.Start, region.End)
		}
		record, known := r.records[region.Record]
		if !known {
			record = int32(len(r.records))
			r.records[region.Record] = record
		}
		r.order[i], recordOf[i], highest = int32(i), record, max(highest, region.Start)
	}
	// A radix sort: by each digit of the starts from the lowest up, and last by record.
	const digitBits = 11
	spare, digits := make([]int32, len(list)), make([]int32, len(list))
	for shift := 0; highest>>shift > 0; shift += digitBits {
		for i := range list {
			digits[i] = int32(list[i].Start >> shift & (1<<digitBits - 1))
		}
		countingSort(spare, r.order, digits, 1<<digitBits)
		r.order, spare = spare, r.order
	}
	r.order, r.ends = spare, countingSort(spare, r.order, recordOf, len(r.records))
	r.stretches = make([]stretch, len(list))
	for k, i := range r.order {
		r.stretches[k] = stretch{list[i].Start, list[i].End}
	}
	return r, nil
}

// A stretch is the Start and End of a region.
type stretch struct{ start, end int64 }

// countingSort copies indexes into sorted, in the order of their keys, which are below limit.
// It is stable, and returns where those with each key end.
func countingSort(sorted, indexes, keys []int32, limit int) (ends []int32) {
	next := make([]int32, limit+1)
	for _, key := range keys {
		next[key+1]++
	}
	for key := range limit {
		next[key+1] += next[key]
	}
	for _, i := range indexes {
		sorted[next[keys[i]]] = i
		next[keys[i]]++
	}
	return next[:limit]
}

// Records yields the ID of each record that has regions, in the order in which List first names them.
func (r *Regions) Records() iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, end := range r.ends {
			if !yield(r.List[r.order[end-1]].Record) {
				return
			}
		}
	}
}

// On returns the indexes in List of the regions that lie on a record, in the order in which they are read.
func (r *Regions) On(id string) []int32 { return r.queueOn(id).indexes }

// A queue is some regions of one record.
type queue struct {
	indexes   []int32 // in List
	stretches []stretch
}

func (r *Regions) queueOn(id string) queue {
	record, known := r.records[id]
	if !known {
		return queue{}
	}
	first, end := int32(0), r.ends[record]
	if record > 0 {
		first = r.ends[record-1]
	}
	return queue{r.order[first:end], r.stretches[first:end]}
}

func (q *queue) isEmpty() bool { return len(q.indexes) == 0 }

// pop takes off the first.
func (q *queue) pop() { q.indexes, q.stretches = q.indexes[1:], q.stretches[1:] }

// newRegionReader reads only the regions if the input has an index, and else all of it.
// file is the input, if that is a plain file.
func newRegionReader(in *intake, file *plainFile, format seqfile.Format, opts Options) (_ seqfile.Reader, release func()) {
	if opts.SawRecord == nil {
		opts.SawRecord = func(string, int64) {}
	}
	var index seqfile.Index
	indexed := false
	if file != nil && format == seqfile.TwoBit {
		var err error
		index, err = twobit.NewIndex(file.content())
		indexed = err == nil // Else reading it as a stream tells of the fault.
	} else if file != nil && format == seqfile.Other {
		index, indexed = fai.NewIndex(file.content(), opts.FASTAIndex, func(id string) bool { return len(opts.Regions.On(id)) > 0 })
	}
	if indexed {
		// Fetching takes long for few letters, so small blocks share it out better, and touch less new memory.
		const smallBlock = 64 << 10
		opts.BlockSize = min(opts.BlockSize, max(smallBlock, 8*opts.Overlap))
		f := newFetcher(file, index, opts)
		return f, f.file.Close
	}
	whole := Options{BlockSize: opts.BlockSize, Protein: opts.Protein}
	e := newExtractor(in.blocks(format, whole)(), opts)
	return e, e.held.Reset
}
