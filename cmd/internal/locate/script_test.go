package locate

import (
	"testing"

	"github.com/glush/glush/cmd/internal/cli/clitest"
)

func TestMain(m *testing.M) { clitest.Main(m, NewCommand) }

func TestScripts(t *testing.T) { clitest.Run(t) }
