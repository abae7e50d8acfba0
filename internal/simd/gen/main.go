// Command gen writes the amd64 assembly of package simd, and the Go
// declarations that go with it. Run it with go generate in that package.
package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/mmcloughlin/avo/build"
)

// families maps a name to the function that emits NAME_amd64.s. Each file of
// this program adds its own.
var families = map[string]func(){}

func main() {
	dir := flag.String("dir", "..", "the folder of package simd")
	family := flag.String("family", "", "emit only this family, to the files named by -out and -stubs")
	flag.Parse()
	if emit := families[*family]; emit != nil {
		emit()
		build.Generate()
		return
	}
	// avo collects one output file per process.
	for name := range families {
		base := filepath.Join(*dir, name)
		cmd := exec.Command(os.Args[0], "-family", name, "-pkg", "simd", "-out", base+"_amd64.s", "-stubs", base+"_decl_amd64.go")
		cmd.Args[0] = "gen"
		cmd.Stderr = os.Stderr
		if err := cmd.Run(); err != nil {
			fmt.Fprintf(os.Stderr, "gen: %s: %v\n", name, err)
			os.Exit(1)
		}
	}
}
