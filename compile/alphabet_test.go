package compile

import (
	"bytes"
	"regexp/syntax"
	"testing"
	"unicode/utf8"

	"github.com/glush/glush/internal/randpat"
)

func TestAClassStandsForEachOfItsCharacters(t *testing.T) {
	for seed := range uint64(2000) {
		src := randpat.New(seed)
		o := Options{Unicode: seed&1 != 0, CRLF: seed&2 != 0, Lines: seed&4 != 0, Bytes: seed&24 == 0, Terminator: '\n'}
		expr := src.Pattern(3)
		tree, err := Parse(expr, o)
		if err != nil {
			continue
		}
		p := New([]*syntax.Regexp{tree}, o)
		a := NewAlphabet(p)
		text := append(src.Text(20), string(src.Int32N(0x20000))...)
		for at := 0; at < len(text); {
			r, width, kind := o.Char(text, at)
			class, forward := a.Decode(text, at)
			back, backward := a.DecodeLast(text, at+width)
			if forward != width || backward != width || back != class || a.Classes[class].Kind != p.Alike(kind) || o.KindBefore(text, at+width) != kind {
				t.Fatalf("%#q %+v: %q at %d is class %d or %d, of width %d or %d", expr, o, text, at, class, back, forward, backward)
			}
			for i := range p.Sets {
				if p.Sets[i].Has(r) != p.Sets[i].Has(a.Classes[class].Sample) {
					t.Fatalf("%#q: set %d tells %q from %q", expr, i, r, a.Classes[class].Sample)
				}
			}
			at += width
		}
	}
}

func TestClassifyAgreesWithDecode(t *testing.T) {
	o := Options{Unicode: true, CRLF: true}
	a := NewAlphabet(New([]*syntax.Regexp{must(Parse(`(?m)\w世😀.$`, o))}, o))
	src, taken := randpat.New(1), 0
	for range 50_000 {
		text := append(src.Text(6), string(src.Int32N(0x11000))...)
		if text = append(text, src.Text(3)...); src.IntN(3) == 0 {
			text[src.IntN(len(text))] = byte(src.Uint32())
		}
		got := make([]byte, 1+src.IntN(len(text)))
		if _, ok := a.Classify(got, text, 0); !ok {
			if utf8.Valid(text) && a.pairs.Load() != nil {
				t.Fatalf("declined %q", text)
			}
			continue
		}
		var want []byte
		for len(want) < len(got) {
			class, width := a.Decode(text, len(want))
			want = append(append(want, byte(class)), bytes.Repeat([]byte{Skip}, width-1)...)
		}
		if !bytes.HasPrefix(want, got) || len(want) < len(text) && !utf8.RuneStart(text[len(want)]) {
			t.Fatalf("%q: got %v, want %v", text, got, want)
		}
		taken++
	}
	if taken < 10_000 {
		t.Errorf("only %d texts were classified", taken)
	}
}

func TestPositionsCountCharactersNotBytes(t *testing.T) {
	p := New([]*syntax.Regexp{must(Parse(`\pL{100}`, Options{}))}, Options{})
	if positions, classes := len(p.Positions()), len(NewAlphabet(p).Classes)-FirstClass; positions != 100 || classes != 2 {
		t.Errorf("%d positions and %d classes", positions, classes)
	}
}
