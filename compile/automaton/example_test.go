package automaton_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/glush/glush/compile/automaton"
)

// The binary numerals of the multiples of 3: state q is the remainder so far.
func ExampleBuilder() {
	b := automaton.NewBuilder(automaton.Options{Alphabet: automaton.Letters("01")})
	for range 3 {
		b.AddState()
	}
	for q := range 3 {
		b.Add(q, automaton.Letters("0"), 2*q%3)
		b.Add(q, automaton.Letters("1"), (2*q+1)%3)
	}
	b.SetInitial(0)
	b.SetFinal(0)
	a, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a.Accepts("1001"))
	fmt.Println(a.Regex())
	// Output:
	// true
	// (0|1(01*0)*1)* <nil>
}

func ExampleRead() {
	const grammar = "S -> aS | aT\nT -> bT | b"
	a, err := automaton.Read(strings.NewReader(grammar), automaton.Options{Alphabet: automaton.Letters("ab")})
	if err != nil {
		log.Fatal(err)
	}
	if a, err = a.Minimize(); err != nil {
		log.Fatal(err)
	}
	if err := a.Write(os.Stdout, automaton.Table); err != nil {
		log.Fatal(err)
	}
	// Output:
	// DFA, 4 states, complete, standard
	//     state  a  b
	// →   0      1  2
	//     1      1  3
	//     2      2  2
	//  *  3      2  3
}
