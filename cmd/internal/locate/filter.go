package locate

import (
	"fmt"
	"io"
	"os"

	"github.com/glush/glush/cmd/internal/locate/query"
	"github.com/glush/glush/corpus/fastx"
)

// maxHeld is how much of an undecided record stays in memory. Tests lower it.
var maxHeld = 16 << 20

// A RecordFilter prints the records that have a hit, or those that have none.
type RecordFilter struct {
	out     io.Writer
	invert  bool
	printed int64 // records

	// The record that the last batch ended in. It is held until its end, so that
	// a broken one is not printed, unless it is both long and known to be wanted.
	hit     bool
	held    []byte
	spilled *os.File // what came before held
	last    byte

	ready     []byte // output of this batch
	converted []byte // a part whose own format is no text
}

// NewRecordFilter returns a filter that writes to out.
func NewRecordFilter(out io.Writer, invert bool) *RecordFilter {
	return &RecordFilter{out: out, invert: invert}
}

// Printed returns the number of records that have been printed.
func (f *RecordFilter) Printed() int64 { return f.printed }

// Deliver takes the next batch of an input, with its hits.
func (f *RecordFilter) Deliver(b *fastx.Batch, hits []query.Hit) error {
	for i := range b.Parts {
		for ; len(hits) > 0 && hits[0].Part == i; hits = hits[1:] {
			f.hit = true
		}
		text := b.Parts[i].Raw
		if len(text) == 0 {
			f.converted = b.AppendRecord(f.converted[:0], i)
			text = f.converted
		}
		if err := f.add(text, b.Parts[i].Last); err != nil {
			return err
		}
	}
	_, err := f.out.Write(f.ready)
	f.ready = f.ready[:0]
	return err
}

// add takes the next part of a record, which may end it.
func (f *RecordFilter) add(text []byte, ends bool) error {
	if len(text) > 0 {
		f.last = text[len(text)-1]
	}
	wanted := f.hit != f.invert
	switch {
	case !wanted && (ends || f.hit):
		f.held = f.held[:0]
	case ends || wanted && f.hit && len(f.held) >= maxHeld:
		// A record that has earlier parts is the first of its batch, so ready is still empty.
		if err := f.printHeld(); err != nil {
			return err
		}
		if f.ready = append(f.ready, text...); !ends {
			break
		}
		if f.printed++; f.last != '\n' && f.last != '\r' {
			f.ready = append(f.ready, '\n')
		}
	case len(f.held) >= maxHeld:
		if err := f.spill(); err != nil {
			return fmt.Errorf("holding a long record for --filter in a temporary file: %w", err)
		}
		fallthrough
	default:
		f.held = append(f.held, text...)
	}
	if ends {
		f.Reset()
	}
	return nil
}

func (f *RecordFilter) spill() (err error) {
	if f.spilled == nil {
		if f.spilled, err = os.CreateTemp("", "glush-record-"); err != nil {
			return err
		}
		os.Remove(f.spilled.Name()) // so that no interrupt leaves it; on Windows, dropSpilled does it
	}
	_, err = f.spilled.Write(f.held)
	f.held = f.held[:0]
	return err
}

func (f *RecordFilter) printHeld() error {
	if f.spilled != nil {
		defer f.dropSpilled()
		if _, err := io.Copy(f.out, io.NewSectionReader(f.spilled, 0, 1<<62)); err != nil {
			return err
		}
	}
	if len(f.held) == 0 {
		return nil
	}
	_, err := f.out.Write(f.held)
	f.held = f.held[:0]
	return err
}

func (f *RecordFilter) dropSpilled() {
	if f.spilled != nil {
		f.spilled.Close()
		os.Remove(f.spilled.Name())
		f.spilled = nil
	}
}

// Reset forgets the current record.
func (f *RecordFilter) Reset() {
	f.hit, f.held = false, f.held[:0]
	f.dropSpilled()
}
