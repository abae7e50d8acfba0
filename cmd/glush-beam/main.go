// Glush-beam runs glush grep and glush locate as an Apache Beam pipeline, for input
// that outgrows one machine.
//
// Run glush-beam --help for its commands.
package main

import (
	"flag"
	"os"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/spf13/cobra"

	"github.com/glush/glush/cmd/internal/cli"
)

func main() {
	// A runner starts its workers from this same program, with Beam's flags alone.
	if len(os.Args) > 1 && strings.HasPrefix(os.Args[1], "--worker=") {
		flag.Parse()
		beam.Init()
	}
	os.Exit(cli.Execute(newRoot(), os.Args[1:]))
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "glush-beam",
		Short: "Run glush grep and glush locate as an Apache Beam pipeline",
		Example: `  glush-beam grep --output out/errors ERROR 'logs/*.log'
  glush-beam locate --output out/sites -p GAATTC genome.fa.bgz`,
		Long:    "The exit status is 0 if something is found, 1 if not, and 2 for an error.",
		Version: cli.Version(),
	}
	root.CompletionOptions.DisableDefaultCmd = true
	root.AddCommand(newGrepCommand(), newLocateCommand(), newPCRCommand())
	return root
}
