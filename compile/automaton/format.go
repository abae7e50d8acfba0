package automaton

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp/syntax"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A Format is a way to write an automaton. [Read] takes ATT, JSON and Grammar back.
type Format string

// The formats. docs/automata.md describes each.
const (
	Table   Format = "table"   // a transition table, for the eye
	DOT     Format = "dot"     // a drawing, for Graphviz
	Mermaid Format = "mermaid" // a drawing, for Markdown
	ATT     Format = "att"     // AT&T text, for OpenFst and foma
	Symbols Format = "symbols" // the symbol table that OpenFst needs beside ATT
	JSON    Format = "json"
	Grammar Format = "grammar" // a right-linear grammar
	Regex   Format = "regex"   // the result of [Automaton.Regex], and a newline
)

// Write writes a to w. If a passes a budget, nothing is written.
func (a *Automaton) Write(w io.Writer, format Format) error {
	var write func(*Automaton, *bufio.Writer) error
	switch format {
	case Table:
		write = writeTable
	case DOT:
		write = writeDOT
	case Mermaid:
		write = writeMermaid
	case ATT:
		write = writeATT
	case Symbols:
		write = writeSymbols
	case JSON:
		write = writeJSON
	case Grammar:
		write = writeGrammar
	case Regex:
		write = writeRegex
	default:
		return fmt.Errorf("unknown format %q", format)
	}
	return a.buffered(w, write)
}

// buffered lets write ignore the errors of its output: the first one stays with the buffer.
func (a *Automaton) buffered(w io.Writer, write func(*Automaton, *bufio.Writer) error) error {
	out := bufio.NewWriterSize(w, 64<<10)
	if err := write(a, out); err != nil {
		return err
	}
	return out.Flush()
}

// A FileError is a fault in the text that [Read] was given.
type FileError struct {
	Line int // from 1
	Err  error
}

func (e *FileError) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }

func (e *FileError) Unwrap() error { return e.Err }

func atLine(line int, err error) error {
	if err == nil {
		return nil
	}
	return &FileError{line, err}
}

// version is that of the file formats. A file without a mark is of version 1.
const version = 1

func checkVersion(n int) error {
	if n != version {
		return fmt.Errorf("the file is in version %d of its format, and this glush reads only version %d", n, version)
	}
	return nil
}

// Read reads an automaton in AT&T text format, in JSON or as a right-linear
// grammar, and tells which from the content. The text is UTF-8. Σ is
// opts.Alphabet if that is set, or else the alphabet that a JSON file records.
// Faults in the text are reported as a *[FileError].
func Read(r io.Reader, opts Options) (*Automaton, error) {
	text, err := readText(r, opts.withDefaults())
	if err != nil {
		return nil, err
	}
	for n, line := range lines(text) {
		line = strings.TrimSpace(line)
		if mark, ok := strings.CutPrefix(line, "# glush format "); ok {
			if v, err := strconv.Atoi(mark); err == nil && v != version {
				return nil, atLine(n, checkVersion(v))
			}
		}
		if isBlank(line) {
			continue
		}
		if line[0] == '{' {
			return readJSON(text, opts)
		}
		if _, _, ok := cutRule(line); ok {
			return readGrammar(text, opts)
		}
		break
	}
	return readATT(text, opts)
}

// readText returns valid UTF-8 without a byte-order mark, whose lines end in LF.
func readText(r io.Reader, opts Options) (string, error) {
	var all strings.Builder
	for buf := make([]byte, 32<<10); ; {
		n, err := r.Read(buf)
		if all.Len() == 0 {
			if err := refuseBinary(string(buf[:min(n, 16)])); err != nil {
				return "", atLine(1, err)
			}
		}
		all.Write(buf[:n])
		if err == io.EOF {
			break
		}
		if err != nil {
			return "", err
		}
		if opts.check(0, all.Len()/4) != nil {
			return "", fmt.Errorf("%w: the file is too long for a limit of %d states", ErrBudget, opts.MaxStates)
		}
	}
	text := strings.TrimLeft(all.String(), "\uFEFF")
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	text = strings.TrimSuffix(text, "\x1a") // the end-of-file mark of DOS
	for n, line := range lines(text) {
		if strings.IndexByte(line, 0) >= 0 || !utf8.ValidString(line) {
			return "", atLine(n, errors.New("not UTF-8 text"))
		}
	}
	return text, nil
}

func refuseBinary(head string) error {
	switch {
	case strings.HasPrefix(head, "\xd6\xfd\xb2\x7e"):
		return errors.New("a binary file of OpenFst: turn it into text with fstprint")
	case strings.HasPrefix(head, "##foma-net"):
		return errors.New(`a saved network of foma: turn it into text with "write att"`)
	case strings.IndexByte(head, 0) >= 0:
		return errors.New("not UTF-8 text")
	}
	return nil
}

// lines yields the lines of text and their numbers.
func lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		n := 0
		for line := range strings.SplitSeq(text, "\n") {
			if n++; !yield(n, line) {
				return
			}
		}
	}
}

// isBlank reports whether a line holds at most a comment.
func isBlank(line string) bool {
	line = strings.TrimSpace(line)
	return line == "" || isComment(line)
}

func isComment(s string) bool { return strings.HasPrefix(s, "#") || strings.HasPrefix(s, "//") }

// A fileBuilder is a Builder that knows labels as files spell them.
type fileBuilder struct {
	*Builder
	spelled map[string]int32
	// epsilonIsLetter is set when the alphabet lists the Greek letter ε.
	epsilonIsLetter bool
}

func newFileBuilder(opts Options) *fileBuilder {
	b := &fileBuilder{Builder: NewBuilder(opts), spelled: make(map[string]int32)}
	b.epsilonIsLetter = b.opts.listsEpsilon()
	return b
}

func (o Options) listsEpsilon() bool { return o.spelled() && o.Alphabet.Contains('ε') }

// parseLabel reads one letter, a spelling of ε, or an expression for one character.
func (b *fileBuilder) parseLabel(text string) (int32, error) {
	if label, ok := b.spelled[text]; ok {
		return label, nil
	}
	var c Class
	switch {
	case text == "ε" && !b.epsilonIsLetter:
		return epsilon, nil
	case utf8.RuneCountInString(text) == 1:
		c = Letters(text)
	case text == "<space>", text == "@_SPACE_@":
		c = single(' ')
	case text == "@_TAB_@":
		c = single('\t')
	case namesEpsilon(text):
		return epsilon, nil
	default:
		var ok bool
		if c, ok = parseClass(text); !ok {
			return 0, badLabel(text)
		}
	}
	label, err := b.letter(c)
	if err == nil {
		b.spelled[text] = label
	}
	return label, err
}

func namesEpsilon(text string) bool {
	switch strings.ToLower(text) {
	case "", "eps", "epsilon", "<eps>", "<epsilon>", "@0@", "@_epsilon_symbol_@":
		return true
	}
	return false
}

// letter is label, except that a lone letter outside Σ is taken for a mistake.
func (b *fileBuilder) letter(c Class) (int32, error) {
	label := b.label(c)
	if label == noLetter && c.isSingle() {
		return 0, outsideAlphabet(c.bound(0))
	}
	return label, nil
}

func outsideAlphabet(r rune) error { return fmt.Errorf("the letter %q is not in the alphabet", r) }

func badLabel(text string) error {
	if _, err := syntax.Parse(text, syntax.Perl); err != nil && (text[0] == '[' || text[0] == '\\') {
		if cause, ok := errors.AsType[*syntax.Error](err); ok {
			return fmt.Errorf("the label %s: %s", excerpt(text), cause.Code)
		}
	}
	return fmt.Errorf("the label %s is not one letter, a class such as [a-z], or ε", excerpt(text))
}

// excerpt quotes text for a message.
func excerpt(text string) string {
	if utf8.RuneCountInString(text) > 40 {
		return fmt.Sprintf("%.40q…", text)
	}
	return strconv.Quote(text)
}

// spellings remembers how classes are written, since few of them label many transitions.
func spellings(spell func(Class) string) func(Class) string {
	known := make(map[Class]string)
	return func(c Class) string {
		text, ok := known[c]
		if !ok {
			text = spell(c)
			known[c] = text
		}
		return text
	}
}

// A rule is a transition as JSON and grammars list it. The empty class is ε.
type rule struct {
	on Class
	to int32
}

// rules returns the transitions of q: one for each letter if Σ is spelled, or else one for each target.
func (a *Automaton) rules(q int32) []rule {
	var all []rule
	for _, b := range a.merged(q) {
		if b.epsilon {
			all = append(all, rule{to: b.to})
		}
		if a.opts.spelled() {
			for _, r := range b.on.runes() {
				all = append(all, rule{single(r), b.to})
			}
		} else if !b.on.empty() {
			all = append(all, rule{b.on, b.to})
		}
	}
	slices.SortStableFunc(all, func(x, y rule) int { return compareClasses(x.on, y.on) })
	return all
}

// writeState writes a state's number. On large automata that is much quicker than package fmt.
func writeState(w *bufio.Writer, q int32) {
	w.Write(strconv.AppendInt(w.AvailableBuffer(), int64(q), 10))
}
