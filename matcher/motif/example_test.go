package motif_test

import (
	"fmt"
	"log"

	"github.com/glush/glush/matcher/motif"
)

func Example() {
	set, err := motif.Compile([]string{"GATTRCAGG"}, motif.Options{Distance: 1, Edits: true})
	if err != nil {
		log.Fatal(err)
	}
	text := []byte("ccGATTCAGGaa\nCCTGTAATC") // two sequences
	searcher := set.NewSearcher()
	for _, h := range searcher.Find(text) {
		fmt.Printf("%d-%d reverse=%v %s %s\n", h.Start, h.End, h.Strand == motif.Reverse,
			motif.AppendMatched(nil, text, h), searcher.AppendCIGAR(nil, text, h))
	}
	// Output:
	// 2-10 reverse=false GATTCAGG 4=1I4=
	// 13-22 reverse=true GATTACAGG 9=
}
