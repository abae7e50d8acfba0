package main

import (
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"

	"github.com/spf13/cobra"

	"github.com/glush/glush/cmd/internal/cli"
)

// isolated reports whether no interface but loopback is up.
func isolated() bool {
	interfaces, err := net.Interfaces()
	for _, i := range interfaces {
		if i.Flags&net.FlagUp != 0 && i.Flags&net.FlagLoopback == 0 {
			return false
		}
	}
	return err == nil
}

// confinedMark is in the environment of a process that has a network of its own.
const confinedMark = "GLUSH_BEAM_CONFINED"

// confine makes sure that no one else can reach a port of this command. Unless that
// is so already, it runs the command again in a network namespace with only loopback,
// and returns what that run did.
func confine(cmd *cobra.Command) (rerun bool, err error) {
	if os.Getenv(confinedMark) != "" && isolated() {
		return false, raiseLoopback()
	}
	child, err := confinedSelf(os.Args[1:]...)
	if err == nil {
		child.Stdin, child.Stdout, child.Stderr = cmd.InOrStdin(), cmd.OutOrStdout(), cmd.ErrOrStderr()
		err = child.Run()
	}
	exit, ran := errors.AsType[*exec.ExitError](err)
	switch {
	case ran && exit.ExitCode() == cli.StatusNotFound:
		err = cli.ErrNotFound
	case ran && exit.ExitCode() == cli.StatusError:
		err = cli.ErrReported
	case err != nil && !ran:
		err = fmt.Errorf("in this process Prism would listen on all interfaces, without authentication, and it cannot be "+
			"given a network of its own (%w); use the default runner, or the --endpoint of a Prism that you trust", err)
	}
	return true, err
}
