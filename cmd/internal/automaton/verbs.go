package automaton

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	fsa "github.com/glush/glush/compile/automaton"
)

type verb struct {
	name     string
	operands string // as in the usage: one word each, and the last may end in ...
	decides  bool
	run      func(r *request, args []string) (verdict bool, err error)
}

func verbs() []verb {
	type a = fsa.Automaton
	return []verb{
		{"show", "A", false, show},
		{"union", "A B...", false, fold(func(x, y *a) (*a, error) { return x.Union(y), nil })},
		{"intersect", "A B...", false, fold((*a).Intersect)},
		{"difference", "A B", false, fold((*a).Difference)},
		{"concat", "A B...", false, fold(func(x, y *a) (*a, error) { return x.Concat(y), nil })},
		{"star", "A", false, apply(infallible((*a).Star))},
		{"complement", "A", false, apply((*a).Complement)},
		{"reverse", "A", false, apply(infallible((*a).Reverse))},
		{"trim", "A", false, reshape((*a).Trim)},
		{"complete", "A", false, reshape((*a).Complete)},
		{"accept", "A WORD...", true, accept},
		{"equiv", "A B", true, decide(equivalent)},
		{"subset", "A B", true, decide(subset)},
		{"overlap", "A B", true, decide(overlap)},
		{"empty", "A", true, decide(empty)},
	}
}

func verbNames() []string {
	var names []string
	for _, v := range verbs() {
		names = append(names, v.name)
	}
	return names
}

func show(r *request, args []string) (bool, error) {
	// An expression is best made from both the automaton as built and the minimal one.
	if r.stage == asBuilt && !r.kmp && !isFile(args[0]) && r.format != fsa.Regex {
		r.stage = minimal
	}
	if (r.stage == thompson || r.stage == glushkov) && (r.kmp || isFile(args[0])) {
		return false, fmt.Errorf("--stage %s builds an automaton from a regular expression, and %s is not one", r.stage, args[0])
	}
	return apply(func(a *fsa.Automaton) (*fsa.Automaton, error) { return a, nil })(r, args)
}

func infallible(op func(*fsa.Automaton) *fsa.Automaton) func(*fsa.Automaton) (*fsa.Automaton, error) {
	return func(a *fsa.Automaton) (*fsa.Automaton, error) { return op(a), nil }
}

// apply makes a verb of an operation on one automaton.
func apply(op func(*fsa.Automaton) (*fsa.Automaton, error)) func(*request, []string) (bool, error) {
	return func(r *request, args []string) (bool, error) {
		a, err := r.load(args[0])
		if err == nil {
			a, err = op(a)
		}
		if err != nil {
			return false, err
		}
		return true, r.finish(a)
	}
}

// fold makes a verb of an operation on two automata, applied from the left.
func fold(op func(x, y *fsa.Automaton) (*fsa.Automaton, error)) func(*request, []string) (bool, error) {
	return func(r *request, args []string) (bool, error) {
		return apply(func(result *fsa.Automaton) (*fsa.Automaton, error) {
			for _, arg := range args[1:] {
				next, err := r.load(arg)
				if err == nil {
					result, err = op(result, next)
				}
				if err != nil {
					return nil, err
				}
			}
			return result, nil
		})(r, args)
	}
}

// reshape makes a verb of an operation that keeps the language. It comes after
// --stage, which would undo it.
func reshape(op func(*fsa.Automaton) *fsa.Automaton) func(*request, []string) (bool, error) {
	return func(r *request, args []string) (bool, error) {
		a, err := r.loadStaged(args[0])
		if err != nil {
			return false, err
		}
		return true, r.print(op(a))
	}
}

func accept(r *request, args []string) (bool, error) {
	a, err := r.loadStaged(args[0])
	if err != nil {
		return false, err
	}
	all := true
	for _, word := range args[1:] {
		var line strings.Builder
		if start, path, ok := a.Path(word); ok {
			fmt.Fprintf(&line, "accepted %q: %s", word, a.Name(start))
			for _, t := range path {
				fmt.Fprintf(&line, " -%s-> %s", letterName(t.On), a.Name(t.To))
			}
		} else {
			all = false
			fmt.Fprintf(&line, "rejected %q", word)
			for _, c := range word {
				if !a.Alphabet().Contains(c) {
					fmt.Fprintf(&line, ": the letter %q is not in the alphabet", c)
					break
				}
			}
		}
		if _, err := fmt.Fprintln(r.con, line.String()); err != nil {
			return false, err
		}
	}
	return all, nil
}

// letterName spells the label of a step of a path: in quotes, unless it is a plain letter or digit.
func letterName(c fsa.Class) string {
	for r := range c.All() {
		if r != 'ε' && (unicode.IsLetter(r) || unicode.IsDigit(r)) {
			return string(r)
		}
		return strconv.QuoteRune(r)
	}
	return "ε"
}

// decide makes a verb of a question, which returns its verdict and the sentence that tells it.
func decide(question func(operands []*fsa.Automaton) (bool, string, error)) func(*request, []string) (bool, error) {
	return func(r *request, args []string) (bool, error) {
		var operands []*fsa.Automaton
		for _, arg := range args {
			a, err := r.loadStaged(arg)
			if err != nil {
				return false, err
			}
			operands = append(operands, a)
		}
		verdict, sentence, err := question(operands)
		if err == nil {
			_, err = fmt.Fprintln(r.con, sentence)
		}
		return verdict, err
	}
}

func equivalent(a []*fsa.Automaton) (bool, string, error) {
	ok, word, err := fsa.Equivalent(a[0], a[1])
	if ok {
		return true, "equivalent", nil
	}
	side := "second"
	if a[0].Accepts(word) {
		side = "first"
	}
	return false, fmt.Sprintf("not equivalent: only the %s accepts %q", side, word), err
}

func subset(a []*fsa.Automaton) (bool, string, error) {
	ok, word, err := fsa.Subset(a[0], a[1])
	if ok {
		return true, "subset: the second accepts every word of the first", nil
	}
	return false, fmt.Sprintf("not a subset: only the first accepts %q", word), err
}

func overlap(a []*fsa.Automaton) (bool, string, error) {
	ok, word, err := fsa.Overlap(a[0], a[1])
	if ok {
		return true, fmt.Sprintf("overlap: both accept %q", word), nil
	}
	return false, "no overlap", err
}

func empty(a []*fsa.Automaton) (bool, string, error) {
	if word, ok := a[0].Shortest(); ok {
		return false, fmt.Sprintf("not empty: it accepts %q", word), nil
	}
	return true, "empty", nil
}
