package automaton

import (
	"fmt"
	"regexp/syntax"
)

// Thompson returns Thompson's automaton for the words that re matches as a
// whole. It has one initial state, which no transition enters, and one final
// state, which none leaves. The construction has no place for assertions such
// as ^ and \b, and refuses them by name.
func Thompson(re *syntax.Regexp, opts Options) (*Automaton, error) {
	t := thompson{NewBuilder(opts)}
	start := t.state()
	end, err := t.after(start, re)
	if err != nil {
		return nil, err
	}
	t.initial, t.final[end] = []int32{start}, true
	return t.Build()
}

type thompson struct{ *Builder }

// after builds re from the state start, which has no transitions yet, and returns its end.
func (t thompson) after(start int32, re *syntax.Regexp) (end int32, err error) {
	if err := t.Err(); err != nil {
		return 0, err
	}
	end = start
	switch re.Op {
	case syntax.OpEmptyMatch:
		return t.step(start, epsilon), nil
	case syntax.OpNoMatch, syntax.OpCharClass, syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return t.step(start, t.label(leafClass(re))), nil
	case syntax.OpLiteral:
		for i := range re.Rune {
			end = t.step(end, t.label(literalClass(re, i)))
		}
		return end, nil
	case syntax.OpCapture, syntax.OpConcat:
		for _, sub := range re.Sub {
			if end, err = t.after(end, sub); err != nil {
				return 0, err
			}
		}
		return end, nil
	case syntax.OpAlternate:
		ends := make([]int32, len(re.Sub))
		for i, sub := range re.Sub {
			if ends[i], err = t.after(t.step(start, epsilon), sub); err != nil {
				return 0, err
			}
		}
		end = t.state()
		for _, q := range ends {
			t.link(q, epsilon, end)
		}
		return end, nil
	case syntax.OpStar, syntax.OpPlus, syntax.OpQuest:
		entry := t.step(start, epsilon)
		exit, err := t.after(entry, re.Sub[0])
		if err != nil {
			return 0, err
		}
		end = t.step(exit, epsilon)
		if re.Op != syntax.OpQuest {
			t.link(exit, epsilon, entry)
		}
		if re.Op != syntax.OpPlus {
			t.link(start, epsilon, end)
		}
		return end, nil
	case syntax.OpRepeat:
		return t.after(start, re.Simplify())
	case syntax.OpEndText:
		if re.Flags&syntax.WasDollar != 0 {
			return 0, refuse("$")
		}
	case syntax.OpBeginText:
		return 0, refuse(`^ (or \A)`)
	}
	return 0, refuse(re.String())
}

func refuse(assertion string) error {
	return fmt.Errorf("the assertion %s has no place in Thompson's construction", assertion)
}

// step adds a state that is reached from q by label.
func (t thompson) step(q, label int32) int32 {
	to := t.state()
	t.link(q, label, to)
	return to
}
