package fastx

import (
	"io"
	"slices"
	"sync"

	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/internal/seqfile"
)

// A fetcher reads regions through an index. Its blocks open their records and fetch their letters side by side.
type fetcher struct {
	Options
	file  io.ReaderAt
	index seqfile.Index
	names []string
	next  int // record of the index

	record *indexedRecord
	todo   []int32 // its regions that are yet to be finished
	done   int64   // letters of the first, which earlier blocks have
}

func (f *fetcher) NewBlock() seqfile.Block { return &fetchedBlock{fetcher: f} }

// An indexedRecord has regions. It is opened by the first block that needs it.
type indexedRecord struct {
	number  int // in the index
	id      []byte
	regions []int32

	once sync.Once
	seqfile.Record
	length int64 // 0 if it cannot be opened
	err    error
}

func (f *fetcher) open(r *indexedRecord) {
	r.once.Do(func() {
		r.Record, r.err = f.index.Open(r.number, func(yield func(from, to int64) bool) {
			for _, i := range r.regions {
				if region := &f.Regions.List[i]; !yield(region.Start, region.End) {
					return
				}
			}
		})
		if r.err == nil {
			r.length = r.Len()
		}
	})
}

type fetchedBlock struct {
	fetcher  *fetcher
	from, to int // the records of the index that begin in this block, or are passed over
	pieces   []seqfile.Piece
	fetches  []fetch // one for each piece
	err      error

	stored, letters []byte
}

// A fetch is the letters [from, to) of a record, which lie in the bytes [first, end) of the file.
type fetch struct {
	record     *indexedRecord
	from, to   int64
	first, end int64
}

func (b *fetchedBlock) Read() (size int, last bool) {
	const pieceCost = 32 // in letters, so that empty regions fill a block too
	f := b.fetcher
	b.fetches, b.pieces, b.err = b.fetches[:0], b.pieces[:0], nil
	b.from = f.next
	for size < f.BlockSize && f.advance() {
		region, room := &f.Regions.List[f.todo[0]], int64(f.BlockSize-size)
		from, end := region.Start+f.done, region.End
		if end-from > room { // Then it matters whether the record has all those letters.
			f.open(f.record)
			end = min(end, max(from, f.record.length))
		}
		to := from + min(room, end-from)
		b.fetches = append(b.fetches, fetch{record: f.record, from: from, to: to})
		b.pieces = append(b.pieces, seqfile.Piece{Header: f.record.id, Last: to == end, Region: f.todo[0]})
		size += int(to-from) + pieceCost
		if f.done += to - from; to == end {
			f.todo, f.done = f.todo[1:], 0
		}
	}
	b.to = f.next
	return size, size < f.BlockSize
}

// advance moves on to a record that has regions left, and reports whether there is one.
func (f *fetcher) advance() bool {
	for ; len(f.todo) == 0; f.next++ {
		if f.next == len(f.names) {
			return false
		}
		name := f.names[f.next]
		if f.todo = f.Regions.On(name); len(f.todo) > 0 {
			f.record = &indexedRecord{number: f.next, id: []byte(name), regions: f.todo}
		}
	}
	return true
}

// place finds the fetches in the file, and leaves out those from the first record on that cannot be opened.
func (b *fetchedBlock) place() {
	for i := range b.fetches {
		f := &b.fetches[i]
		if b.fetcher.open(f.record); f.record.err != nil {
			b.fetches, b.pieces, b.err = b.fetches[:i], b.pieces[:i], f.record.err
			return
		}
		f.from, f.to = min(f.from, f.record.length), min(f.to, f.record.length)
		f.first, f.end = f.record.Place(f.from, f.to)
	}
}

// longestRead is the most that is read for several fetches together. It stays in the processor's cache.
const longestRead = 64 << 10

// oneRead returns how many of the fetches are best read together, and the byte at which those end.
func oneRead(fetches []fetch) (n int, end int64) {
	const near = 12 << 10 // Copying so many bytes from the page cache takes about as long as another system call.
	first, end := fetches[0].first, fetches[0].end
	for n = 1; n < len(fetches); n++ {
		if f := &fetches[n]; f.first < first || f.first > end+near || f.end > max(end, first+longestRead) || !mechanism.JoinedReads.Use() {
			break
		}
		end = max(end, fetches[n].end)
	}
	return n, end
}

func (b *fetchedBlock) Decode() {
	b.place()
	b.letters = slices.Grow(b.letters[:0], b.fetcher.BlockSize+b.fetcher.BlockSize/16)
	for done := 0; done < len(b.fetches); {
		n, end := oneRead(b.fetches[done:])
		first := b.fetches[done].first
		stored, err := b.readAt(first, end)
		for ; n > 0 && err == nil; n-- {
			f, start := &b.fetches[done], len(b.letters)
			part := stored[min(f.first-first, int64(len(stored))):min(f.end-first, int64(len(stored)))]
			if b.letters, err = f.record.AppendLetters(b.letters, part, f.from, f.to); err == nil {
				b.pieces[done].Letters = b.letters[start:]
				done++
			}
		}
		if err != nil {
			b.pieces, b.err = b.pieces[:done], err
			return
		}
	}
}

// readAt returns what the file has of its bytes [first, end), until the next call.
func (b *fetchedBlock) readAt(first, end int64) ([]byte, error) {
	b.stored = slices.Grow(b.stored[:0], max(int(end-first), longestRead))
	n, err := b.fetcher.file.ReadAt(b.stored[:end-first], first)
	if err == io.EOF {
		err = nil // The format knows what to say.
	}
	return b.stored[:n], err
}

func (b *fetchedBlock) Pieces() ([]seqfile.Piece, error) {
	rest := b.fetches
	for number := b.from; number < b.to && b.err == nil; number++ {
		for len(rest) > 0 && rest[0].record.number < number {
			rest = rest[1:]
		}
		length := int64(0)
		if len(rest) > 0 && rest[0].record.number == number {
			length = rest[0].record.length
		}
		b.fetcher.SawRecord(b.fetcher.names[number], length)
	}
	return b.pieces, b.err
}
