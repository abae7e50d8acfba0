package twobit

import (
	"iter"
	"sync"

	"github.com/glush/glush/internal/simd/dnatext"
)

const basesPerByte = 4

func packedSize(bases int64) int { return int((bases + basesPerByte - 1) / basesPerByte) }

var code = sync.OnceValue(func() *dnatext.TwoBitCode { return dnatext.NewTwoBitCode("TCAG") })

// within yields the stretches of letters that lie in runs. letters begins at the base from.
func within(runs []run, letters []byte, from int64) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for _, r := range runs[firstBeyond(runs, from):] {
			start, end := max(int64(r.start)-from, 0), min(int64(r.end)-from, int64(len(letters)))
			if start >= int64(len(letters)) || !yield(letters[start:end]) {
				return
			}
		}
	}
}

// mask puts the runs of N and of lower case on letters, which begin at the base from.
func (r *record) mask(letters []byte, from int64) {
	for stretch := range within(r.unknown, letters, from) {
		fillWithN(stretch)
	}
	for stretch := range within(r.lower, letters, from) {
		dnatext.Lower(stretch)
	}
}

func fillWithN(letters []byte) {
	for done := copy(letters, "NNNNNNNNNNNNNNNN"); done < len(letters); {
		done += copy(letters[done:], letters[:done])
	}
}
