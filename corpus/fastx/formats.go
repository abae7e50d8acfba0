package fastx

import (
	"errors"
	"fmt"

	"github.com/glush/glush/internal/seqfile"
	"github.com/glush/glush/internal/seqfile/flatfile"
	"github.com/glush/glush/internal/seqfile/sam"
	"github.com/glush/glush/internal/seqfile/twobit"
	"github.com/glush/glush/internal/simd/bytescan"
)

// newBlocks returns what makes the blocks of an input, in whichever format it is, and what ends their use.
func newBlocks(in *intake, opts Options) (newBlock func() block, release func()) {
	file, format := in.unreadFile(), seqfile.Other
	if opts.Resume == nil {
		format = in.detect()
	}
	if opts.Regions == nil {
		return in.blocks(format, opts), func() {}
	}
	reader, release := newRegionReader(in, file, format, opts)
	a := &assembler{cutter: cutter{Options: opts}, decoded: true, mayHaveGaps: format != seqfile.TwoBit}
	return a.blocksOf(reader), release
}

// blocks returns what makes the blocks of whole records.
func (in *intake) blocks(format seqfile.Format, opts Options) func() block {
	a := &assembler{cutter: cutter{Options: opts, size: in.total}, decoded: true}
	var reader seqfile.Reader
	switch format {
	case seqfile.GenBank, seqfile.EMBL:
		reader, a.decoded, a.mayHaveGaps = flatfile.NewReader(in, format, opts.BlockSize), false, true
	case seqfile.TwoBit:
		reader = twobit.NewReader(in, opts.BlockSize)
	case seqfile.SAM:
		reader = sam.NewSAMReader(in, opts.BlockSize)
	case seqfile.BAM:
		reader = sam.NewBAMReader(in, opts.BlockSize)
	default:
		p := newParser(opts)
		p.size = in.total
		return func() block { return &textBlock{in: in, parser: p} }
	}
	return a.blocksOf(reader)
}

func (a *assembler) blocksOf(reader seqfile.Reader) func() block {
	return func() block { return &decodedBlock{Block: reader.NewBlock(), assembler: a} }
}

// A decodedBlock is a block of a format other than FASTA and FASTQ.
type decodedBlock struct {
	seqfile.Block
	assembler *assembler
	size      int
}

func (d *decodedBlock) claim() (last bool) {
	d.size, last = d.Read()
	return last
}

func (d *decodedBlock) prepare(*Batch) { d.Decode() }

func (d *decodedBlock) fill(b *Batch) error {
	a := d.assembler
	b.Text, b.Parts, b.Bytes = b.Text[:0], b.Parts[:0], d.size
	b.decoded, b.continued = a.decoded, a.open
	if a.err == nil {
		a.batch = b
		a.err = a.assemble(d.Pieces())
	}
	b.Gapped = a.gapped
	return a.err
}

// An assembler turns the pieces of records into batches.
type assembler struct {
	cutter
	decoded     bool // as in Batch
	mayHaveGaps bool
	err         error
}

// assemble fills the batch. fault is what follows the pieces in the input, if not nil.
func (a *assembler) assemble(pieces []seqfile.Piece, fault error) error {
	a.takeCarry()
	b, room := a.batch, 0
	for i := range pieces {
		room += len(pieces[i].Letters) + 1
	}
	b.Text = a.grow(b.Text, room)
	var raw []byte
	for i := range pieces {
		p := &pieces[i]
		if !a.open {
			a.begin()
		}
		if a.mayHaveGaps && !a.gapped {
			a.gapped = bytescan.Span(p.Letters, ungappedBytes()) < len(p.Letters)
		}
		a.header, a.headerKept, raw = p.Header, false, p.Raw
		a.circular, a.protein, a.region = p.Circular, p.Protein, p.Region
		b.Text = append(b.Text, p.Letters...)
		if p.Last {
			a.end(raw)
		}
	}
	if fault == nil && a.open && a.interrupt(raw) != nil {
		fault = fmt.Errorf("record %.80q is too long for this search: %w", a.header, ErrTooLong)
	}
	if fault != nil {
		a.abandon()
	}
	if inText, ok := errors.AsType[*seqfile.LineError](fault); ok {
		return &Error{inText.Line, inText.Err}
	}
	return fault
}
