package pcr

import (
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/corpus/fastx"
	"github.com/glush/glush/matcher/motif"
	"github.com/glush/glush/matcher/pcr"
)

// blockSize is that of fastx.Options. Tests lower it.
var blockSize = 0

// A reaction is one run of the command. Workers find the sites of each batch, and
// they are paired and printed in order.
type reaction struct {
	*flags
	set       *pcr.Set
	console   *cli.Console
	searchers []*pcr.Searcher
	printer   printer

	warnedOfGaps    bool
	bytes, products int64
}

func newReaction(f *flags, pairs []namedPair, console *cli.Console) (*reaction, error) {
	primers := make([]pcr.Pair, len(pairs))
	for i, p := range pairs {
		primers[i] = p.Pair
	}
	set, err := pcr.Compile(primers, f.search)
	if errors.Is(err, motif.ErrDistance) {
		return nil, fmt.Errorf("%w; lower -m", err)
	} else if err != nil {
		return nil, err
	}
	r := &reaction{flags: f, set: set, console: console, searchers: make([]*pcr.Searcher, f.Threads())}
	r.printer = printer{flags: f, out: console, pairs: pairs, counts: make([]int64, len(pairs))}
	return r, nil
}

// amplify prints the products of a file.
func (r *reaction) amplify(name string, in io.Reader) error {
	opts := fastx.Options{Overlap: r.set.Overlap(), Circular: r.search.Circular, Workers: len(r.searchers), BlockSize: blockSize}
	pairer, t := r.set.NewPairer(), &template{file: name, reach: r.search.MaxSize, circular: r.search.Circular}
	err := fastx.Scan(in, opts, r.findSites, func(b *fastx.Batch, sites *[]motif.Hit) error {
		r.bytes += int64(b.Bytes)
		if b.Gapped && !r.warnedOfGaps {
			r.warnedOfGaps = true
			r.console.Warnf("%s: warning: the sequence has alignment gaps (- or .), which no primer crosses, and which count in sizes", name)
		}
		return r.pair(b, *sites, pairer, t)
	})
	return r.printer.endFile(name, err)
}

func (r *reaction) findSites(worker int, b *fastx.Batch, sites *[]motif.Hit) {
	if r.searchers[worker] == nil {
		r.searchers[worker] = r.set.NewSearcher()
	}
	*sites = append((*sites)[:0], r.searchers[worker].Sites(b.Text)...)
}

func (r *reaction) pair(b *fastx.Batch, sites []motif.Hit, pairer *pcr.Pairer, t *template) error {
	for i := range b.Parts {
		p := &b.Parts[i]
		for ; len(sites) > 0 && sites[0].Start < p.To; sites = sites[1:] {
			if sites[0].Start >= p.From {
				pairer.Add(sites[0], p.Position(sites[0].Start))
			}
		}
		if p.From == p.To && !p.Last {
			continue
		}
		t.advance(p, b.Text[p.From:p.To], r.fasta)
		var products iter.Seq[pcr.Product]
		if p.Last {
			products = pairer.End(t.position)
		} else {
			products = pairer.Settle(t.position)
		}
		for product := range products {
			r.products++
			if err := r.printer.print(t, product); err != nil {
				return err
			}
		}
	}
	return r.printer.flush()
}

// A template is the record being read.
type template struct {
	file     string
	reach    int64 // the size of the longest product
	circular bool

	part     *fastx.Part // the latest
	position int64       // after it
	ended    bool        // it was the last

	// Kept only if products are printed as letters.
	letters []byte // from the place first on; after the last, a circle has origin again
	first   int64
	origin  []byte // the first letters
}

// advance moves on by the next part, which owns the given letters.
func (t *template) advance(p *fastx.Part, letters []byte, keep bool) {
	if t.ended {
		t.position, t.first, t.letters, t.origin = 0, 0, t.letters[:0], t.origin[:0]
	}
	if keep {
		// Dropping letters only once they are the greater half keeps the copying linear.
		if unused := t.position - t.reach - t.first; unused > int64(len(t.letters)/2) {
			t.letters, t.first = append(t.letters[:0], t.letters[unused:]...), t.first+unused
		}
		t.letters = append(t.letters, letters...)
	}
	if keep && t.circular {
		t.origin = append(t.origin, letters[:min(int64(len(letters)), t.reach-int64(len(t.origin)))]...)
		if p.Last {
			t.letters = append(t.letters, t.origin...)
		}
	}
	t.part, t.position, t.ended = p, t.position+int64(len(letters)), p.Last
}
