// Package manualtest runs the examples of the manual.
package manualtest

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/glush/glush/cmd/internal/cli"
)

// Check holds what a subcommand prints against each "$ glush NAME" of a page. The
// examples run in the current folder.
func Check(t *testing.T, page string, newCommand func() *cobra.Command) {
	manual, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	prompt := "$ glush " + newCommand().Name() + " "
	examples := strings.Split(strings.ReplaceAll(string(manual), "\r", ""), prompt)[1:]
	if len(examples) == 0 {
		t.Fatalf("%s has no examples", page)
	}
	for _, example := range examples {
		example, _, _ = strings.Cut(example, "```")
		command, want, _ := strings.Cut(example, "\n")
		var out bytes.Buffer
		cmd := newCommand()
		cmd.SetOut(&out)
		cli.Execute(cmd, strings.Fields(strings.ReplaceAll(command, "'", "")))
		if out.String() != want {
			t.Errorf("%s%s prints\n%s", prompt, command, &out)
		}
	}
}
