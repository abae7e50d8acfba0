package automaton

import (
	"bufio"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// writeGrammar writes the rule A -> x B for each transition, and A -> ε for each final state.
func writeGrammar(a *Automaton, w *bufio.Writer) error {
	terminal := spellings(func(c Class) string {
		if c.empty() {
			return ""
		}
		text, r := c.label(false), c.bound(0)
		switch {
		case text != string(r): // a class or an escape
		case r == '\'':
			text = `"'"`
		case !unicode.IsLetter(r) && !unicode.IsDigit(r) || unicode.IsUpper(r) || isEmptyWord(text):
			text = "'" + text + "'"
		}
		return text + " "
	})
	writeRule := func(name string, alternatives []string) {
		if len(alternatives) == 0 {
			alternatives = []string{"∅"}
		}
		w.WriteString(name + " -> " + strings.Join(alternatives, " | ") + "\n")
	}
	nonterminal := func(q int32) string { return fmt.Sprint("Q", q) }
	writeRulesOf := func(q int32) {
		var alternatives []string
		for _, r := range a.rules(q) {
			alternatives = append(alternatives, terminal(r.on)+nonterminal(r.to))
		}
		if a.final[q] {
			alternatives = append(alternatives, "ε")
		}
		writeRule(nonterminal(q), alternatives)
	}

	start := int32(-1)
	if len(a.initial) == 1 {
		start = a.initial[0]
		writeRulesOf(start)
	} else {
		var alternatives []string
		for _, q := range a.initial {
			alternatives = append(alternatives, nonterminal(q))
		}
		writeRule("S", alternatives)
	}
	for q := range a.size() {
		if q != start {
			writeRulesOf(q)
		}
	}
	return nil
}

// cutRule splits a line at its first arrow, if just a name stands before that.
func cutRule(line string) (name, right string, ok bool) {
	at, size := len(line), 0
	for _, arrow := range []string{"->", "-->", "→", "⟶", "::="} {
		if i := strings.Index(line, arrow); i >= 0 && i < at {
			at, size = i, len(arrow)
		}
	}
	name = strings.TrimSpace(line[:at])
	return name, line[at+size:], size > 0 && (isIdentifier(name) || isBracketed(name))
}

// isIdentifier reports whether s can name a state: S, q0, A', even_1, 7.
func isIdentifier(s string) bool {
	for i, r := range s {
		if !unicode.IsLetter(r) && !unicode.IsNumber(r) && r != '_' && (i == 0 || !strings.ContainsRune("'′’", r)) {
			return false
		}
	}
	return s != ""
}

// isBracketed reports whether s is a nonterminal of Backus-Naur form, such as <even number>.
func isBracketed(s string) bool {
	return len(s) > 2 && s[0] == '<' && strings.IndexAny(s[1:], "<>|") == len(s)-2 && s[len(s)-1] == '>' &&
		strings.TrimSpace(s[1:len(s)-1]) == s[1:len(s)-1]
}

func isEmptyWord(s string) bool {
	return s == "ε" || s == "ϵ" || s == "λ" || s != "" && namesEpsilon(s)
}

type grammarReader struct {
	*fileBuilder
	nonterminals map[string]int32
	longest      int   // the length of the longest name
	end          int32 // the final state of rules without a nonterminal, or 0
}

func readGrammar(text string, opts Options) (*Automaton, error) {
	g := grammarReader{fileBuilder: newFileBuilder(opts), nonterminals: make(map[string]int32)}
	type production struct {
		line  int
		from  int32
		right string
	}
	var productions []production
	from := int32(0)
	for n, line := range lines(text) {
		if isBlank(line) {
			continue
		}
		right, continued := strings.CutPrefix(strings.TrimSpace(line), "|")
		if continued {
			// A bar at the end of one line and at the start of the next is one bar.
			last := &productions[len(productions)-1]
			if trimmed := strings.TrimRight(last.right, " \t"); !strings.HasSuffix(trimmed, `\|`) {
				last.right = strings.TrimSuffix(trimmed, "|")
			}
		} else {
			name, rest, ok := cutRule(line)
			if !ok {
				return nil, atLine(n, errors.New("expected a rule such as A -> aB | ε, with one nonterminal before the arrow"))
			}
			if from, ok = g.nonterminals[name]; !ok {
				from = g.state()
				g.nonterminals[name], g.names[from], g.longest = from, name, max(g.longest, len(name))
			}
			right = rest
		}
		if err := g.Err(); err != nil {
			return nil, atLine(n, err)
		}
		productions = append(productions, production{n, from, right})
	}
	g.initial = []int32{0}
	for _, p := range productions {
		alternatives, err := splitAlternatives(p.right)
		for i := 0; i < len(alternatives) && err == nil; i++ {
			err = g.alternative(p.from, alternatives[i])
		}
		if err != nil {
			return nil, atLine(p.line, err)
		}
	}
	return g.Build()
}

// A symbol is a piece of an alternative.
type symbol struct {
	text string
	kind symbolKind
}

type symbolKind uint8

const (
	bare    symbolKind = iota // letters, a nonterminal, or letters and then a nonterminal
	quoted                    // letters, whatever they look like
	pattern                   // a class or an escape
)

// splitAlternatives reads what follows an arrow.
func splitAlternatives(s string) ([][]symbol, error) {
	alternatives := [][]symbol{nil}
	for {
		trimmed := strings.TrimLeftFunc(s, unicode.IsSpace)
		if trimmed == "" || isComment(trimmed) && len(trimmed) < len(s) {
			if n := len(alternatives); trimmed != "" && alternatives[n-1] == nil {
				return nil, errors.New("a comment stands where an alternative should: write ε for the empty word, or '#' for the letter")
			}
			return alternatives, nil
		}
		s = trimmed
		if s[0] == '|' {
			alternatives, s = append(alternatives, nil), s[1:]
			continue
		}
		next, size, err := nextSymbol(s)
		if err != nil {
			return nil, err
		}
		last := &alternatives[len(alternatives)-1]
		*last, s = append(*last, next), s[size:]
	}
}

func nextSymbol(s string) (next symbol, size int, err error) {
	first, width := utf8.DecodeRuneInString(s)
	switch first {
	case '\'', '"', '‘', '“':
		closing := string(first)
		if first >= utf8.RuneSelf {
			closing = string(first + 1) // a curly quote's partner is the next code point
		}
		text, _, ok := strings.Cut(s[width:], closing)
		if !ok {
			return symbol{}, 0, fmt.Errorf("the quote in %s is not closed", excerpt(s))
		}
		return symbol{text, quoted}, width + len(text) + len(closing), nil
	case '[':
		size = classEnd(s)
		return symbol{s[:size], pattern}, size, nil
	case '\\':
		size = escapeEnd(s)
		if size == 1 {
			return symbol{}, 0, errors.New(`a lone \: write '\' for the letter`)
		}
		return symbol{s[:size], pattern}, size, nil
	case '<':
		if size = strings.IndexByte(s, '>') + 1; isBracketed(s[:size]) {
			return symbol{s[:size], bare}, size, nil
		}
	}
	size = strings.IndexFunc(s[width:], func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`|"[\<`, r) })
	if size < 0 {
		size = len(s) - width
	}
	return symbol{s[:width+size], bare}, width + size, nil
}

// classEnd returns the length of the bracketed class that starts s, or of s if it is not closed.
func classEnd(s string) int {
	first := len(s) - len(strings.TrimPrefix(s[1:], "^")) // where ] stands for itself
	for i := first; i < len(s); i++ {
		switch {
		case s[i] == '\\':
			i++
		case strings.HasPrefix(s[i:], "[:"):
			if end := strings.Index(s[i:min(i+12, len(s))], ":]"); end > 1 {
				i += end + 1
			}
		case s[i] == ']' && i > first:
			return i + 1
		}
	}
	return len(s)
}

// escapeEnd returns the length of the escape that starts s: \n, \x20, \x{3B5}, \pL or \p{Greek}.
func escapeEnd(s string) int {
	r, width := utf8.DecodeRuneInString(s[1:])
	switch {
	case r != 'x' && r != 'p' && r != 'P':
		return 1 + width
	case strings.HasPrefix(s[2:], "{") && strings.Contains(s, "}"):
		return strings.IndexByte(s, '}') + 1
	case r == 'x':
		return min(4, len(s))
	}
	return min(3, len(s))
}

// alternative adds the transitions of the rule from -> symbols.
func (g *grammarReader) alternative(from int32, symbols []symbol) error {
	if len(symbols) == 1 && symbols[0] == (symbol{"∅", bare}) {
		return nil
	}
	symbols, to, err := g.cutNonterminal(symbols)
	if err != nil {
		return err
	}
	var labels []int32
	for _, s := range symbols {
		if labels, err = g.appendTerminals(labels, s); err != nil {
			return err
		}
	}
	switch {
	case to < 0 && len(labels) == 0:
		g.final[from] = true
		return nil
	case to < 0:
		if g.end == 0 {
			g.end = g.helper()
			g.final[g.end] = true
		}
		to = g.end
	case len(labels) == 0:
		labels = []int32{epsilon}
	}
	for _, label := range labels[:len(labels)-1] {
		next := g.helper()
		g.link(from, label, next)
		from = next
	}
	g.link(from, labels[len(labels)-1], to)
	return g.Err()
}

// helper adds a state that is no nonterminal. It goes by its number, unless a nonterminal does.
func (g *grammarReader) helper() int32 {
	q := g.state()
	if g.defines(fmt.Sprint(q)) {
		g.names[q] = fmt.Sprint("#", q)
	}
	return q
}

// cutNonterminal takes off the longest nonterminal that ends an alternative. Without one, to is -1.
func (g *grammarReader) cutNonterminal(symbols []symbol) (rest []symbol, to int32, err error) {
	n := len(symbols) - 1
	if n < 0 || symbols[n].kind != bare {
		return symbols, -1, nil
	}
	last := symbols[n].text
	for i := max(0, len(last)-g.longest); i < len(last) && (i == 0 || !isEmptyWord(last)); i++ {
		if to, ok := g.nonterminals[last[i:]]; ok {
			return append(symbols[:n], symbol{last[:i], bare}), to, nil
		}
	}
	// In "a q3", q3 is surely not meant as two more letters.
	if n > 0 && utf8.RuneCountInString(last) > 1 && isIdentifier(last) && !isEmptyWord(last) {
		return nil, 0, noRule(last)
	}
	return symbols, -1, nil
}

func noRule(name string) error {
	return fmt.Errorf("%s has no rule: give it one, or put it in quotes to mean its letters", excerpt(name))
}

func (g *grammarReader) appendTerminals(labels []int32, s symbol) ([]int32, error) {
	switch s.kind {
	case pattern:
		c, ok := parseClass(s.text)
		if !ok {
			return nil, badLabel(s.text)
		}
		label, err := g.letter(c)
		return append(labels, label), err
	case bare:
		if err := g.checkBare(s.text); err != nil || isEmptyWord(s.text) {
			return labels, err
		}
	}
	for _, r := range s.text {
		label, err := g.letter(single(r))
		if err != nil {
			return nil, err
		}
		labels = append(labels, label)
	}
	return labels, nil
}

// checkBare refuses unquoted text that looks like anything but letters.
func (g *grammarReader) checkBare(text string) error {
	suspect := text
	if i := strings.IndexFunc(text, unicode.IsUpper); i >= 0 && !isBracketed(text) {
		if !g.defines(text) {
			_, width := utf8.DecodeRuneInString(text[i:])
			if suspect = text[i : i+width]; !g.defines(suspect) {
				suspect = text[i:]
			}
		}
	}
	switch {
	case g.defines(suspect):
		return fmt.Errorf("the nonterminal %s does not end its alternative, so the grammar is not right-linear", excerpt(suspect))
	case isEmptyWord(text):
		return nil
	case isBracketed(text) || strings.ContainsFunc(text, unicode.IsUpper):
		return noRule(suspect)
	case strings.Contains(text, "->") || strings.Contains(text, "→"):
		return errors.New("a second arrow: write one rule on each line")
	}
	return nil
}

func (g *grammarReader) defines(name string) bool {
	_, ok := g.nonterminals[name]
	return ok
}
