package searcher

import (
	"testing"

	"github.com/glush/glush/cmd/internal/pattern"
	"github.com/glush/glush/matcher"
)

func TestReachOfPatterns(t *testing.T) {
	unbounded, unknown := reach{true, manyBreaks}, reach{false, manyBreaks}
	for expr, want := range map[string]reach{
		`^a.*b$`: {true, 0}, `a.*\n.*b`: {true, 1}, `(\n\n|[^a]){2,3}(?s:.)?`: {true, 7},
		`a\s+b`: unbounded, `\n{2,}`: unbounded, `a|\Ab`: unbounded, `(?-m)^a`: unbounded,
		`(?<=a\n)b`: unknown, `(?<!a)b`: unknown, `a(?=\n\nb)`: unknown, `a\n\Kb`: unknown, `(a)\1`: unknown,
	} {
		if got := reachOf(&pattern.Spec{Query: matcher.Query{Any: []string{"x", expr}}}); got != want {
			t.Errorf("%s: %+v, want %+v", expr, got, want)
		}
	}
}
