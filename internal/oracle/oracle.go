// Package oracle finds the outside programs that tests compare glush with.
//
// A developer need not have them all, so a test skips without its program. CI
// installs them, and there a skip would hide that nothing was compared. So when the
// environment variable CI is set, a missing program is a failure.
package oracle

import (
	"fmt"
	"os"
	"os/exec"
	"testing"
)

// Find returns the path of a program. Not to find it is an error only in CI.
func Find(program string) (path string, found bool, err error) {
	path, err = exec.LookPath(program)
	if err == nil {
		return path, true, nil
	}
	if os.Getenv("CI") != "" {
		return "", false, fmt.Errorf("CI must install the oracle %s: %w", program, err)
	}
	return "", false, nil
}

// Program returns the path of a program. Without it the test skips, or in CI fails.
func Program(t testing.TB, program string) string {
	t.Helper()
	path, found, err := Find(program)
	if err != nil {
		t.Fatal(err)
	}
	if !found {
		t.Skipf("%s is not installed", program)
	}
	return path
}
