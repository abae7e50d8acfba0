package automaton

import (
	"bufio"
	"fmt"
	"strings"
	"unicode"
)

// arrowLabels returns the function that labels the one arrow drawn for a bundle.
func arrowLabels(quote func(string) string) func(bundle) string {
	const mostListed = 4
	letters := spellings(func(c Class) string {
		if c.Len() > mostListed {
			return quote(c.caption())
		}
		var names []string
		for _, r := range c.runes() {
			name := single(r).caption()
			if r == '.' || r == ',' { // too easily missed, or taken for the separator
				name = "'" + name + "'"
			}
			names = append(names, name)
		}
		return quote(strings.Join(names, ", "))
	})
	return func(b bundle) string {
		switch {
		case b.on.empty():
			return "ε"
		case b.epsilon:
			return "ε, " + letters(b.on)
		}
		return letters(b.on)
	}
}

func writeDOT(a *Automaton, w *bufio.Writer) error {
	// Graphviz reads entities in labels, as well as backslashes.
	quote := strings.NewReplacer(`\`, `\\`, `"`, `\"`, `&`, `&amp;`, "\n", `\n`).Replace
	w.WriteString(`digraph automaton {
  rankdir=LR;
  node [shape=circle, fontname="Helvetica"];
  edge [fontname="Helvetica", arrowsize=0.8];
`)
	for q := range a.States() {
		shape := ""
		if a.final[q] {
			shape = ", shape=doublecircle"
		}
		fmt.Fprintf(w, "  %d [label=\"%s\"%s];\n", q, quote(a.Name(q)), shape)
	}
	for _, q := range a.initial {
		fmt.Fprintf(w, "  start%d [shape=none, label=\"\", width=0, height=0];\n  start%[1]d -> %[1]d;\n", q)
	}
	label := arrowLabels(quote)
	for q := range a.size() {
		for _, b := range a.merged(q) {
			fmt.Fprintf(w, "  %d -> %d [label=\"%s\"];\n", q, b.to, label(b))
		}
	}
	w.WriteString("}\n")
	return nil
}

func writeMermaid(a *Automaton, w *bufio.Writer) error {
	w.WriteString("flowchart LR\n")
	for q := range a.States() {
		depth := 2
		if a.final[q] {
			depth = 3
		}
		fmt.Fprintf(w, "  q%d%s\"%s\"%s\n", q, "((("[:depth], quoteMermaid(a.Name(q)), ")))"[:depth])
	}
	for _, q := range a.initial {
		fmt.Fprintf(w, "  start%d[\" \"] --> q%[1]d\n  style start%[1]d fill:none,stroke:none\n", q)
	}
	label := arrowLabels(quoteMermaid)
	for q := range a.size() {
		for _, b := range a.merged(q) {
			fmt.Fprintf(w, "  q%d -->|\"%s\"| q%d\n", q, label(b), b.to)
		}
	}
	return nil
}

// quoteMermaid writes as entities the characters that Mermaid, Markdown or HTML could take for markup.
func quoteMermaid(text string) string {
	var s strings.Builder
	for i, r := range text {
		inert := r > unicode.MaxASCII || unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" ,^[]{}", r) || r == '-' && i > 0
		if inert {
			s.WriteRune(r)
		} else {
			fmt.Fprintf(&s, "#%d;", r)
		}
	}
	return s.String()
}
