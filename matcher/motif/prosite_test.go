package motif

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var prositeSamples = []struct{ pattern, text, want string }{
	{"N-{P}-[ST]-{P}.", "MNNSSANPSA", "2:NNSS 3:NSSA"},
	{"N{P}[ST]{P}", "mnnssa", "2:nnss 3:nssa"},
	{"C-x(2,4)-C", "CACAACAAC", "1:CACAAC 6:CAAC"}, // 3:CAAC lies within the first
	{"A(1,3)", "AAAA", "1:AAA 2:AAA"},
	{"<M-x", "MMMA\nMK", "1:MM 6:MK"},
	{"[KRHQSA]-[DENQ]-E-L>.", "KDELKDEL\nKDELA", "5:KDEL"},
	{"F-L-[G>]", "FLGFLAFL", "1:FLG 7:FL"},
	{"B - x(0) - U", "DUBUEUNT", "1:DU 3:BU"},
	{"K-{x}", "KK", ""},
	{"S-K-L>", "SKL*\nSKL*A\nSKL**\nASKL*", "1:SKL 19:SKL"},
	{"F-L-[G>]", "FL*", "1:FL"},
	{"[<M]-K-L", "KLAKLMKL\nAKL", "1:KL 6:MKL"},
	{"[M<]-K", "KKK", "1:K"},
	{"<{C}*>", "MKL\nMCK\nAA*", "1:MKL 9:AA"},
	{"A-x*-C", "KAACKCK", "2:AACKC"},
}

func TestPrositePatterns(t *testing.T) {
	for _, c := range prositeSamples {
		var got []string
		for _, h := range mustCompile(t, []string{c.pattern}, Options{Syntax: Prosite}).NewSearcher().Find([]byte(c.text)) {
			got = append(got, fmt.Sprintf("%d:%s", h.Start+1, c.text[h.Start:h.End]))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s in %q: got %v, want %s", c.pattern, c.text, got, c.want)
		}
	}
}

func TestPrositeErrorsPointAtTheFault(t *testing.T) {
	for pattern, offset := range map[string]int{"A--C": 2, "A-[ST": 4, "A-[]": 3, "x(3,2)": 5, "x(1001)": 2, "A-": 1, "A>-C": 2, "A-<C": 2, "A-é": 2} {
		_, err := Compile([]string{pattern}, Options{Syntax: Prosite})
		if fault, ok := errors.AsType[*Error](err); !ok || fault.Offset != offset {
			t.Errorf("%s: %#v, want offset %d", pattern, err, offset)
		}
	}
}

// plainProsite is the part of the syntax that replacing signs turns into a regular expression.
var plainProsite = regexp.MustCompile(`^<?(?:(?:[AC-IK-NP-TVWYx]|\[<?[AC-IK-NP-TVWY]+>?\]|\{[AC-IK-NP-TVWY]+\})(?:\(\d(?:,\d)?\)|\*)?-?)+>?$`)

// checkProsite checks that pieces give the hits of the whole, and that a plain
// pattern gives the hits of regexp tried at every start.
func checkProsite(t *testing.T, set *Set, pattern, text string) {
	got := set.NewSearcher().Find([]byte(text))
	if pieces, _ := findInPieces(seeded(1), set, text, min(set.Overlap(), 20+len(text)/4)); !slices.Equal(pieces, got) {
		t.Fatalf("%s in %s: in pieces %v, whole %v", pattern, text, pieces, got)
	}
	if !plainProsite.MatchString(pattern) {
		return
	}
	source := strings.NewReplacer("-", "", "[<", "(?:(?:^)|[", "<", "^", ">]", "]|$)", ">", "$", "x", "[A-Z]", "[", "(?:[", "]", "])", "{", "[^*", "}", "]", "(", "{", ")", "}").Replace(pattern)
	source = regexp.MustCompile(`\(\?:\^\)\|(\[\w+\])`).ReplaceAllString(source, "$1|^") // The letter goes first.
	var want []Hit
	reached := 0
	for start, end := range matchesAtEveryStart(source, strings.TrimSuffix(text, "*")) {
		if end > reached || set.opts.Overlapping {
			want, reached = append(want, Hit{Start: start, End: end, Strand: Forward}), end
		}
	}
	if !slices.Equal(got, want) {
		t.Fatalf("%s in %s: got %v, want %v", pattern, text, got, want)
	}
}

func TestPrositeAgreesWithRegexp(t *testing.T) {
	r := seeded(5)
	for range 1000 {
		var elements []string
		for range 1 + r.IntN(4) {
			elements = append(elements, r.Of("A", "C", "x", "[AK]", "{C}", "[<A]", "[K>]")+r.Of("", "", "", "(2)", "(0,2)", "*"))
		}
		pattern := r.Of("", "", "<") + strings.Join(elements, "-") + r.Of("", "", ">")
		set := mustCompile(t, []string{pattern}, Options{Syntax: Prosite, Overlapping: r.OneIn(4)})
		checkProsite(t, set, pattern, r.Letters(r.Of("ACK", "AACCKKL*"), r.IntN(1<<r.IntN(9)))+r.Of("", "*"))
	}
}

// FuzzProsite checks that no pattern panics, and what checkProsite does.
func FuzzProsite(f *testing.F) {
	for _, c := range prositeSamples {
		f.Add(c.pattern, c.text)
	}
	f.Add("W-x(1,3)-C-{A}-H-[DE](2)", "WAACCHDEWWCCCHEEKKKKKKKKKKKKKKKKKKKWACAHDD")
	f.Fuzz(func(t *testing.T, pattern, text string) {
		if len(pattern) > 100 || len(text) > 1000 {
			return
		}
		set, err := Compile([]string{pattern}, Options{Syntax: Prosite})
		if err != nil {
			if fault, ok := errors.AsType[*Error](err); !ok || fault.Offset >= len(pattern) {
				t.Fatalf("%#v", err)
			}
			return
		}
		checkProsite(t, set, pattern, strings.Map(func(r rune) rune {
			if r == '*' {
				return r
			}
			return 'A' + (r+26-'A'%26)%26
		}, text))
	})
}
