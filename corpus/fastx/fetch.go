package fastx

import (
	"slices"

	"github.com/glush/glush/internal/mechanism"
	"github.com/glush/glush/internal/pread"
	"github.com/glush/glush/internal/seqfile"
)

// A fetcher reads regions through an index. Its blocks open their records and fetch their letters side by side.
type fetcher struct {
	Options
	file    *pread.Sampler
	start   int64 // of the input, in the file
	records *indexedRecords

	next int   // the first of records that no block has begun
	todo queue // the regions of the one before that are yet to be finished
	done int64 // letters of the first, which earlier blocks have
}

func newFetcher(file *plainFile, index seqfile.Index, opts Options) *fetcher {
	return &fetcher{Options: opts, file: pread.NewSampler(file.File), start: file.start, records: newIndexedRecords(index, opts.Regions, opts.Workers)}
}

func (f *fetcher) NewBlock() seqfile.Block { return &fetchedBlock{fetcher: f} }

type fetchedBlock struct {
	fetcher *fetcher
	last    bool
	pieces  []seqfile.Piece
	fetches []fetch // one for each piece
	err     error

	reads           []pread.Part
	served          []int // by read: the fetches, from the first of the block, that it and those before it serve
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
			break // The next block has more room.
		}
		if end-from > room {
			// The region must be cut, so it matters whether the record has all those letters.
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
		if b.fetcher.records.open(f.record); f.record.err != nil {
			b.fetches, b.pieces, b.err = b.fetches[:i], b.pieces[:i], f.record.err
			return
		}
		f.from, f.to = min(f.from, f.record.length), min(f.to, f.record.length)
		first, end := f.record.Place(f.from, f.to)
		f.first, f.end = b.fetcher.start+first, b.fetcher.start+end
	}
}

// Sizes in bytes, which keep what has been read in the processor's cache.
const (
	longestRead = 64 << 10 // for several fetches together
	fullBatch   = 32 << 10 // no further read joins so much
)

// oneRead returns how many of the fetches are best read together, and the byte at which those end. They may be near bytes apart.
func oneRead(fetches []fetch, near int64) (n int, end int64) {
	first, end := fetches[0].first, fetches[0].end
	for n = 1; n < len(fetches); n++ {
		if f := &fetches[n]; f.first < first || f.first > end+near || f.end > max(end, first+longestRead) || !mechanism.JoinedReads.Use() {
			break
		}
		end = max(end, fetches[n].end)
	}
	return n, end
}

// planReads sets b.reads to those for the next fetches, after so many.
func (b *fetchedBlock) planReads(done int) {
	b.reads, b.served, b.stored = b.reads[:0], b.served[:0], slices.Grow(b.stored[:0], fullBatch+longestRead)
	for near := b.fetcher.file.Near(); done < len(b.fetches) && len(b.reads) < pread.MostParts && len(b.stored) < fullBatch; {
		n, end := oneRead(b.fetches[done:], near)
		first, used := b.fetches[done].first, len(b.stored)
		b.stored = slices.Grow(b.stored, int(end-first))[:used+int(end-first)]
		done += n
		b.reads, b.served = append(b.reads, pread.Part{Offset: first, Data: b.stored[used:]}), append(b.served, done)
	}
}

func (b *fetchedBlock) Decode() {
	b.place()
	b.letters = slices.Grow(b.letters[:0], b.fetcher.BlockSize+b.fetcher.BlockSize/16)
	if done, err := b.fetchAll(); err != nil {
		b.pieces, b.err = b.pieces[:done], err
	}
}

// fetchAll gives the pieces their letters. It returns how many came before an error.
func (b *fetchedBlock) fetchAll() (done int, err error) {
	for done < len(b.fetches) {
		b.planReads(done)
		n, readErr := b.fetcher.file.ReadParts(b.reads)
		for i, read := range b.reads[:n] {
			// Where the file has ended, the format knows what to say.
			within := func(offset int64) int64 { return min(offset-read.Offset, int64(len(read.Data))) }
			for ; done < b.served[i]; done++ {
				f, start := &b.fetches[done], len(b.letters)
				if b.letters, err = f.record.AppendLetters(b.letters, read.Data[within(f.first):within(f.end)], f.from, f.to); err != nil {
					return done, err
				}
				b.pieces[done].Letters = b.letters[start:]
			}
		}
		if readErr != nil {
			return done, readErr
		}
	}
	return done, nil
}

func (b *fetchedBlock) Pieces() ([]seqfile.Piece, error) {
	if n := len(b.fetches); n > 0 {
		b.fetcher.records.closeBefore(b.fetches[n-1].record)
	}
	if b.last && b.err == nil {
		b.fetcher.records.tell(b.fetcher.SawRecord)
	}
	return b.pieces, b.err
}
