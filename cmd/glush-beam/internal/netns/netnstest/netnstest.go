// Package netnstest runs a package's tests in a network namespace with only loopback,
// so that no client of a cloud can leave the machine and no test server can be reached.
package netnstest

import (
	"os"
	"testing"

	"github.com/glush/glush/cmd/glush-beam/internal/netns"
)

// unavailable is why the tests have no network of their own, or nil if they have.
var unavailable error

// Main is the body of a TestMain. Where no namespace can be made, it runs only the
// tests that do not call Need.
func Main(m *testing.M) {
	if netns.Inside() {
		unavailable = netns.RaiseLoopback()
		os.Exit(m.Run())
	}
	state, err := netns.Rerun()
	if err == nil {
		os.Exit(state.ExitCode())
	}
	unavailable = err
	os.Exit(m.Run())
}

// Need skips a test that is not in such a namespace. In CI it fails the test instead.
func Need(t *testing.T) {
	t.Helper()
	if unavailable == nil && netns.Inside() {
		return
	}
	report := t.Skipf
	if os.Getenv("CI") != "" {
		report = t.Fatalf
	}
	report("cannot make a network namespace with only loopback: %v", unavailable)
}
