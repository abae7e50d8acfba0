package mates

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/glush/glush/corpus/fastx"
	"github.com/glush/glush/internal/randseq"
	"github.com/glush/glush/internal/seqfile/seqtest"
)

func markN(_ int, b *fastx.Batch, marks []bool) {
	for i, p := range b.Parts {
		marks[i] = bytes.Contains(b.Text[p.From:p.To], []byte("N"))
	}
}

// scan returns the pairs of which either read has an N.
func scan(first, second string, opts fastx.Options) (kept [2]string, err error) {
	err = Scan([2]io.Reader{strings.NewReader(first), strings.NewReader(second)}, opts, [2]Marker{markN, markN}, func(a, b *Read) error {
		if a.Marked || b.Marked {
			kept[0], kept[1] = kept[0]+string(a.Text), kept[1]+string(b.Text)
		}
		return nil
	})
	return kept, err
}

func TestPairsStayInStepHoweverTheyAreCut(t *testing.T) {
	for round := range 300 {
		r := randseq.New(round)
		var files, want [2]string
		var decoded []seqtest.Record
		suffixes, asBAM := strings.Split(r.Of("/1,/2", ",", " 1:N, 2:N", ".1,.2"), ","), r.OneIn(4)
		for n := range r.IntN(20) {
			var texts [2]string
			marked := false
			for i := range texts {
				name, letters := fmt.Sprint("r", n, suffixes[i]), r.Letters(r.Of("ACGT", "ACGT", "ACGTACGTACGTN"), 1+r.IntN(1<<r.IntN(9)))
				texts[i] = r.Of(r.FASTA(name, letters), "@"+name+"\n"+letters+"\n+\n"+strings.Repeat("@", len(letters))+"\n")
				if asBAM && i == 1 {
					texts[i], decoded = ">"+name+"\n"+letters+"\n", append(decoded, seqtest.Record{Name: name, Letters: letters})
				}
				files[i], marked = files[i]+texts[i], marked || strings.Contains(letters, "N")
			}
			if marked {
				want[0], want[1] = want[0]+texts[0], want[1]+texts[1]
			}
		}
		if asBAM {
			files[1] = seqtest.BAM(decoded...)
		}
		opts := fastx.Options{Overlap: r.IntN(10), Workers: r.IntN(4), BlockSize: 1 + r.IntN(1<<r.IntN(12))}
		if got, err := scan(files[0], files[1], opts); err != nil || got != want {
			t.Fatalf("round %d: %q gives %q, %v", round, files, got, err)
		}
	}
}

func TestFilesThatDisagreeAreAnError(t *testing.T) {
	many := strings.Repeat(">x\nA\n", 1000)
	for _, c := range []struct {
		first, second string
		file          int
		want          string
	}{
		{">a\nA\n>b\nA\n" + many, ">a\nA\n>c\nA\n" + many, 1, `read 2 is "c", but its mate is "b"`},
		{">r1\nA\n", ">r2\nA\n", 1, "out of step"},
		{">x\nA\n", many, 0, "it ends after 1 reads"},
		{many, "", 1, "it ends after 0 reads"},
		{"@x\nA\n+\n", many, 0, "truncated"},
	} {
		_, err := scan(c.first, c.second, fastx.Options{Workers: 2, BlockSize: 20})
		if fault, ok := errors.AsType[*Error](err); !ok || fault.File != c.file || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.20q and %.20q give %#v (%v)", c.first, c.second, err, err)
		}
	}
}
