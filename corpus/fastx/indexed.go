package fastx

import (
	"sync"
	"sync/atomic"

	"github.com/glush/glush/internal/seqfile"
)

// indexedRecords are those records of an index that have regions.
type indexedRecords struct {
	index   seqfile.Index
	names   []string // of all its records
	list    []indexedRecord
	workers int
	closed  int // the first so many of list
}

// An indexedRecord is opened by the first goroutine that needs it, or that has time for it.
type indexedRecord struct {
	number  int // in the index
	place   int // in the list
	id      []byte
	regions queue

	claimed, isOpen atomic.Bool
	opening         sync.Once
	seqfile.Record
	length int64 // 0 if it cannot be opened
	err    error
}

func newIndexedRecords(index seqfile.Index, regions *Regions, workers int) *indexedRecords {
	x := &indexedRecords{index: index, names: index.Names(), workers: workers}
	x.list = make([]indexedRecord, 0, min(len(x.names), len(regions.ends)))
	for number, name := range x.names {
		if queue := regions.queueOn(name); !queue.isEmpty() {
			x.list = append(x.list, indexedRecord{number: number, place: len(x.list), id: []byte(name), regions: queue})
		}
	}
	return x
}

// open returns once r has been opened, or has failed to. A chromosome takes a millisecond, so
// a goroutine that would have to wait for another opens one of the next records meanwhile.
func (x *indexedRecords) open(r *indexedRecord) {
	if r.isOpen.Load() {
		return
	}
	for i := r.place; i < min(r.place+x.workers, len(x.list)); i++ {
		if next := &x.list[i]; !next.claimed.Swap(true) {
			x.openOnce(next)
			break
		}
	}
	x.openOnce(r)
}

func (x *indexedRecords) openOnce(r *indexedRecord) {
	r.opening.Do(func() {
		r.Record, r.err = x.index.Open(r.number, func(yield func(from, to int64) bool) {
			for _, s := range r.regions.stretches {
				if !yield(s.start, s.end) {
					return
				}
			}
		})
		if r.err == nil {
			r.length = r.Len()
		}
		r.isOpen.Store(true)
	})
}

// closeBefore lets go of what was read of the records before r, such as their runs of lower case. No block may need them any more.
func (x *indexedRecords) closeBefore(r *indexedRecord) {
	for ; x.closed < r.place; x.closed++ {
		x.list[x.closed].Record = nil
	}
}

// tell calls Options.SawRecord for each record of the index. Those of the list must have been opened.
func (x *indexedRecords) tell(sawRecord func(id string, length int64)) {
	rest := x.list
	for number, name := range x.names {
		length := int64(0)
		if len(rest) > 0 && rest[0].number == number {
			length, rest = rest[0].length, rest[1:]
		}
		sawRecord(name, length)
	}
}
