package matcher

import (
	"fmt"
	"runtime/debug"
	"strings"
	"testing"
)

// withSmallStack makes any recursion as deep as the input overflow at once.
func withSmallStack(t *testing.T) {
	previous := debug.SetMaxStack(4 << 20)
	t.Cleanup(func() { debug.SetMaxStack(previous) })
}

func TestLongListsWithSharedPrefixesNeedLittleStack(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles very long patterns")
	}
	withSmallStack(t)
	var others []string
	for i := range 40 {
		others = append(others, fmt.Sprintf("x%d.y", i))
	}
	long := strings.Repeat("a", 100_000)
	var forks []string
	for n := range 600 {
		forks = append(forks, strings.Repeat("a", n)+"b.")
	}
	for _, c := range []struct {
		exprs []string
		text  string
		which int
	}{
		{[]string{long + "b", long + "c"}, "x7-y", 7},
		{[]string{"z" + long + "b", "z" + long + "c"}, "z" + long + "c", 41},
		{[]string{"z" + strings.Repeat(".a", 20_000) + "b", "z" + strings.Repeat(".a", 20_000) + "c"}, "x9-y", 9},
		{forks, strings.Repeat("a", 555) + "b!", 595},
	} {
		exprs := append(others[:40:40], c.exprs...)
		re, err := CompileAny(exprs, Options{})
		if err != nil {
			t.Fatal(err)
		}
		same(t, "AppendMatches", Query{}, nil, re.AppendMatches(nil, []byte(c.text)), []Found{{0, len(c.text), c.which}})
		l, _ := CompileLines(Query{Any: exprs}, Options{})
		same(t, "Count", Query{}, nil, l.Count([]byte("a\n"+c.text)), 1)
		set, _ := CompileSet(exprs, Options{})
		same(t, "Set.Match", Query{}, nil, set.MatchString(c.text), true)
	}
}

func TestALongChainOfLanguagesNeedsLittleStack(t *testing.T) {
	withSmallStack(t)
	l := MustCompile(`a+`).Whole()
	for range 100_001 {
		l = l.Complement()
	}
	if l.MatchString("aa") || !l.MatchString("ab") {
		t.Error("an odd number of complements is not one")
	}
}
