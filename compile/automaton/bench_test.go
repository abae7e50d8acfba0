package automaton

import (
	"fmt"
	"io"
	"strings"
	"testing"
)

func blowUp(n int) *Automaton {
	return must(fromPattern(fmt.Sprintf("(a|b)*a(a|b){%d}", n-1), over("ab")).RemoveEpsilon())
}

func BenchmarkMinimize(b *testing.B) {
	for _, n := range []int{12, 15, 18} {
		b.Run(fmt.Sprint(1<<n), func(b *testing.B) {
			a := blowUp(n)
			for b.Loop() {
				must(a.Minimize())
			}
		})
	}
}

func BenchmarkEquivalent(b *testing.B) {
	a := blowUp(18)
	d := must(a.Minimize())
	for b.Loop() {
		if ok, _, err := Equivalent(a, d); !ok {
			b.Fatal(err)
		}
	}
}

func BenchmarkFiles(b *testing.B) {
	d := must(blowUp(18).Minimize())
	for _, format := range fileFormats {
		b.Run("write/"+string(format), func(b *testing.B) {
			for b.Loop() {
				d.Write(io.Discard, format)
			}
		})
		b.Run("read/"+string(format), func(b *testing.B) {
			text := written(d, format)
			for b.Loop() {
				must(Read(strings.NewReader(text), Options{}))
			}
		})
	}
}
