// Package netns runs this program again in a network namespace that has only
// loopback, where no one else can reach its ports and it can reach no other machine.
package netns

import (
	"errors"
	"net"
	"os"
	"os/exec"
)

// Mark is in the environment of a process that has a network of its own.
const Mark = "GLUSH_BEAM_CONFINED"

// Inside reports whether this process was started by Rerun, or by one that was.
func Inside() bool {
	if os.Getenv(Mark) == "" {
		return false
	}
	interfaces, err := net.Interfaces()
	for _, i := range interfaces {
		if i.Flags&net.FlagUp != 0 && i.Flags&net.FlagLoopback == 0 {
			return false
		}
	}
	return err == nil
}

// Rerun runs this program in a new namespace, with the same arguments and standard
// files. The new process must call RaiseLoopback. The error is nil if it ran, however
// it ended.
func Rerun() (*os.ProcessState, error) {
	attr, err := newNamespace()
	if err != nil {
		return nil, err
	}
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	cmd := exec.Command(self, os.Args[1:]...)
	cmd.Env, cmd.SysProcAttr = append(os.Environ(), Mark+"=1"), attr
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	err = cmd.Run()
	if _, ran := errors.AsType[*exec.ExitError](err); ran {
		err = nil
	}
	return cmd.ProcessState, err
}
