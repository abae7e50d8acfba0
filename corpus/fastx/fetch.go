package fastx

import (
	"io"
	"slices"

	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/internal/seqfile"
)

// A fetcher reads regions through an index. Its blocks open their records and fetch their letters side by side.
type fetcher struct {
	Options
	file    io.ReaderAt
	records *indexedRecords

	next int   // the first of records that no block has begun
	todo queue // the regions of the one before that are yet to be finished
	done int64 // letters of the first, which earlier blocks have
}

func newFetcher(file io.ReaderAt, index seqfile.Index, opts Options) *fetcher {
	return &fetcher{Options: opts, file: file, records: newIndexedRecords(index, opts.Regions, opts.Workers)}
}

func (f *fetcher) NewBlock() seqfile.Block { return &fetchedBlock{fetcher: f} }

type fetchedBlock struct {
	fetcher *fetcher
	last    bool
	pieces  []seqfile.Piece
	fetches []fetch // one for each piece
	err     error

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
	for size < f.BlockSize && f.advance() {
		record, region, room := &f.records.list[f.next-1], f.todo.stretches[0], int64(f.BlockSize-size)
		from, end := region.start+f.done, region.end
		if end-from > room && size > 0 {
			break
		} else if end-from > room { // Then it matters whether the record has all those letters.
			f.records.open(record)
			end = min(end, max(from, record.length))
		}
		to := from + min(room, end-from)
		b.fetches = append(b.fetches, fetch{record: record, from: from, to: to})
		b.pieces = append(b.pieces, seqfile.Piece{Header: record.id, Last: to == end, Region: f.todo.indexes[0]})
		size += int(to-from) + pieceCost
		if f.done += to - from; to == end {
			f.todo.pop()
			f.done = 0
		}
	}
	b.last = !f.advance()
	return size, b.last
}

// advance moves on to a record that has regions left, and reports whether there is one.
func (f *fetcher) advance() bool {
	if f.todo.isEmpty() && f.next < len(f.records.list) {
		f.todo = f.records.list[f.next].regions
		f.next++
	}
	return !f.todo.isEmpty()
}

// place finds the fetches in the file, and leaves out those from the first record on that cannot be opened.
func (b *fetchedBlock) place() {
	for i := range b.fetches {
		f := &b.fetches[i]
		if i == 0 || f.record != b.fetches[i-1].record {
			b.fetcher.records.open(f.record)
		}
		if f.record.err != nil {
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
	if b.last && b.err == nil {
		b.fetcher.records.tell(b.fetcher.SawRecord)
	}
	return b.pieces, b.err
}
