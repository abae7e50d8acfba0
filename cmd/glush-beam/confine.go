package main

import (
	"fmt"

	"github.com/glush/glush/cmd/glush-beam/internal/netns"
	"github.com/glush/glush/cmd/internal/cli"
)

// confine makes sure that no one else can reach a port of this command. Unless that
// is so already, it runs the command again in a network namespace with only loopback,
// and returns what that run did.
func confine() (rerun bool, err error) {
	if netns.Inside() {
		return false, netns.RaiseLoopback()
	}
	state, err := netns.Rerun()
	switch {
	case err != nil:
		err = fmt.Errorf("in this process Prism would listen on all interfaces, without authentication, and it cannot be "+
			"given a network of its own (%w); use the default runner, or the --endpoint of a Prism that you trust", err)
	case state.ExitCode() == cli.StatusNotFound:
		err = cli.ErrNotFound
	case state.ExitCode() == cli.StatusError:
		err = cli.ErrReported
	case !state.Success():
		err = fmt.Errorf("the job ended with %v", state)
	}
	return true, err
}
