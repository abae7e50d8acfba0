package motif

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/glush/glush/matcher/motif/internal/filter"
)

const maxPrositeCount = 1000

// A prositeParser reads a pattern such as <A-x-[ST](2)-x(0,1)-{V}>. and writes
// it as a regular expression. The hyphens and the final period are optional.
// As in ps_scan, [<M] and [G>] stand for a letter or an end, and * for any repetition.
type prositeParser struct {
	*alphabet
	pattern string
	at      int
	out     strings.Builder
}

func (a *alphabet) translateProsite(pattern string) (string, *Error) {
	p := &prositeParser{alphabet: a, pattern: pattern}
	if err := p.parse(); err != nil {
		return "", &Error{Offset: min(p.at, len(pattern)-1), Err: err}
	}
	return p.out.String(), nil
}

// peek returns the next byte that is not a space, or 0 at the end.
func (p *prositeParser) peek() byte {
	for ; p.at < len(p.pattern); p.at++ {
		if c := p.pattern[p.at]; c != ' ' {
			return c
		}
	}
	return 0
}

func (p *prositeParser) accept(c byte) bool {
	if p.peek() != c {
		return false
	}
	p.at++
	return true
}

func (p *prositeParser) parse() error {
	if p.accept('<') {
		p.out.WriteByte('^')
		p.accept('-')
	}
	for more := true; more; {
		if err := p.element(); err != nil {
			return err
		}
		if p.accept('-') {
			more = p.peek() != '>'
		} else {
			more = strings.IndexByte(">.\x00", p.peek()) < 0
		}
	}
	if p.accept('>') {
		p.out.WriteByte('$')
	}
	p.accept('.')
	if p.peek(); p.at < len(p.pattern) {
		return errors.New("something follows the end of the pattern")
	}
	return nil
}

func (p *prositeParser) element() error {
	var class filter.Class
	edges := "" // the alternatives to a letter
	switch open := p.peek(); open {
	case '[', '{':
		p.at++
		for letters := 0; letters == 0 || !p.accept(open+2); { // ']' or '}'
			switch {
			case open == '[' && p.accept('<'):
				edges += "|^"
			case open == '[' && p.accept('>'):
				edges += "|$"
			default:
				if err := p.residue(&class); err != nil {
					return err
				}
				letters++
			}
		}
		if open == '{' {
			class = p.anyBut(class)
		}
	default:
		if err := p.residue(&class); err != nil {
			return err
		}
	}

	// White space, which no sequence has, keeps a class from being empty or a literal.
	p.out.WriteString("(?:[ \t")
	for c := range byte(128) {
		if class.Has(c) {
			p.out.WriteByte(c)
		}
	}
	p.out.WriteString("]" + edges + ")")
	return p.repetition()
}

// residue adds to class the letters that the next code matches.
func (p *prositeParser) residue(class *filter.Class) error {
	c := p.peek()
	if c|0x20 < 'a' || c|0x20 > 'z' {
		if p.at == len(p.pattern) {
			return errors.New("the pattern ends where an amino acid should stand")
		}
		return fmt.Errorf("%q stands where an amino acid should", []rune(p.pattern[p.at:])[0])
	}
	p.at++
	letters := p.class(c)
	if c|0x20 == 'x' {
		letters = p.anyBut(filter.Class{})
	}
	class[0], class[1] = class[0]|letters[0], class[1]|letters[1]
	return nil
}

// anyBut returns the letters outside class.
func (p *prositeParser) anyBut(class filter.Class) (rest filter.Class) {
	for c := range byte(128) {
		if 'a' <= c|0x20 && c|0x20 <= 'z' && !class.Has(c) {
			rest.Add(c)
		}
	}
	return rest
}

func (p *prositeParser) repetition() error {
	if p.accept('*') {
		p.out.WriteByte('*')
		return nil
	}
	if !p.accept('(') {
		return nil
	}
	least, ok := p.count()
	most := least
	if ok && p.accept(',') {
		most, ok = p.count()
	}
	if !ok || most < least || !p.accept(')') {
		return fmt.Errorf("a repetition is (n) or (n,m), with n ≤ m ≤ %d", maxPrositeCount)
	}
	fmt.Fprintf(&p.out, "{%d,%d}", least, most)
	return nil
}

func (p *prositeParser) count() (int, bool) {
	p.peek()
	rest := p.pattern[p.at:]
	digits := len(rest) - len(strings.TrimLeft(rest, "0123456789"))
	n, err := strconv.Atoi(rest[:digits])
	if err != nil || n > maxPrositeCount {
		return 0, false
	}
	p.at += digits
	return n, true
}
