// Package automaton is the command glush automaton: it turns operands into
// automata, has package compile/automaton work on them, and prints the result.
package automaton

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/compile"
	fsa "github.com/glush/glush/compile/automaton"
)

const long = `An operand is a regular expression in Go syntax, which stands for the words that it
matches as a whole, or @FILE: an automaton in AT&T text format, in JSON, or as a
right-linear grammar. @- is standard input. Put -- before an operand that starts with -.

These print an automaton:
  show A               A itself: a pattern's minimal DFA, a file as it stands, or see --stage
  union A B...         the words of any           concat A B...   a word of each, in turn
  intersect A B...     the words of all           star A          any number of words of A
  difference A B       the words of A, not of B   reverse A       the words of A, backwards
  complement A         the words over Σ not of A
  trim A               A without useless states   complete A      A with a sink

These give a verdict as exit status 0 or 1, with a path or a shortest word as evidence:
  accept A WORD...     does A accept every WORD?
  equiv A B            do A and B accept the same words?
  subset A B           does B accept every word of A?
  overlap A B          do A and B accept a common word?
  empty A              does A accept nothing?`

// A stage is how far an automaton is taken on the way to its minimal DFA.
type stage string

const (
	asBuilt  stage = ""
	thompson stage = "thompson"
	glushkov stage = "glushkov"
	nfa      stage = "nfa"
	dfa      stage = "dfa"
	minimal  stage = "min"
)

// svg is the one format that the library does not write.
const svg fsa.Format = "svg"

// A request is one run of the command.
type request struct {
	cli.Common
	opts      fsa.Options
	syntax    compile.Options
	alphabet  string
	stage     stage
	format    fsa.Format
	steps     bool
	kmp       bool
	absorbing bool

	cmd       *cobra.Command
	con       *cli.Console
	usedStdin bool
	bytes     int64    // of the operands, for --stats
	sizes     []string // of the automata along the way, for --stats
}

// NewCommand returns the command glush automaton.
func NewCommand() *cobra.Command {
	r := &request{format: fsa.Table}
	cmd := &cobra.Command{
		Use:   "automaton VERB OPERAND...",
		Short: "Compare patterns, and build, convert and draw finite automata",
		Example: `  glush automaton equiv 'a(ba)*' '(ab)*a'
  glush automaton subset '/api/v[12]/.*' '/api/v\d/\w+'
  glush automaton show --alphabet ab --steps '(a|b)*abb'
  glush automaton show --format svg '[+-]?\d+(\.\d*)?' > number.svg
  glush automaton complement --alphabet ab --format regex @machine.att`,
		Long: long,
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
			if len(args) > 0 {
				return nil, cobra.ShellCompDirectiveNoFileComp
			}
			return verbNames(), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			r.cmd, r.con = cmd, cli.NewConsole(cmd)
			return r.con.Close(r.run(args))
		},
	}
	cli.Section(cmd, "Operands", func(f *pflag.FlagSet) {
		f.StringVar(&r.alphabet, "alphabet", "", "fix Σ to `LETTERS`, such as ab or acgt (default: all of Unicode)")
		f.BoolVar(&r.syntax.Unicode, "unicode", false, `let \w and \b know Unicode, as in glush grep (default: ASCII, as in Go)`)
		f.BoolVar(&r.kmp, "kmp", false, "an operand is a word u, and stands for its KMP automaton, that of Σ*u")
		f.BoolVar(&r.absorbing, "absorbing", false, "with --kmp, stay in the last state: Σ*uΣ*")
	})
	cli.Section(cmd, "Result", func(f *pflag.FlagSet) {
		f.Var(choice[stage]{&r.stage, []stage{thompson, glushkov, nfa, dfa, minimal}}, "stage",
			"build patterns by thompson or glushkov, or go on to `STAGE` nfa (without ε), dfa or min")
		f.Var(choice[fsa.Format]{&r.format, []fsa.Format{fsa.Table, fsa.DOT, svg, fsa.Mermaid, fsa.ATT, fsa.Symbols, fsa.JSON, fsa.Grammar, fsa.Regex}}, "format",
			"print `FORMAT`: table, dot, svg, mermaid, att, symbols (for OpenFst), json, grammar or regex")
		f.BoolVar(&r.steps, "steps", false, "print the working: Null, First, Last and Follow, the subsets, Moore's rounds")
	})
	cli.Section(cmd, "Budgets", func(f *pflag.FlagSet) {
		f.IntVar(&r.opts.MaxStates, "max-states", fsa.DefaultMaxStates, "give up beyond `N` states")
		f.IntVar(&r.opts.MaxRegexSize, "max-regex-size", fsa.DefaultMaxRegexSize, "give up on an expression of more than `N` bytes")
	})
	r.AddFlags(cmd.Flags())
	cmd.SetFlagErrorFunc(func(_ *cobra.Command, err error) error {
		if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() != "" {
			return cli.Usagef("%w (put -- before an operand that starts with a dash)", err)
		}
		return cli.Usagef("%w", err)
	})
	return cmd
}

// A choice is a flag that takes one of a few words.
type choice[T ~string] struct {
	value   *T
	allowed []T
}

func (c choice[T]) String() string { return string(*c.value) }
func (c choice[T]) Type() string   { return "WORD" }

func (c choice[T]) Set(word string) error {
	if !slices.Contains(c.allowed, T(word)) {
		return fmt.Errorf("want one of %s", strings.Trim(fmt.Sprint(c.allowed), "[]"))
	}
	*c.value = T(word)
	return nil
}

func (r *request) run(args []string) (verdict bool, err error) {
	v, err := r.check(args)
	if err != nil {
		return false, err
	}
	r.warnOfAlphabetSyntax()
	// Typed input, and working that goes to standard error, need the screen.
	if !slices.Contains(args, "@-") && (!r.steps || r.format == fsa.Table) {
		r.con.ShowTime()
	}
	verdict, err = v.run(r, args[1:])
	if r.Stats && err == nil {
		r.con.Stats(r.bytes, "explicit automata", [2]string{"states", strings.Join(r.sizes, ", ")})
	}
	return verdict, withRemedy(err)
}

// check reads the command line, and returns its verb.
func (r *request) check(args []string) (verb, error) {
	names := verbNames()
	if len(args) == 0 {
		return verb{}, cli.Usagef("no verb: want one of %s", strings.Join(names, " "))
	}
	i := slices.Index(names, args[0])
	if i < 0 {
		return verb{}, cli.Usagef("unknown verb %q: want one of %s", args[0], strings.Join(names, " "))
	}
	v, given := verbs()[i], r.cmd.Flags().Changed
	least := len(strings.Fields(v.operands))
	switch n := len(args) - 1; {
	case n < least || n > least && !strings.HasSuffix(v.operands, "..."):
		return v, cli.Usagef("usage: glush automaton %s %s", v.name, v.operands)
	case given("alphabet") && (r.alphabet == "" || !utf8.ValidString(r.alphabet)):
		return v, cli.Usagef("--alphabet needs at least one letter, in UTF-8")
	case r.opts.MaxStates < 1 || r.opts.MaxRegexSize < 1:
		return v, cli.Usagef("--max-states and --max-regex-size must be at least 1")
	case r.absorbing && !r.kmp:
		return v, cli.Usagef("--absorbing goes with --kmp")
	case v.decides && r.format != fsa.Table:
		return v, cli.Usagef("%s gives a verdict, not an automaton, so --format does not apply", v.name)
	}
	r.opts.Alphabet = fsa.Letters(r.alphabet)
	return v, nil
}

// warnOfAlphabetSyntax tells of an alphabet that is written as a range or a list.
func (r *request) warnOfAlphabetSyntax() {
	letters := []rune(r.alphabet)
	isPlain := func(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) }
	for i := 1; i+1 < len(letters); i++ {
		if strings.ContainsRune("-, ", letters[i]) && isPlain(letters[i-1]) && isPlain(letters[i+1]) {
			r.con.Warnf("warning: --alphabet takes the letters themselves, so %q is one of them; if that is meant, put it last", letters[i])
			return
		}
	}
}

// withRemedy adds to a passed budget the flag that raises it.
func withRemedy(err error) error {
	if !errors.Is(err, fsa.ErrBudget) {
		return err
	}
	switch message := err.Error(); {
	case strings.HasSuffix(message, " states"):
		return fmt.Errorf("%w; --max-states raises the limit", err)
	case strings.HasSuffix(message, " bytes"):
		return fmt.Errorf("%w; --max-regex-size raises the limit", err)
	}
	return err
}

// note records the size of an automaton for --stats.
func (r *request) note(what string, a *fsa.Automaton) {
	r.sizes = append(r.sizes, what+" "+humanize.Comma(int64(a.States())))
}
