package automaton

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

func writeJSON(a *Automaton, w *bufio.Writer) error {
	list := func(has func(q int) bool) {
		separator := ""
		for q := range a.size() {
			if has(int(q)) {
				w.WriteString(separator)
				writeState(w, q)
				separator = ", "
			}
		}
	}
	fmt.Fprintf(w, "{\n  \"states\": %d,\n", a.States())
	if a.opts.spelled() {
		fmt.Fprintf(w, "  \"alphabet\": %s,\n", quoteJSON(string(a.opts.Alphabet.runes())))
	}
	w.WriteString(`  "initial": [`)
	list(a.IsInitial)
	w.WriteString("],\n  \"final\": [")
	list(a.IsFinal)
	w.WriteString("],\n  \"transitions\": [")

	label := spellings(func(c Class) string {
		switch {
		case c.empty():
			return `""`
		case c.isSingle() && (c.bound(0) != 'ε' || a.opts.spelled()):
			return quoteJSON(string(c.bound(0)))
		}
		return quoteJSON(c.label(false))
	})
	open, end := "\n    [", "]\n}\n"
	for q := range a.size() {
		for _, r := range a.rules(q) {
			w.WriteString(open)
			writeState(w, q)
			w.WriteString(", " + label(r.on) + ", ")
			writeState(w, r.to)
			w.WriteByte(']')
			open, end = ",\n    [", "\n  ]\n}\n"
		}
	}
	w.WriteString(end)
	return nil
}

func quoteJSON(s string) string {
	var out strings.Builder
	e := json.NewEncoder(&out)
	e.SetEscapeHTML(false)
	e.Encode(s) // a string always encodes
	return strings.TrimSuffix(out.String(), "\n")
}

// A jsonValue is a piece of a valid JSON text, which knows where it stands.
type jsonValue struct {
	text       string // all of it
	start, end int
}

func (v jsonValue) String() string { return v.text[v.start:v.end] }

func (v jsonValue) fault(err error) error { return atOffset(v.text, v.start, err) }

func atOffset(text string, offset int, err error) error {
	if err == nil {
		return nil
	}
	return atLine(1+strings.Count(text[:min(offset, len(text))], "\n"), err)
}

// parts appends the elements of an array, or the keys and values of an object in turn.
func (v jsonValue) parts(dst []jsonValue) []jsonValue {
	depth, start := 0, v.start+1
	for i := start; i < v.end; i++ {
		switch c := v.text[i]; {
		case c == '"':
			i = stringEnd(v.text, i)
		case c == '[' || c == '{':
			depth++
		case depth > 0 && (c == ']' || c == '}'):
			depth--
		case depth == 0 && (c == ',' || c == ':' || c == ']' || c == '}'):
			part := strings.TrimLeft(v.text[start:i], " \t\n")
			if start = i - len(part); part != "" {
				dst = append(dst, jsonValue{v.text, start, start + len(strings.TrimRight(part, " \t\n"))})
			}
			start = i + 1
		}
	}
	return dst
}

// stringEnd returns the offset of the quote that closes the one at i, or the end of the text.
func stringEnd(text string, i int) int {
	for i++; i < len(text) && text[i] != '"'; i++ {
		if text[i] == '\\' {
			i++
		}
	}
	return i
}

func (v jsonValue) list(dst []jsonValue, what string) ([]jsonValue, error) {
	if v.text[v.start] != '[' {
		return nil, v.fault(fmt.Errorf("%s must be a list", what))
	}
	return v.parts(dst), nil
}

func (v jsonValue) str(what string) (s string, err error) {
	if v.text[v.start] != '"' {
		return "", v.fault(fmt.Errorf("%s must be a string, not %.40s", what, v))
	}
	if !strings.Contains(v.String(), `\`) {
		return v.text[v.start+1 : v.end-1], nil
	}
	err = json.Unmarshal([]byte(v.String()), &s)
	return s, v.fault(err)
}

func (v jsonValue) count(what string) (int, error) {
	n, err := strconv.ParseFloat(v.String(), 64)
	if err != nil || n < 0 || n != math.Trunc(n) {
		return 0, v.fault(fmt.Errorf("%s must be a whole number from 0 up, not %.40s", what, v))
	}
	return int(min(n, math.MaxInt32)), nil
}

func (v jsonValue) state(states int) (int32, error) {
	q, err := v.count("a state")
	if err == nil && q >= states {
		err = v.fault(fmt.Errorf(`there is no state %.40s: "states" is %d, and they are numbered from 0`, v, states))
	}
	return int32(q), err
}

// blankComments replaces with spaces the comments, which JSON itself lacks.
func blankComments(text string) []byte {
	data := []byte(text)
	for i := 0; i < len(text); i++ {
		if text[i] == '"' {
			i = stringEnd(text, i)
		} else if isComment(text[i:]) {
			for ; i < len(text) && text[i] != '\n'; i++ {
				data[i] = ' '
			}
		}
	}
	return data
}

// jsonFields returns the members of the object that text holds.
func jsonFields(text string) (map[string]jsonValue, error) {
	data := blankComments(text)
	text = strings.TrimRight(string(data), " \t\n")
	if !json.Valid(data) {
		err, offset := json.Unmarshal(data, new(json.RawMessage)), len(text)
		if cause, ok := errors.AsType[*json.SyntaxError](err); ok {
			offset = max(int(cause.Offset)-1, 0)
		}
		return nil, atOffset(text, offset, fmt.Errorf("not valid JSON: %w", err))
	}
	object := jsonValue{text, strings.IndexByte(text, '{'), len(text)}
	fields := make(map[string]jsonValue)
	for member := range slices.Chunk(object.parts(nil), 2) {
		key, err := member[0].str("a key")
		if err != nil {
			return nil, err
		}
		if _, ok := fields[key]; ok {
			return nil, member[0].fault(fmt.Errorf("%s is given twice", excerpt(key)))
		}
		fields[key] = member[1]
	}
	if v, ok := fields["version"]; ok {
		n, err := v.count(`"version"`)
		if err = cmp.Or(err, v.fault(checkVersion(n))); err != nil {
			return nil, err
		}
	}
	for _, key := range []string{"states", "initial", "final", "transitions"} {
		if _, ok := fields[key]; !ok {
			return nil, object.fault(fmt.Errorf("the key %q is missing", key))
		}
	}
	return fields, nil
}

// alphabet reads a string of letters, or a list of such strings.
func (v jsonValue) alphabet() (Class, error) {
	items := []jsonValue{v}
	if v.text[v.start] == '[' {
		items = v.parts(nil)
	}
	var all strings.Builder
	for _, item := range items {
		s, err := item.str(`"alphabet"`)
		if err != nil {
			return Class{}, err
		}
		all.WriteString(s)
	}
	return Letters(all.String()), nil
}

func readJSON(text string, opts Options) (*Automaton, error) {
	fields, err := jsonFields(text)
	if err != nil {
		return nil, err
	}
	var recorded Class
	if v, ok := fields["alphabet"]; ok {
		if recorded, err = v.alphabet(); err != nil {
			return nil, err
		}
	}
	opts.Alphabet = cmp.Or(opts.Alphabet, recorded)
	b := newFileBuilder(opts)
	b.epsilonIsLetter = b.epsilonIsLetter || recorded.Contains('ε')

	states, err := fields["states"].count(`"states"`)
	if err = cmp.Or(err, fields["states"].fault(b.opts.check(states, 0))); err != nil {
		return nil, err
	}
	b.final = make([]bool, states)
	for _, set := range []struct {
		key string
		add func(q int)
	}{{"initial", b.SetInitial}, {"final", b.SetFinal}} {
		items, err := fields[set.key].list(nil, strconv.Quote(set.key))
		if err != nil {
			return nil, err
		}
		for _, item := range items {
			q, err := item.state(states)
			if err != nil {
				return nil, err
			}
			set.add(int(q))
		}
	}

	transitions, err := fields["transitions"].list(nil, `"transitions"`)
	if err != nil {
		return nil, err
	}
	var triple []jsonValue
	for _, t := range transitions {
		if triple, err = t.list(triple[:0], "a transition"); err != nil || len(triple) != 3 {
			return nil, t.fault(errors.New(`a transition must be [source, "label", target]`))
		}
		from, err1 := triple[0].state(states)
		spelling, err2 := triple[1].str("a label")
		to, err3 := triple[2].state(states)
		label, err4 := b.parseLabel(spelling)
		if err := cmp.Or(err1, err2, err3, triple[1].fault(err4)); err != nil {
			return nil, err
		}
		b.link(from, label, to)
	}
	return b.Build()
}
