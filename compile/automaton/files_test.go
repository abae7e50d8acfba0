package automaton

import (
	"encoding/json"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var fileFormats = []Format{ATT, JSON, Grammar}

// awkward holds what some format gives a meaning to.
const awkward = "a0A#/|'\"\\[]<>-.,{ \t\n\r\x00\x1aελ∅→“\u00a0\u0301\uFEFF\uFFFD日😀"

func roundTrip(t *testing.T, a *Automaton, formats ...Format) {
	t.Helper()
	for _, format := range formats {
		text := written(a, format)
		back, err := Read(strings.NewReader(text), Options{})
		if err != nil {
			t.Fatalf("%v in\n%s", err, text)
		}
		wantEquivalent(t, text, a, back)
		if format == JSON && (!json.Valid([]byte(text)) || written(back, JSON) != text) {
			t.Fatalf("JSON is invalid, or does not keep the automaton as it is:\n%s", text)
		}
	}
}

func TestRoundTrips(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 11))
	letters := []rune(awkward)
	for i := range 600 {
		x, y := letters[i/2%len(letters)], letters[rng.IntN(len(letters))]
		opts := []Options{{}, over(string([]rune{x, y, 'b'}))}[i%2]
		a := randomAutomaton(rng, opts, single(x), single(y), Ranges(x, x, y, y), everything.minus(single(x)))
		roundTrip(t, a, fileFormats...)
		expr := must(a.Regex())
		wantEquivalent(t, expr, a, fromPattern(expr, Options{}))
	}
}

func TestRoundTripThroughExpressions(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 12))
	for i := range 1500 {
		a := randomAutomaton(rng, over("ab")).Concat(randomAutomaton(rng, over("ab")).Star())
		if i%2 == 0 {
			a = must(a.Minimize())
		}
		expr := must(a.Regex())
		wantEquivalent(t, expr, a, fromPattern(expr, Options{}))
	}
}

func TestExpressionBudget(t *testing.T) {
	for _, a := range []*Automaton{
		must(fromPattern("[ab]*a[ab]{9}", Options{}).Minimize()),
		fromPattern("abcdefghijk", Options{MaxRegexSize: 10}),
	} {
		var out strings.Builder
		if err := a.Write(&out, Regex); !errors.Is(err, ErrBudget) || out.Len() > 0 {
			t.Errorf("%v, and %d bytes written", err, out.Len())
		}
	}
}

// The files in testdata/v1 are what users keep. They are never edited: every
// later glush must read them as these languages.
func TestVersion1FilesAreStillRead(t *testing.T) {
	languages := map[string]string{
		"abb":     "(a|b)*abb",
		"classes": `[^\n]x*[α-ω]|ε|[ #'A\\|]`,
		"empty":   `[^\s\S]`,
		"typed":   "(a|b)*abb",
		"foma":    `(?s).* é?`,
		"openfst": "(ab)*a",
	}
	paths := must(filepath.Glob("testdata/v1/*"))
	if len(paths) < 14 {
		t.Fatalf("only %d files", len(paths))
	}
	for _, path := range paths {
		a, err := Read(strings.NewReader(string(must(os.ReadFile(path)))), Options{})
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		name, _, _ := strings.Cut(filepath.Base(path), ".")
		wantEquivalent(t, path, a, fromPattern(languages[name], Options{}))
	}
}

func TestVersion1IsStillWritten(t *testing.T) {
	for _, format := range fileFormats {
		want := strings.ReplaceAll(string(must(os.ReadFile("testdata/v1/abb."+string(format)))), "\r", "")
		if got := written(must(KMP("abb", over("ab"))), format); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestHandTypedForms(t *testing.T) {
	for text, expr := range map[string]string{
		"\uFEFF# a comment\r\n\r\n0  1 a # why\r\n1 2 eps\r\n2\r\n": "a",
		"0 1 a\r1 2 ε\r2 // done\r":                                 "a",
		"0 1 #\n1 2 # #\n2 # final":                                 "##",
		"q0 q1 [a-c]\nq1 q1 \\d\nq1":                                `[a-c]\d*`,
		"7 900 a\n900 007 b\n7":                                     "(ab)*",
		"0 1 a 0.5\n0 2 b b 2\n0 1 c Infinity\n1 1.5\n2 Infinity":   "a",
		"0\t1\ta\n1\t1":                                             "a",
		"0 1 a 2\n1 1":                                              "a",
		"0 1 → →\n1":                                                "→",
		"0 1 <space>\n1 2 @0@ @0@\n2":                               " ",
		"S → aS | b":                                                "a*b",
		"S->abS|eps":                                                "(ab)*",
		"S -> aS |\n":                                               "a*",
		"S -> a S' |\n  | c\nS' -> b | λ # done":                    "ab?|c",
		"<n> ::= [0-9]<n> | \"A\" <the end>\n<the end> ::= '|'":     `\d*A\|`,
		"q0 -> a q1\nq1 -> bq10\nq10 -> epsilon":                    "ab",
		"s -> a s | eps":                                            "a*",
		"S -> T\nT -> 0T\nT -> 1 | ∅":                               "0*1",
		"S -> \\x20\\pL[]a][[:digit:]] | ‘B’":                       ` \pL[]a]\d|B`,
		"// mine\n{\"states\": 2.0, # two\n\"note\": {\"a\": [\"]\"]}, \"initial\": [0], \"final\": [1], \"transitions\": [[0, \"#\", 1], [0, \"ε\", 1]]}": "#?",
	} {
		a, err := Read(strings.NewReader(text), Options{})
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		wantEquivalent(t, text, a, fromPattern(expr, Options{}))
	}
}

func TestMalformedFilesNameTheLineAndCause(t *testing.T) {
	const head = "{\"states\": 2, \"initial\": [0], \"final\": [1],\n\"transitions\": [\n"
	for text, want := range map[string]string{
		"0 1 a\n\n1 2 ab":                     `line 3: the label "ab" is not one letter`,
		"0 1 a\n1 b 2":                        "line 2: the states",
		"0 1 a\n1 2\n2":                       "line 2: a transition without a label",
		"0 1 a b":                             "line 1: input \"a\" and output \"b\" differ",
		"0 1 0 1":                             "transducer",
		"0 1 97 97":                           "--isymbols",
		"0 1 a\n1 x":                          "line 2: \"x\" is not a final state's weight",
		"0 1 a a x":                           "not a weight",
		"0 1 a a 1 1":                         "6 fields",
		"0 1 [b-a]":                           "invalid character class range",
		"0 1 z":                               "the letter 'z' is not in the alphabet",
		"0,1,a":                               `line 1: "0,1,a" is not a state`,
		"-1 0 a":                              "not a state",
		"Title\np q a\nq":                     `line 1: no transition has a state "Title"`,
		"0 1 a\n1 2 \xe9":                     "line 2: not UTF-8",
		"\xd6\xfd\xb2\x7e\x06\x00":            "fstprint",
		"# glush format 2\n0 1 a":             "line 1: the file is in version 2",
		"S -> aS\nS -> Sa":                    "line 2: the nonterminal \"S\" does not end",
		"S -> a S b":                          "not right-linear",
		"S -> aSS":                            "not right-linear",
		"S -> aB":                             `line 1: "B" has no rule`,
		"q0 -> a q1":                          `"q1" has no rule`,
		"<s> ::= a<t>":                        `"<t>" has no rule`,
		"S -> a\nS b":                         "line 2: expected a rule",
		"S -> 'a":                             "not closed",
		"S -> [a":                             "missing closing ]",
		"S -> a | #":                          "a comment stands",
		"S -> a -> b":                         "second arrow",
		head + `[0, "a", 2]]}`:                "line 3: there is no state 2",
		head + `[0, "a"]]}`:                   "line 3: a transition must be",
		head + `[0, 1, 1]]}`:                  "line 3: a label must be a string",
		head + `[0.5, "a", 1]]}`:              "line 3: a state must be a whole number",
		head + `[0, "a", 1],]}`:               "line 3: not valid JSON",
		head + `[0, "a", 1]`:                  "line 3: not valid JSON",
		head + "],\n\"final\": []}":           `line 4: "final" is given twice`,
		head + "]}\n{}":                       "line 4: not valid JSON",
		`{"states": 1}`:                       `the key "initial" is missing`,
		"{\n\"version\": 2, \"nodes\": null}": "line 2: the file is in version 2",
		`{"states": 1e12, "initial": [], "final": [], "transitions": []}`: "more than 1000000 states",
	} {
		_, err := Read(strings.NewReader(text), over("ab01"))
		if _, ok := errors.AsType[*FileError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestDrawingsKeepTextAsText(t *testing.T) {
	b := NewBuilder(Options{})
	p, q := b.AddState(), b.AddState()
	b.SetName(q, `<b>"&lt;`)
	b.SetInitial(p)
	b.SetFinal(q)
	b.Add(p, Letters(`"`), q)
	b.Add(p, Letters(`\`), q)
	b.AddEpsilon(p, q)
	for format, wants := range map[Format][]string{
		DOT:     {`1 [label="<b>\"&amp;lt;", shape=doublecircle]`, `0 -> 1 [label="ε, \", \\"]`, "start0 -> 0"},
		Mermaid: {`q1((("#60;b#62;#34;#38;lt#59;")))`, `q0 -->|"ε, #34;, #92;"| q1`, `start0[" "] --> q0`},
	} {
		got := written(must(b.Build()), format)
		for _, want := range wants {
			if !strings.Contains(got, want) {
				t.Errorf("no %s in\n%s", want, got)
			}
		}
	}
}

// fuzzReader checks that any text is refused with a line number, or else survives every format.
func fuzzReader(f *testing.F, format Format, prefix string) {
	for _, path := range must(filepath.Glob("testdata/v1/*." + string(format))) {
		f.Add(strings.TrimPrefix(string(must(os.ReadFile(path))), prefix))
	}
	f.Fuzz(func(t *testing.T, text string) {
		text = prefix + text
		a, err := Read(strings.NewReader(text), Options{MaxStates: 200, MaxRegexSize: 300})
		if err != nil {
			if e, ok := errors.AsType[*FileError](err); !ok || e.Line < 1 || e.Line > 1+strings.Count(text, "\n")+strings.Count(text, "\r") {
				t.Fatalf("no line, or a wrong one: %v", err)
			}
			return
		}
		if _, err := a.Determinize(); err != nil {
			return // too large to compare
		}
		roundTrip(t, a, fileFormats...)
		if expr, err := a.Regex(); err == nil {
			wantEquivalent(t, expr, a, fromPattern(expr, Options{}))
		}
		if rows := strings.Count(written(a, Table), "\n"); rows != a.States()+2 {
			t.Fatalf("%d lines in the table of %d states", rows, a.States())
		}
	})
}

func FuzzATT(f *testing.F)     { fuzzReader(f, ATT, "") }
func FuzzJSON(f *testing.F)    { fuzzReader(f, JSON, "{") }
func FuzzGrammar(f *testing.F) { fuzzReader(f, Grammar, "S -> ") }
