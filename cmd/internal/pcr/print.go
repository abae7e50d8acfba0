package pcr

import (
	"fmt"
	"io"
	"math"

	"github.com/glush/glush/cmd/internal/locate/query"
	"github.com/glush/glush/cmd/internal/locate/sheet"
	"github.com/glush/glush/matcher/motif"
	"github.com/glush/glush/matcher/pcr"
)

// A printer writes products in the format that the flags ask for.
type printer struct {
	*flags
	out     io.Writer
	pairs   []namedPair
	counts  []int64
	started bool // the header is out
	text    []byte
}

// start adds the header, once some input has proved to be sequence.
func (p *printer) start() {
	if p.started {
		return
	}
	p.started = true
	if p.fasta || p.bed || p.json {
		return
	}
	p.addFile("file")
	if p.count {
		p.text = append(p.text, "pairName\tforward\treverse\tcount\n"...)
	} else {
		p.text = append(p.text, "seqID\tpairName\tstrand\tstart\tend\tsize\tforwardMismatches\treverseMismatches\n"...)
	}
}

func (p *printer) addFile(name string) {
	if p.withFile {
		p.text = append(append(p.text, sheet.OneLine(name)...), '\t')
	}
}

func (p *printer) flush() error {
	_, err := p.out.Write(p.text)
	p.text = p.text[:0]
	return err
}

func (p *printer) print(t *template, product pcr.Product) error {
	const mostHeld = 64 << 10
	p.start()
	id, name, strand, size := string(t.part.ID()), p.pairs[product.Pair].name, " +-"[product.Strand], product.End-product.Start
	if id == "" {
		id = query.Unnamed
	}
	switch {
	case p.count:
		p.counts[product.Pair]++
	case p.fasta:
		p.addFASTA(t, id, product)
	case p.bed:
		length := int64(math.MaxInt64)
		if t.ended {
			length = t.position
		}
		for start, end := range query.Laps(product.Start, product.End, length) {
			p.addFile(t.file)
			p.text = fmt.Appendf(p.text, "%s\t%d\t%d\t%s\t%d\t%c\n", id, start, end, name, product.ForwardMismatches+product.ReverseMismatches, strand)
		}
	case p.json:
		p.text = append(p.text, '{')
		if p.withFile {
			p.text = fmt.Appendf(p.text, `"file":"%s",`, query.AppendJSONText(nil, t.file))
		}
		p.text = fmt.Appendf(p.text, `"seqID":"%s","pairName":"%s","strand":"%c","start":%d,"end":%d,"size":%d,"forwardMismatches":%d,"reverseMismatches":%d}`+"\n",
			query.AppendJSONText(nil, id), query.AppendJSONText(nil, name), strand, product.Start+1, product.End, size, product.ForwardMismatches, product.ReverseMismatches)
	default:
		p.addFile(t.file)
		p.text = fmt.Appendf(p.text, "%s\t%s\t%c\t%d\t%d\t%d\t%d\t%d\n", id, name, strand, product.Start+1, product.End, size, product.ForwardMismatches, product.ReverseMismatches)
	}
	if len(p.text) > mostHeld {
		return p.flush()
	}
	return nil
}

// addFASTA heads the letters with their own place, which --trim-primers narrows.
func (p *printer) addFASTA(t *template, id string, product pcr.Product) {
	pair, start, end := p.pairs[product.Pair], product.Start, product.End
	if p.trim {
		left, right := int64(len(pair.Forward)), int64(len(pair.Reverse))
		if product.Strand == motif.Reverse {
			left, right = right, left
		}
		start, end = start+left, max(end-right, start+left)
	}
	letters := t.letters[start-t.first : end-t.first]
	if t.ended && t.circular && start >= t.position { // Only the primer crossed the origin.
		start, end = start-t.position, end-t.position
	}
	p.text = fmt.Appendf(p.text, ">%s:%d-%d(%c) %s", id, start+1, end, " +-"[product.Strand], pair.name)
	if p.withFile {
		p.text = append(append(p.text, " file="...), sheet.OneLine(t.file)...)
	}
	p.text = motif.AppendMatched(append(p.text, '\n'), letters, motif.Hit{End: len(letters), Strand: product.Strand})
	p.text = append(p.text, '\n')
}

// endFile takes and returns the outcome of reading a file.
func (p *printer) endFile(name string, err error) error {
	if err == nil {
		p.start()
	}
	if p.count && p.withFile {
		if err == nil {
			p.addCounts(name)
		}
		clear(p.counts)
	}
	if flushErr := p.flush(); flushErr != nil {
		return flushErr
	}
	return err
}

func (p *printer) addCounts(file string) {
	for i, pair := range p.pairs {
		p.addFile(file)
		p.text = fmt.Appendf(p.text, "%s\t%s\t%s\t%d\n", pair.name, pair.Forward, pair.Reverse, p.counts[i])
	}
}

// finish ends the output. The console remembers a failure to write.
func (p *printer) finish() {
	if p.count && p.started && !p.withFile {
		p.addCounts("")
		p.flush()
	}
}
