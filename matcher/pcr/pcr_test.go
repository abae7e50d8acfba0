package pcr_test

import (
	"fmt"

	"github.com/glush/glush/matcher/pcr"
)

// The command glush pcr holds this package against a naive pairing, in pieces of every size.
func Example() {
	set, err := pcr.Compile([]pcr.Pair{{Forward: "GATTACA", Reverse: "CCYGGTT"}}, pcr.Options{MaxSize: 100})
	if err != nil {
		panic(err)
	}
	template := []byte("ttGATTACAggggAACCAGGccAACCGGGtt")
	pairer := set.NewPairer()
	for _, site := range set.NewSearcher().Sites(template) {
		pairer.Add(site, int64(site.Start))
	}
	for product := range pairer.End(int64(len(template))) {
		fmt.Printf("%s\n", template[product.Start:product.End])
	}
	// Output:
	// GATTACAggggAACCAGG
	// GATTACAggggAACCAGGccAACCGGG
}
