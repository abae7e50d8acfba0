package automaton

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"testing"
)

func over(letters string) Options { return Options{Alphabet: Letters(letters)} }

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func fromPattern(expr string, opts Options) *Automaton {
	return must(Thompson(must(syntax.Parse(expr, syntax.Perl)), opts))
}

// wordsUpTo lists words in order of length, then of their letters.
func wordsUpTo(letters string, length int) []string {
	words := []string{""}
	for i := 0; len([]rune(words[i])) < length; i++ {
		for _, r := range letters {
			words = append(words, words[i]+string(r))
		}
	}
	return words
}

// randomAutomaton has ε-transitions, overlapping labels, and any number of initial states.
func randomAutomaton(rng *rand.Rand, opts Options, labels ...Class) *Automaton {
	if labels == nil {
		labels = []Class{Letters("a"), Letters("b"), Letters("c"), Letters("ab"), Letters("abc")}
	}
	b := NewBuilder(opts)
	n := rng.IntN(6)
	for q := range n {
		b.AddState()
		if rng.IntN(q*q+1) == 0 && rng.IntN(20) > 0 {
			b.SetInitial(q)
		}
		if rng.IntN(5) < 2 {
			b.SetFinal(q)
		}
	}
	for range n + rng.IntN(2*n+1) {
		if rng.IntN(7) == 0 {
			b.AddEpsilon(rng.IntN(n), rng.IntN(n))
		} else {
			b.Add(rng.IntN(n), labels[rng.IntN(len(labels))], rng.IntN(n))
		}
	}
	return must(b.Build())
}

// language is the oracle: the words, among those given, for which a search of all paths ends well.
func language(a *Automaton, words []string) map[string]bool {
	out := make([][]Transition, a.States())
	for t := range a.Transitions() {
		out[t.From] = append(out[t.From], t)
	}
	accepted := make(map[string]bool)
	for _, w := range words {
		letters := []rune(w)
		tried := make([]bool, a.States()*(len(letters)+1))
		var walk func(q, i int) bool
		walk = func(q, i int) bool {
			if tried[i*a.States()+q] {
				return false
			}
			tried[i*a.States()+q] = true
			return i == len(letters) && a.IsFinal(q) || slices.ContainsFunc(out[q], func(t Transition) bool {
				if t.On == (Class{}) {
					return walk(t.To, i)
				}
				return i < len(letters) && t.On.Contains(letters[i]) && walk(t.To, i+1)
			})
		}
		for q := range a.States() {
			accepted[w] = accepted[w] || a.IsInitial(q) && walk(q, 0)
		}
	}
	return accepted
}

func dump(a *Automaton) string {
	return fmt.Sprint("initial ", a.initial, " final ", a.final, " ", slices.Collect(a.Transitions()))
}

func TestOperationsAgreeWithEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	words := wordsUpTo("abc", 4)
	for i := range 400 {
		opts := []Options{over("abc"), {}}[i%2]
		a, b := randomAutomaton(rng, opts), randomAutomaton(rng, opts)
		inA, inB := language(a, words), language(b, words)
		same := func(w string) bool { return inA[w] }
		var star func(w string) bool
		split := func(w string, from int, rest func(string) bool) bool {
			for i := from; i <= len(w); i++ {
				if inA[w[:i]] && rest(w[i:]) {
					return true
				}
			}
			return false
		}
		star = func(w string) bool { return w == "" || split(w, 1, star) }
		for _, c := range []struct {
			name string
			got  *Automaton
			want func(string) bool
		}{
			{"union", a.Union(b), func(w string) bool { return inA[w] || inB[w] }},
			{"intersect", must(a.Intersect(b)), func(w string) bool { return inA[w] && inB[w] }},
			{"difference", must(a.Difference(b)), func(w string) bool { return inA[w] && !inB[w] }},
			{"concat", a.Concat(b), func(w string) bool { return split(w, 0, func(v string) bool { return inB[v] }) }},
			{"star", a.Star(), star},
			{"complement", must(a.Complement()), func(w string) bool { return !inA[w] }},
			{"reverse", a.Reverse(), func(w string) bool { r := []byte(w); slices.Reverse(r); return inA[string(r)] }},
			{"trim", a.Trim(), same},
			{"complete", a.Complete(), same},
			{"remove ε", must(a.RemoveEpsilon()), same},
			{"determinize", must(a.Determinize()), same},
			{"minimize", must(a.Minimize()), same},
		} {
			got := language(c.got, words)
			for _, w := range words {
				if got[w] != c.want(w) || c.got.Accepts(w) != got[w] {
					t.Fatalf("%s on %q: got %v\n%s\n%s", c.name, w, got[w], dump(a), dump(b))
				}
			}
		}
		if p := must(a.Determinize()).Properties(); !p.Deterministic || !p.Complete {
			t.Fatalf("determinized: %+v\n%s", p, dump(a))
		}
		if !a.Complete().Properties().Complete || must(a.RemoveEpsilon()).hasEpsilon() {
			t.Fatalf("not complete, or ε is left\n%s", dump(a))
		}
		trim := a.Trim()
		if slices.Contains(trim.accessible(), false) || slices.Contains(trim.Reverse().accessible(), false) {
			t.Fatalf("a useless state is left\n%s", dump(a))
		}
	}
}

func TestWitnessesAreTheFirstShortestWords(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	words := wordsUpTo("abc", 5)
	for range 500 {
		a, b := randomAutomaton(rng, over("abc")), randomAutomaton(rng, over("abc"))
		inA, inB := language(a, words), language(b, words)
		check := func(name string, found bool, got string, wanted func(x, y bool) bool) {
			i := slices.IndexFunc(words, func(w string) bool { return wanted(inA[w], inB[w]) })
			if i >= 0 && (!found || got != words[i]) || found && !wanted(a.Accepts(got), b.Accepts(got)) {
				t.Fatalf("%s: %v, %q; first witness is number %d\n%s\n%s", name, found, got, i, dump(a), dump(b))
			}
		}
		w, ok := a.Shortest()
		check("shortest", ok, w, func(x, _ bool) bool { return x })
		ok, w, err1 := Overlap(a, b)
		check("overlap", ok, w, func(x, y bool) bool { return x && y })
		ok, w, err2 := Subset(a, b)
		check("subset", !ok, w, func(x, y bool) bool { return x && !y })
		ok, w, err3 := Equivalent(a, b)
		check("equivalent", !ok, w, func(x, y bool) bool { return x != y })
		if err := errors.Join(err1, err2, err3); err != nil {
			t.Fatal(err)
		}
	}
}

// These searches are wide enough to be pruned. The difference, built in full, is the oracle.
func TestPrunedSearchStaysShortest(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	pattern := func() string {
		s := "[ab]*a"
		for range 9 + rng.IntN(3) {
			s += []string{"[ab]", "[ab]", "[ab]", "[ab]", "[ab]", "[ab]", "[ab]?", "(a|bb?)"}[rng.IntN(8)]
		}
		return s
	}
	for range 15 {
		x, y := pattern(), pattern()+"|"+pattern()
		a, b := fromPattern(x, over("ab")), fromPattern(y, over("ab"))
		want, found := must(a.Difference(b)).Shortest()
		ok, got, err := Subset(a, b)
		if err != nil || ok == found || len(got) != len(want) || found && (!a.Accepts(got) || b.Accepts(got)) {
			t.Fatalf("%s ⊆ %s: %v, %q, %v; want a word like %q", x, y, ok, got, err, want)
		}
	}
}

func TestDecisionsAreLazy(t *testing.T) {
	opts := Options{MaxStates: 50_000}
	huge := fromPattern("(a|b)*a(a|b){40}", opts)
	for other, want := range map[string]int{"b": 1, "(a|b)*a(a|b){39}": 40, "(b*a)+[ab]{20}[ab]{20}": -1} {
		ok, w, err := Equivalent(huge, fromPattern(other, opts))
		if err != nil || ok != (want < 0) || !ok && len(w) != want {
			t.Errorf("against %s: %v, %q, %v", other, ok, w, err)
		}
	}
	if ok, w, err := Overlap(huge, fromPattern("(a|b)*b(a|b){39}", opts)); !ok || w != "ab"+strings.Repeat("a", 39) {
		t.Errorf("overlap: %v, %q, %v", ok, w, err)
	}
}

// In a starred list of words, the closures at the ends of the words differ only in passive states.
func TestMinimizeIgnoresPassiveStates(t *testing.T) {
	var words []string
	for r := 'a'; r <= 'z'; r++ {
		words = append(words, "("+string(r)+")")
	}
	a := fromPattern("("+strings.Join(words, "|")+")*", Options{})
	a.opts.MaxStates = 2
	if _, err := a.Minimize(); err != nil {
		t.Error(err)
	}
}

func TestPathSpellsTheWord(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	words := wordsUpTo("ab", 6)
	for range 200 {
		a := randomAutomaton(rng, Options{})
		all := slices.Collect(a.Transitions())
		for w, want := range language(a, words) {
			q, path, ok := a.Path(w)
			if ok != want {
				t.Fatalf("Path(%q) = %v\n%s", w, ok, dump(a))
			}
			if !ok {
				continue
			}
			read, valid := "", a.IsInitial(q)
			for _, step := range path {
				valid = valid && step.From == q && slices.ContainsFunc(all, func(t Transition) bool {
					return t.From == q && t.To == step.To && t.On.empty() == step.On.empty() && t.On.Intersect(step.On) == step.On
				})
				read, q = read+string(step.On.runes()), step.To
			}
			if !valid || read != w || !a.IsFinal(q) {
				t.Fatalf("Path(%q) = %v\n%s", w, path, dump(a))
			}
		}
	}
}

func TestHopcroftEqualsMoore(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for range 500 {
		a := randomAutomaton(rng, over("abc")).Concat(randomAutomaton(rng, over("abc")))
		s := must(a.allSubsets(wholeClosures))
		rounds := slices.Collect(s.moore())
		block, _ := Refine(s.next, len(s.letters), s.colours())
		if !slices.Equal(block, rounds[len(rounds)-1]) {
			t.Fatalf("Hopcroft %v, Moore %v", block, rounds)
		}
		// The first round that parts two states is the length of their shortest separating word.
		d := s.automaton(a.opts)
		p, q := rng.IntN(d.States()), rng.IntN(d.States())
		round := slices.IndexFunc(rounds, func(b []int32) bool { return b[p] != b[q] })
		if ok, w, err := d.EquivalentStates(p, q); err != nil || ok != (round < 0) || !ok && len(w) != round {
			t.Fatalf("states %d and %d part in round %d, but got %v, %q, %v", p, q, round, ok, w, err)
		}
	}
}

func TestDifferentRoutesMeet(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	for range 300 {
		a, b := randomAutomaton(rng, over("abc")), randomAutomaton(rng, over("abc"))
		canonical := func(a *Automaton) string {
			m := must(a.Minimize())
			var rows [][]bundle
			for q := range m.size() {
				rows = append(rows, m.merged(q))
			}
			return fmt.Sprint(m.final, rows)
		}
		if canonical(a) != canonical(must(a.RemoveEpsilon())) {
			t.Fatalf("removing ε first changes the minimal automaton\n%s", dump(a))
		}
		deMorgan := must(must(a.Complement()).Union(must(b.Complement())).Complement())
		if canonical(must(a.Intersect(b))) != canonical(deMorgan) {
			t.Fatalf("the product breaks De Morgan's law\n%s\n%s", dump(a), dump(b))
		}
	}
}

func TestThompsonAgreesWithRegexp(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	var pattern func(depth int) string
	pattern = func(depth int) string {
		if depth == 0 {
			atoms := []string{"a", "k", "é", ".", "(?s:.)", "[^a]", `\pL`, "(?i:k)", "()", `[^\s\S]`}
			return atoms[rng.IntN(len(atoms))]
		}
		x, y := pattern(rng.IntN(depth)), pattern(depth-1)
		forms := []string{x + y, "(" + x + "|" + y + ")", "(" + y + ")*", "(" + y + ")+?", "(" + y + ")?", "(" + y + "){0,2}", "(" + y + "){2,}"}
		return forms[rng.IntN(len(forms))]
	}
	words := wordsUpTo("ak\u212Aé\n", 3)
	for range 300 {
		expr := pattern(4)
		a, re := must(fromPattern(expr, Options{}).Minimize()), regexp.MustCompile("^(?:"+expr+")$")
		for _, w := range words {
			if a.Accepts(w) != re.MatchString(w) {
				t.Fatalf("%s on %q: got %v", expr, w, a.Accepts(w))
			}
		}
	}
}

func TestThompsonRefusesAssertionsByName(t *testing.T) {
	for _, name := range []string{"^", "$", `\A`, `\z`, `\b`, `\B`, "(?m:^)", "(?m:$)"} {
		_, err := Thompson(must(syntax.Parse("a|b"+name, syntax.Perl)), Options{})
		if err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestBudgetStopsEveryGrowingConstruction(t *testing.T) {
	opts := Options{MaxStates: 100}
	big := fromPattern("[ab]*a[ab]{9}", opts)
	x, y := fromPattern("(a{13})*", opts), fromPattern("(a{17})*", opts)
	second := func(_ *Automaton, err error) error { return err }
	third := func(ok bool, _ string, err error) error {
		if ok {
			return nil
		}
		return err
	}
	for name, err := range map[string]error{
		"determinize": second(big.Determinize()),
		"minimize":    second(big.Minimize()),
		"complement":  second(big.Complement()),
		"intersect":   second(x.Intersect(y)),
		"difference":  second(x.Difference(y)),
		"thompson":    second(Thompson(must(syntax.Parse("a{200}", syntax.Perl)), opts)),
		"kmp":         second(KMP(strings.Repeat("a", 100), opts)),
		"overlap":     third(Overlap(x.Concat(fromPattern("b", opts)), y)),
		"subset":      third(Subset(x, y.Union(x))),
	} {
		if !errors.Is(err, ErrBudget) {
			t.Errorf("%s: %v", name, err)
		}
	}
	exact := must(fromPattern("[ab]*a[ab]{4}", over("ab")).Minimize())
	exact.opts.MaxStates = 32
	if _, err := exact.Determinize(); err != nil {
		t.Errorf("32 states under a budget of 32: %v", err)
	}
}

func TestClassesSurviveTheirSpelling(t *testing.T) {
	rng := rand.New(rand.NewPCG(10, 10))
	points := []rune{0, '\n', ' ', '-', ':', '[', '\\', ']', '^', 'a', 'p', 'ε', 0x301, 0xD7FF, 0xD800, 0xE000, 0xFFFD, 0x10FFFF}
	letter, _ := parseClass(`\pL`)
	for i := range 1000 {
		var pairs []rune
		for range rng.IntN(4) {
			lo := points[rng.IntN(len(points))]
			pairs = append(pairs, lo, []rune{lo, lo + 1, points[rng.IntN(len(points))]}[rng.IntN(3)])
		}
		c := Ranges(pairs...)
		if i%50 == 0 {
			c = []Class{letter.minus(c), letter.union(c)}[rng.IntN(2)]
		}
		for _, text := range []string{c.String(), c.expression(false)} {
			if got, ok := parseClass(text); !ok || got != c {
				t.Fatalf("%q is spelled %s", pairs, text)
			}
		}
	}
	for _, text := range []string{`\pL`, `\P{Greek}`, `[^\PLa]`, `[\pL0-9]`, `[^\n]`, `[a-z]`, `\.`} {
		if c, _ := parseClass(text); c.String() != text {
			t.Errorf("%s is spelled %s", text, c)
		}
	}
}
