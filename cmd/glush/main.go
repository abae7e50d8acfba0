// Glush searches text and sequences, and works with finite automata.
//
// Run glush --help for its commands.
package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/glush/glush/cmd/internal/automaton"
	"github.com/glush/glush/cmd/internal/cli"
	"github.com/glush/glush/cmd/internal/explain"
	"github.com/glush/glush/cmd/internal/grep"
	"github.com/glush/glush/cmd/internal/locate"
)

func main() { os.Exit(cli.Execute(newRoot(), os.Args[1:])) }

func newRoot() *cobra.Command {
	cobra.MousetrapHelpText = "" // looking for Explorer slows every start on Windows
	root := &cobra.Command{
		Use:   "glush",
		Short: "Search text and sequences at vector speed, and work with finite automata",
		Example: `  glush grep -n 'time(d )?out' server.log
  glush grep error --and disk --not retry logs/
  glush locate -p GAATTC genome.fa.gz
  glush automaton equiv '(a|b)*' '(a*b*)*'
  glush explain '[a-z]+_unlock\('`,
		Long:    "The exit status is 0 for found or true, 1 for not found or false, and 2 for an error.",
		Version: cli.Version(),
	}
	root.AddCommand(
		grep.NewCommand(),
		explain.NewCommand(),
		automaton.NewCommand(),
		locate.NewCommand(),
	)
	return root
}
