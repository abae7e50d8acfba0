package matcher

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/glush/glush/internal/race"
	"github.com/glush/glush/internal/randpat"
)

func signature(f reflect.Type) string { return strings.ReplaceAll(f.String(), "matcher.", "regexp.") }

func TestEveryMethodOfRegexpIsHere(t *testing.T) {
	for want := range reflect.TypeFor[*regexp.Regexp]().Methods() {
		got, ok := reflect.TypeFor[*Regexp]().MethodByName(want.Name)
		if !ok || signature(got.Type) != signature(want.Type) {
			t.Errorf("%s is %v, want %v", want.Name, got.Type, want.Type)
		}
	}
}

func TestEveryFunctionOfRegexpIsHere(t *testing.T) {
	pairs := map[string][2]any{
		"Compile": {Compile, regexp.Compile}, "CompilePOSIX": {CompilePOSIX, regexp.CompilePOSIX},
		"MustCompile": {MustCompile, regexp.MustCompile}, "MustCompilePOSIX": {MustCompilePOSIX, regexp.MustCompilePOSIX},
		"Match": {Match, regexp.Match}, "MatchString": {MatchString, regexp.MatchString},
		"MatchReader": {MatchReader, regexp.MatchReader}, "QuoteMeta": {QuoteMeta, regexp.QuoteMeta},
	}
	for name, pair := range pairs {
		if got, want := signature(reflect.TypeOf(pair[0])), signature(reflect.TypeOf(pair[1])); got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
	source, err := parser.ParseFile(token.NewFileSet(), filepath.Join(build.Default.GOROOT, "src", "regexp", "regexp.go"), nil, 0)
	if err != nil {
		t.Skip(err)
	}
	for _, decl := range source.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && f.Recv == nil && f.Name.IsExported() && pairs[f.Name.Name][0] == nil {
			t.Errorf("%s is missing", f.Name)
		}
	}
}

func TestErrorsAndPanicsAreThoseOfRegexp(t *testing.T) {
	recovered := func(f func()) (v any) {
		defer func() { v = recover() }()
		f()
		return nil
	}
	for _, expr := range []string{`(`, "a`)", `a**`, `\1`, `(?=a)`, `[b-a]`, `x{1001}`, "\xff", `(?P<n>a)(?P<n`, `\pZz\p{Nope}`, strings.Repeat("a", 2000) + "\xff"} {
		_, got := Compile(expr)
		_, want := regexp.Compile(expr)
		same(t, "Compile", Query{Any: []string{expr}}, nil, got, want)
		_, got = MatchString(expr, "")
		same(t, "MatchString", Query{Any: []string{expr}}, nil, got, want)
		same(t, "MustCompile", Query{}, nil, recovered(func() { MustCompile(expr) }), recovered(func() { regexp.MustCompile(expr) }))
		same(t, "MustCompilePOSIX", Query{}, nil, recovered(func() { MustCompilePOSIX(expr) }), recovered(func() { regexp.MustCompilePOSIX(expr) }))
	}
	for b := range 256 {
		s := string([]byte{'a', byte(b)})
		same(t, "QuoteMeta", Query{}, []byte(s), QuoteMeta(s), regexp.QuoteMeta(s))
	}
}

func TestPatternErrorSaysWhichAndWhere(t *testing.T) {
	_, err := CompileLines(Query{Any: []string{"a"}, None: []string{"b", "cd**"}}, Options{})
	if e, ok := err.(*PatternError); !ok || e.Index != 2 || e.Pattern != "cd**" || e.Offset < 2 {
		t.Errorf("got %#v", err)
	}
	if _, err := CompileWith("a", Options{Dialect: 9}); err == nil {
		t.Error("dialect 9 was taken")
	}
}

func TestTextMarshallingAndCopy(t *testing.T) {
	var config struct{ Rule *Regexp }
	if err := json.Unmarshal([]byte(`{"Rule":"a+?"}`), &config); err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(config.Rule, MustCompile("a+?")) {
		t.Error("the pattern that was read differs from one compiled")
	}
	longest := config.Rule.Copy()
	longest.Longest()
	out, _ := json.Marshal(config)
	if got := fmt.Sprintf("%s %s %s", out, config.Rule.FindString("aa"), longest.FindString("aa")); got != `{"Rule":"a+?"} a aa` {
		t.Error(got)
	}
}

func TestKnownTraps(t *testing.T) {
	long := strings.Repeat("ab", 700)
	if testing.Short() {
		long = strings.Repeat("ab", 40) // The race detector makes long patterns very slow.
	}
	for _, c := range [][2]string{
		{`((b|(a)*?))*`, "baa"}, {`.bb|b`, "zabb"}, {`(|a)*`, "aa"}, {`(|a)+`, "aa"}, {`(a*)+$`, "aab"},
		{`(?i)\x{212A}s`, "kſ KS"}, {`\x{FFFD}`, "\xff\uFFFD\xe4\xb8"}, {`\B`, "世a界"}, {`(a?){200}b`, "aaab"},
		{long + "c", long + long + "c"}, {`(?i)` + long + "k", long + "AB\u212A"}, {`(a|b)*a(a|b){30}`, long},
		{`(a){0}(b)`, "ab"}, {`[^\n]*x$`, long + "x\n" + long + "x"},
	} {
		for _, w := range ways {
			re, std := w.compile(t, Options{}, c[0]), regexp.MustCompile(c[0])
			checkMatch(t, re, std, []byte(c[1]))
			checkSubmatch(t, re, std, []byte(c[1]))
			same(t, "FindReaderIndex", re, nil, re.FindReaderIndex(strings.NewReader(c[1])), std.FindStringIndex(c[1]))
			same(t, "LiteralPrefix", re, nil, fmt.Sprint(re.LiteralPrefix()), fmt.Sprint(std.LiteralPrefix()))
		}
	}
}

func TestWarmSearchesDoNotAllocate(t *testing.T) {
	if race.Enabled {
		t.Skip("sync.Pool drops items under the race detector")
	}
	line := "GET /users/42/orders?page=7 took 31ms at 10.0.0.1, é\n"
	for _, text := range []string{line, strings.Repeat(line, 1000)} {
		for _, expr := range []string{`orders`, `(\d+)\.(\d+)`, `\b\w+\b`, `^GET (\S+)`, `.s|s`, `nothing|at all`} {
			re, b, n := MustCompile(expr), []byte(text), 0
			l, _ := CompileLines(Query{Any: []string{expr}}, Options{})
			search := func() {
				re.Match(b)
				re.MatchString(text)
				n += re.Count(b) + l.Count(b)
				for start := range re.All(b) {
					n += start
				}
				for slots := range re.AllSubmatchIndex(b) {
					n += slots[0]
				}
			}
			for range 20 {
				search()
			}
			if allocs := testing.AllocsPerRun(1000/(1+len(text)/1000), search); allocs > 0 {
				t.Errorf("%#q on %d bytes: %v allocations", expr, len(text), allocs)
			}
		}
	}
}

func TestConcurrentSearchesShareARegexp(t *testing.T) {
	trials(t, 100, func(src *randpat.Source, w way) {
		re, std := randomPair(t, src, w)
		text := src.Text(300)
		var group sync.WaitGroup
		for range 4 {
			group.Go(func() {
				checkSubmatch(t, re, std, text)
				// Enough calls for the minimal DFA to be built under way.
				for want, i := std.Match(text[:len(text)/8]), 0; i < 1100; i++ {
					same(t, "Match", re, text, re.Match(text[:len(text)/8]), want)
				}
			})
		}
		group.Wait()
	})
}
