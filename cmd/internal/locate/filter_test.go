package locate

import (
	"bytes"
	"strings"
	"testing"

	"github.com/glush/glush/cmd/internal/cli"
)

func TestFilterPrintsRecordsTooLongToHold(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	defer func(old int) { maxHeld = old }(maxHeld)
	maxHeld = 1000
	filler := strings.Repeat("ACACACACAC\n", 50_000)
	early, late, none := ">early\nGATTACA\n"+filler, ">late\n"+filler+"TGTAATC\n", ">none\n"+filler
	for flag, want := range map[string]string{"--filter": early + late, "-v": none + none} {
		var out bytes.Buffer
		cmd := NewCommand()
		cmd.SetIn(strings.NewReader(early + none + late + none))
		cmd.SetOut(&out)
		if status := cli.Execute(cmd, []string{"-p", "GATTACA", flag}); status != 0 || out.String() != want {
			t.Errorf("%s: status %d and %d bytes, want %d", flag, status, out.Len(), len(want))
		}
	}
}
