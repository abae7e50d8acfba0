package automaton

import (
	"fmt"
	"strings"
	"testing"
)

func written(a *Automaton, format Format) string {
	var s strings.Builder
	if err := a.Write(&s, format); err != nil {
		panic(err)
	}
	return s.String()
}

func wantEquivalent(t *testing.T, what string, a, b *Automaton) {
	t.Helper()
	if ok, w, err := Equivalent(a, b); !ok {
		t.Fatalf("%s: they differ on %q (%v)\n%s\n%s", what, w, err, dump(a), dump(b))
	}
}

// multiples accepts the binary numerals of the multiples of n, with the empty word as 0.
// It counts modulo 2n, so that there is something to minimize.
func multiples(n int) *Automaton {
	b := NewBuilder(over("01"))
	for range 2 * n {
		b.AddState()
	}
	for q := range 2 * n {
		b.Add(q, Letters("0"), 2*q%(2*n))
		b.Add(q, Letters("1"), (2*q+1)%(2*n))
	}
	b.SetInitial(0)
	b.SetFinal(0)
	b.SetFinal(n)
	return must(b.Build())
}

func TestSizesOfMinimalAutomata(t *testing.T) {
	check := func(name string, a *Automaton, want int) {
		if got := must(a.Minimize()).States(); got != want {
			t.Errorf("%s: %d states, want %d", name, got, want)
		}
	}
	for _, c := range []struct {
		expr, alphabet string
		states         int
	}{
		{"(a|b)*abb(a|b)*", "ab", 4},
		{"(a|b)*bbb", "ab", 4},
		{"a+b+", "ab", 4},
		{"(a|b)*abaa", "ab", 5},
		{"ac|bc", "abc", 4},
		{"a*b*c", "abc", 4},
		{".*gta.*|ta.*", "acgt", 4},
	} {
		check(c.expr, fromPattern(c.expr, over(c.alphabet)), c.states)
	}
	check("not ending in abaab", must(fromPattern(".*abaab", over("ab")).Complement()), 6)
	for n := 1; n <= 12; n++ {
		expr := fmt.Sprintf("(a|b)*a(a|b){%d}", n-1)
		check(expr, fromPattern(expr, over("ab")), 1<<n)
	}
	check("multiples of 3", multiples(3), 3)
	check("multiples of 5", multiples(5), 5)
}

func TestEquivalentPairs(t *testing.T) {
	for x, y := range map[string]string{"a(ba)*": "(ab)*a", "1*0(0|11*0)*": "(0|1)*0"} {
		wantEquivalent(t, x, fromPattern(x, Options{}), fromPattern(y, Options{}))
	}
}

func TestSubsetConstructionReachesEverySubset(t *testing.T) {
	for n := 2; n <= 10; n++ {
		b := NewBuilder(over("ab"))
		for range n {
			b.AddState()
		}
		b.SetInitial(0)
		b.SetFinal(0)
		for q := range n {
			b.Add(q, Letters("a"), (q+1)%n)
			if q >= 1 {
				b.Add(q, Letters("b"), 0)
				b.Add(q, Letters("b"), q)
			}
		}
		a := must(b.Build())
		if d, m := must(a.Determinize()).States(), must(a.Minimize()).States(); d != 1<<n || m != 1<<n {
			t.Errorf("n = %d: %d subsets and %d minimal states", n, d, m)
		}
	}
}

func TestKMPAutomata(t *testing.T) {
	for word, want := range map[string]string{"abb": "0→1/0 1→1/2 2→1/3 3→1/0", "abaa": "0→1/0 1→1/2 2→3/0 3→4/2 4→1/2"} {
		a := must(KMP(word, over("ab")))
		var rows []string
		for q := range a.size() {
			rows = append(rows, fmt.Sprintf("%d→%d/%d", q, a.from(q)[0].to, a.from(q)[1].to))
		}
		if got := strings.Join(rows, " "); got != want {
			t.Errorf("%s: %s", word, got)
		}
	}
	for _, word := range wordsUpTo("aé", 5) {
		for _, opts := range []Options{over("aé"), {}} {
			wantEquivalent(t, word, must(KMP(word, opts)), fromPattern("(?s).*"+word, opts))
			wantEquivalent(t, word, must(Containing(word, opts)), fromPattern("(?s).*"+word+".*", opts))
		}
	}
	if _, err := KMP("abc", over("ab")); err == nil || !strings.Contains(err.Error(), "'c'") {
		t.Errorf("a letter outside Σ: %v", err)
	}
}

func TestRuleWithoutNonterminalGetsANewFinalState(t *testing.T) {
	a := must(Read(strings.NewReader("A -> aB | ε\nB -> b"), Options{}))
	if got, want := dump(a), "initial [0] final [true false true] [{0 a 1} {1 b 2}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestExpressionsAreReadable(t *testing.T) {
	for expr, want := range map[string]string{
		"(a|b)*":      "[ab]*",
		"(a*b*)*":     "[ab]*",
		"aa*bb*":      "a+b+",
		"ac|bc":       "[ab]c",
		"colou?r":     "colou?r",
		`\d\d\d\d-\d`: "[0-9]{4}-[0-9]",
		`\pL+`:        `\pL+`,
		`.*`:          `.*`,
		"":            "()",
		`[^\s\S]`:     `[^\s\S]`,
		"@x":          `\@x`,
	} {
		if got := must(must(fromPattern(expr, Options{}).Minimize()).Regex()); got != want {
			t.Errorf("%s became %s, want %s", expr, got, want)
		}
	}
	if got := must(must(multiples(3).Minimize()).Regex()); got != "(0|1(01*0)*1)*" {
		t.Errorf("multiples of 3: %s", got)
	}
}
