package locate

import (
	"testing"

	"github.com/glush/glush/cmd/internal/locate/manualtest"
)

func TestManualShowsRealOutput(t *testing.T) {
	t.Chdir("../../..")
	manualtest.Check(t, "docs/sequences.md", NewCommand)
}
