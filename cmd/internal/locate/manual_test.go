package locate

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/glush/glush/cmd/internal/cli"
)

func TestManualShowsRealOutput(t *testing.T) {
	t.Chdir("../../..")
	manual, err := os.ReadFile("docs/sequences.md")
	if err != nil {
		t.Fatal(err)
	}
	examples := strings.Split(strings.ReplaceAll(string(manual), "\r", ""), "$ glush locate ")[1:]
	if len(examples) == 0 {
		t.Fatal("the manual has no examples")
	}
	for _, example := range examples {
		example, _, _ = strings.Cut(example, "```")
		command, want, _ := strings.Cut(example, "\n")
		var out bytes.Buffer
		cmd := NewCommand()
		cmd.SetOut(&out)
		cli.Execute(cmd, strings.Fields(strings.ReplaceAll(command, "'", "")))
		if out.String() != want {
			t.Errorf("glush locate %s prints\n%s", command, &out)
		}
	}
}
