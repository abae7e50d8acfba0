package main

import (
	"fmt"
	"hash/crc32"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/glush/glush/compile/automaton"
)

func init() {
	register(suite{"automaton", 60, "determinizing and minimizing, against foma and OpenFst", automatonSuite})
}

// nthFromEnd is the words whose n'th letter from the end is a. Their minimal DFA has 2ⁿ states.
func nthFromEnd(n int) string { return fmt.Sprintf("(a|b)*a(a|b){%d}", n-1) }

func (b *bench) minimizeCommand(operand string) (contender, error) {
	c, err := b.glushCommand(append(strings.Fields("automaton show --alphabet ab --stage min --format att --max-states 2000000"), operand))
	c.result = digestDFA
	return b.contender(c), err
}

func automatonSuite(b *bench) error {
	const n = 18
	nfa, symbols := filepath.Join(b.scratch, "nfa.att"), filepath.Join(b.scratch, "symbols")
	text := "0\t0\ta\ta\n0\t0\tb\tb\n0\t1\ta\ta\n"
	for q := 1; q < n; q++ {
		text += fmt.Sprintf("%d\t%d\ta\ta\n%[1]d\t%[2]d\tb\tb\n", q, q+1)
	}
	for path, content := range map[string]string{nfa: text + fmt.Sprintln(n), symbols: "<eps> 0\na 1\nb 2\n"} {
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			return err
		}
	}
	foma := func(script ...string) command {
		argv := []string{b.peer("foma"), "-q"}
		for _, line := range append(script, "write att") {
			argv = append(argv, "-e", line)
		}
		return command{name: "foma", argv: append(argv, "-s")}
	}
	const pipeline = `fstcompile --isymbols="$2" --osymbols="$2" "$1" | fstdeterminize | fstminimize | fstprint --isymbols="$2" --osymbols="$2"`
	openFst := command{name: "OpenFst", argv: []string{"sh", "-c", pipeline, "sh", nfa, symbols}}
	if b.peer("fstcompile") == "" {
		openFst.argv[0] = ""
	}

	t := b.table("The minimal DFA of "+code(nthFromEnd(n))+", 262,144 states, written as AT&T text", raceColumns...)
	for _, w := range []struct {
		name, operand string
		peer          command
	}{
		{"from the expression", nthFromEnd(n), foma(fmt.Sprintf("regex [a|b]* a [a|b]^%d;", n-1))},
		{"from the NFA, against foma", "@" + nfa, foma("read att "+nfa, "determinize net", "minimize net")},
		{"from the NFA, against OpenFst", "@" + nfa, openFst},
	} {
		t.row(w.name, func() ([]string, error) {
			ours, err := b.minimizeCommand(w.operand)
			if err != nil {
				return nil, err
			}
			w.peer.result = digestDFA
			_, cells, err := t.race(w.name, race{key: "automaton " + w.name, ours: ours, peers: b.contenders(w.peer)})
			return cells, err
		})
	}

	t = b.table("Growth of the time to minimize n states", "n", "Time", "Time over n log₂ n")
	grow := func(name string, states int, c contender) {
		t.row(name, func() ([]string, error) {
			s, err := b.time(c)
			if want := fmt.Sprint(states, " states"); err == nil && !strings.HasPrefix(s.result, want) {
				err = fmt.Errorf("RESULTS DIFFER: glush has %s, not %s", s.result, want)
			}
			return []string{fmt.Sprint(states), duration(s.seconds), duration(s.seconds / float64(states) / math.Log2(float64(states)))}, err
		})
	}
	for n := 14; n <= 20; n += 2 {
		ours, err := b.minimizeCommand(nthFromEnd(n))
		if err != nil {
			return err
		}
		grow(code(fmt.Sprintf("[ab]*a[ab]{%d}", n-1))+", whole command", 1<<n, ours)
	}
	for _, least := range []int{10_000, 100_000, 1_000_000} {
		word := fibonacciWord(least)
		grow("Fibonacci cycle, refinement alone", len(word), refineCycle(word))
	}
	return nil
}

// fibonacciWord returns the first of 0, 01, 010, 01001, ... that has at least the given length.
func fibonacciWord(least int) []int32 {
	previous, word := []int32{0}, []int32{0, 1}
	for len(word) < least {
		previous, word = word, slices.Concat(word, previous)
	}
	return word
}

// refineCycle minimizes a cycle of states on one letter, coloured by word. A
// Fibonacci word takes Hopcroft's algorithm its full n log n, and Moore's n².
func refineCycle(word []int32) contender {
	next := make([]int32, len(word))
	for q := range next {
		next[q] = int32((q + 1) % len(word))
	}
	return contender{"glush", func(time.Duration, bool) (sample, error) {
		start := time.Now()
		_, blocks := automaton.Refine(next, 1, word)
		return sample{time.Since(start).Seconds(), fmt.Sprint(blocks, " states")}, nil
	}}
}

// digestDFA stands for a deterministic automaton in AT&T text, however its states are numbered.
func digestDFA(output []byte) string {
	var order []string // breadth first
	arcs, final := map[string]map[string]string{}, map[string]bool{}
	for line := range strings.Lines(string(output)) {
		switch f := strings.Split(strings.TrimSpace(line), "\t"); len(f) {
		case 1:
			final[f[0]] = true
		case 4:
			if order == nil {
				order = []string{f[0]}
			}
			if arcs[f[0]] == nil {
				arcs[f[0]] = map[string]string{}
			}
			arcs[f[0]][f[2]] = f[1]
		}
	}
	if order == nil {
		return "no transitions"
	}
	number, sum := map[string]int{order[0]: 0}, crc32.NewIEEE()
	for i := 0; i < len(order); i++ {
		fmt.Fprintln(sum, final[order[i]])
		for _, letter := range slices.Sorted(maps.Keys(arcs[order[i]])) {
			to := arcs[order[i]][letter]
			if _, ok := number[to]; !ok {
				number[to], order = len(order), append(order, to)
			}
			fmt.Fprintln(sum, letter, number[to])
		}
	}
	return fmt.Sprintf("%d states with checksum %08x", len(order), sum.Sum32())
}
