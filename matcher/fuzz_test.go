package matcher

import (
	"regexp"
	"testing"

	"github.com/glush/glush/internal/randpat"
)

// fuzz runs check on the patterns that regexp takes. Choice picks the way, the
// semantics and whatever else check wants.
func fuzz(f *testing.F, check func(t *testing.T, re *Regexp, std *regexp.Regexp, text []byte, choice int)) {
	for seed := range uint64(40) {
		src := randpat.New(seed)
		f.Add(src.Pattern(3), src.Text(30), uint16(src.Uint32()))
	}
	f.Fuzz(func(t *testing.T, expr string, text []byte, choice uint16) {
		if len(expr) > 100 || len(text) > 1000 {
			return // regexp itself would be the slow part
		}
		std, want := regexp.Compile(expr)
		_, err := Compile(expr)
		if same(t, "error", Query{Any: []string{expr}}, nil, err, want); err != nil || want != nil {
			return
		}
		re := ways[int(choice)%len(ways)].compile(t, Options{}, expr)
		if len(re.pattern().Parsed().Program().Nodes) > 500 {
			return
		}
		if choice&0x8000 != 0 {
			re.Longest()
			std.Longest()
		}
		check(t, re, std, text, int(choice)/len(ways))
	})
}

func FuzzMatch(f *testing.F) {
	fuzz(f, func(t *testing.T, re *Regexp, std *regexp.Regexp, text []byte, _ int) { checkMatch(t, re, std, text) })
}

func FuzzSubmatch(f *testing.F) {
	fuzz(f, func(t *testing.T, re *Regexp, std *regexp.Regexp, text []byte, _ int) {
		checkSubmatch(t, re, std, text)
	})
}

func FuzzScanner(f *testing.F) {
	fuzz(f, func(t *testing.T, re *Regexp, std *regexp.Regexp, text []byte, choice int) {
		cut := func() int { return 1 + choice%7 }
		checkScanner(t, re, std, text, MaxMatchSize, cut)
		checkScanner(t, re, std, text, 1+choice%23, cut)
	})
}
