package compile_test

import (
	"errors"
	"fmt"
	"log"
	"math/rand/v2"
	"regexp"
	"regexp/syntax"
	"slices"
	"testing"

	"github.com/glush/glush/compile"
	"github.com/glush/glush/compile/automaton"
)

func glushkov(t *testing.T, expr string, o compile.Options) (*syntax.Regexp, *automaton.Automaton) {
	t.Helper()
	tree, err := compile.Parse(expr, o)
	if err != nil {
		t.Fatal(err)
	}
	a, err := compile.New([]*syntax.Regexp{tree}, o).Explicit(automaton.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return tree, a
}

func patternOf(rng *rand.Rand, depth int, atoms []string) string {
	if depth == 0 {
		return atoms[rng.IntN(len(atoms))]
	}
	x, y := patternOf(rng, rng.IntN(depth), atoms), patternOf(rng, depth-1, atoms)
	forms := []string{x + y, y + x, "(?:" + x + "|" + y + ")", "(" + y + ")*", "(" + y + ")+?", "(" + y + ")?", "(" + y + "){1,2}"}
	return forms[rng.IntN(len(forms))]
}

func TestExplicitIsTheTextbookPositionAutomaton(t *testing.T) {
	_, a := glushkov(t, "(a|ba)*(|b)", compile.Options{})
	follow, last := make([][]int, a.States()), []int{}
	for tr := range a.Transitions() {
		follow[tr.From] = append(follow[tr.From], tr.To)
	}
	for q := range follow {
		slices.Sort(follow[q])
		if a.IsFinal(q) {
			last = append(last, q)
		}
	}
	// State 0 holds First, and is final because the expression is nullable.
	if got, want := fmt.Sprint(follow, last), "[[1 2 4] [1 2 4] [3] [1 2 4] []] [0 1 3 4]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for expr, local := range map[string]bool{"(ab|c)*d?": true, "(a|ba)*(|b)": false} {
		_, a := glushkov(t, expr, compile.Options{})
		if p := a.Properties(); !p.Standard || p.Local != local {
			t.Errorf("%s: %+v", expr, p)
		}
	}
}

func TestExplicitIsEquivalentToThompson(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 6))
	for range 500 {
		expr := patternOf(rng, 5, []string{"a", "b", "é", ".", "[^a]", `\p{Greek}`, "(?i:k)", "()", `[^\s\S]`})
		tree, a := glushkov(t, expr, compile.Options{})
		b, err1 := automaton.Thompson(tree, automaton.Options{})
		ok, word, err2 := automaton.Equivalent(a, b)
		if !ok {
			t.Fatalf("%s: they differ on %q (%v)", expr, word, errors.Join(err1, err2))
		}
	}
}

func TestExplicitAssertionsAgreeWithRegexp(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 6))
	words := []string{""}
	for i := 0; len([]rune(words[i])) < 4; i++ {
		for _, r := range "a é\n" {
			words = append(words, words[i]+string(r))
		}
	}
	for range 500 {
		expr := patternOf(rng, 5, []string{"a", " ", `\n`, "(?s:.)", "(?s:.)", "[^a]", "^", "$", "(?m:^)", "(?m:$)", `\b`, `\B`})
		_, a := glushkov(t, expr, compile.Options{})
		re := regexp.MustCompile(`\A(?:` + expr + `)\z`)
		for _, w := range words {
			if a.Accepts(w) != re.MatchString(w) {
				t.Fatalf("%s on %q: got %v", expr, w, a.Accepts(w))
			}
		}
	}
}

func TestExplicitFollowsTheOptions(t *testing.T) {
	for _, c := range []struct {
		expr  string
		o     compile.Options
		plain string
	}{
		{`[aé]\b[é ]`, compile.Options{}, `a[é ]`},
		{`[aé]\b[é ]`, compile.Options{Unicode: true}, `[aé] `},
		{`[a ]\<[a ]`, compile.Options{Dialect: compile.Extended}, ` a`},
		{`a$[\r\n]{1,2}`, compile.Options{Multiline: true, CRLF: true}, `a(\r\n|\n[\r\n]?)`},
		{`[^a]`, compile.Options{Bytes: true}, "[\x00-`b-\\xff]"},
		{`^[^a]*$`, compile.Options{Lines: true, Terminator: '\n'}, `[^a\n]*`},
	} {
		_, a := glushkov(t, c.expr, c.o)
		_, b := glushkov(t, c.plain, compile.Options{})
		if ok, word, err := automaton.Equivalent(a, b); !ok {
			t.Errorf("%s with %+v is not %s: %q (%v)", c.expr, c.o, c.plain, word, err)
		}
	}
}

// Does an earlier routing rule take requests that were meant for a later one?
func ExampleProgram_Explicit() {
	var rules []*automaton.Automaton
	for _, expr := range []string{`/users/\w+`, `/users/(me|\d+)/?`} {
		tree, err := compile.Parse(expr, compile.Options{})
		if err != nil {
			log.Fatal(err)
		}
		a, err := compile.New([]*syntax.Regexp{tree}, compile.Options{}).Explicit(automaton.Options{})
		if err != nil {
			log.Fatal(err)
		}
		rules = append(rules, a)
	}
	fmt.Println(automaton.Overlap(rules[0], rules[1]))
	fmt.Println(automaton.Subset(rules[1], rules[0]))
	// Output:
	// true /users/0 <nil>
	// false /users/0/ <nil>
}
